"""Prints this interpreter's program and shared library on two lines, or on one line why it cannot run plugins."""

import sys

sys.path = [folder for folder in sys.path if folder]  # The working folder may hold anything.


def answer() -> str:
    import importlib.util
    import os
    import sysconfig

    if sys.version_info < (3, 9):
        return "is older than version 3.9"
    if importlib.util.find_spec("numpy") is None:
        return "has no NumPy (pip install numpy, or Debian's python3-numpy)"
    setting = sysconfig.get_config_var
    folders = [os.path.join(sys.base_prefix, "lib"), setting("LIBDIR"), f"{setting('LIBDIR')}/{setting('MULTIARCH')}"]
    for folder in folders:
        for suffix in (".so.1.0", ".so"):
            library = f"{folder}/libpython{setting('LDVERSION')}{suffix}"
            if os.path.exists(library):
                return f"{sys.executable}\n{library}"
    return f"has no shared library (Debian's libpython{setting('VERSION')}, or a build with --enable-shared)"


sys.stdout.buffer.write(answer().encode(sys.getfilesystemencoding(), "surrogateescape"))
