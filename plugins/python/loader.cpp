// The plugin that makes plugins out of .py files.

#include <secant/python/interpreter.hpp>
#include <secant/sdk/errors.hpp>

#include <fstream>

namespace {

constexpr secant_plugin no_plugin{SECANT_ABI_VERSION, sizeof(secant_plugin), 0, nullptr, 0, nullptr, nullptr, nullptr};

// Other scripts in a plugin's folder, such as those that plot results, must not be run.
bool imports_secant(const char* path) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    std::erase_if(
        line, [](char c) { return c == 0 || static_cast<unsigned char>(c) > 127; });  // UTF-16, or a byte-order mark.
    for (char& c : line) {
      c = c == ',' || c == '\t' || c == '\r' || c == ';' ? ' ' : c;
    }
    line = " " + line.substr(0, line.find('#')) + " ";
    if (line.find(" import ") != std::string::npos && line.find(" secant ") != std::string::npos) {
      return true;
    }
  }
  return false;
}

secant_result load(const char* path, const secant_plugin** plugin, secant_message* message) {
  return secant::detail::guarded(
      message, [&] { *plugin = imports_secant(path) ? secant::python::load_script(path) : &no_plugin; });
}

}  // namespace

const secant_plugin* secant_plugin_entry() {
  static constexpr secant_plugin plugin{SECANT_ABI_VERSION, sizeof plugin, 0, nullptr, 0, nullptr, ".py", load};
  return &plugin;
}
