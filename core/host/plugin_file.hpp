#pragma once

#include <secant/host/declaration.hpp>

namespace secant::host {

template <class Abi>
struct Entry {
  Declaration declaration;
  Abi calls;            // Brought to this version's size.
  const Abi* original;  // What the plugin expects to be passed back.
};

using SolverEntry = Entry<secant_solver>;
using ProblemEntry = Entry<secant_problem>;

// A plugin loaded into this process, where it stays for good. Loading runs its code, so the harness does that only in
// workers. Every way to make one throws PluginFault with the cause, which leaves out the file's name.
class PluginFile {
 public:
  static PluginFile load(const std::string& path);

  // For a plugin that is linked in.
  explicit PluginFile(const secant_plugin* plugin);

  // Not empty if this plugin can load scripts.
  const std::string& script_suffix() const { return script_suffix_; }
  PluginFile load_script(const std::string& path) const;

  const std::vector<SolverEntry>& solvers() const { return solvers_; }
  const std::vector<ProblemEntry>& problems() const { return problems_; }

  // Null if there is none of that name.
  const SolverEntry* find_solver(const std::string& name) const;
  const ProblemEntry* find_problem(const std::string& name) const;

 private:
  secant_plugin abi_{};
  std::string script_suffix_;
  std::vector<SolverEntry> solvers_;
  std::vector<ProblemEntry> problems_;
};

}  // namespace secant::host
