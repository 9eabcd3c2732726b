#pragma once

#include <secant/reports/analysis/cost.hpp>

namespace secant::reports {

struct Options {
  // Filters such as "lbfgs:memory=5,10" or "mgh/*". Any one is enough, and none selects all.
  std::vector<std::string> solvers = {};
  std::vector<std::string> problems = {};
  Charges charges = {};
  bool all_files = false;  // Write each problem's figures and tables as files even in a large study.
};

}  // namespace secant::reports
