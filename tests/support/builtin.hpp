#pragma once

// The built-in plugins, loaded and refereed as the harness would, but in the test's own process.

#include <secant/host/referee.hpp>

namespace secant::test {

host::Problem builtin_problem(const std::string& name, const host::Settings& settings = {});
host::Solver builtin_solver(const std::string& name, const host::Settings& settings = {});

// The names that begin with `prefix`.
std::vector<std::string> builtin_names(host::Kind kind, const std::string& prefix = "");

struct Solution : Outcome {
  std::vector<double> x;
  std::vector<TraceRow> trace;
};

// From the problem's default start if `start` is empty.
Solution solve(const host::Solver& solver, const host::Problem& problem, const host::StopRule& stop = {},
               std::vector<double> start = {});

// n standard normal numbers.
std::vector<double> normal_point(std::size_t n, std::uint64_t seed);

}  // namespace secant::test
