"""Runs the benchmarks that are named, or all. Each is a file NAME_bench.py with a function main(folder)."""

import importlib
import pathlib
import sys
import tempfile

from measure import BIN

sys.dont_write_bytecode = True


def main() -> None:
    known = sorted(path.name.removesuffix("_bench.py") for path in pathlib.Path(__file__).parent.glob("*_bench.py"))
    for name in sys.argv[1:] or known:
        if name not in known:
            sys.exit(f"there is no benchmark {name!r}; choose from {', '.join(known)}")
        module = importlib.import_module(f"{name}_bench")
        print(f"{name}: {module.__doc__}", flush=True)
        # Beside the build, so that databases go to a real disk.
        with tempfile.TemporaryDirectory(dir=BIN.parent) as folder:
            module.main(pathlib.Path(folder))


if __name__ == "__main__":
    main()
