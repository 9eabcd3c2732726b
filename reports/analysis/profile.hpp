#pragma once

#include <secant/reports/analysis/summary.hpp>

namespace secant::reports {

// From `ratio` on, the profile has the value `share`.
struct ProfileStep {
  double ratio = 1;
  double share = 0;
};

// Performance profiles (Dolan and Moré, 2002). An instance is a problem with a start, and counts once every solver has
// run it. Ties win for all, failures stay in the denominator, and each problem weighs the same.
class PerformanceProfile {
 public:
  PerformanceProfile(std::size_t solver_count, Measure measure) : measure_(measure), ratios_(solver_count) {}

  void add_problem(std::span<const Sample> samples);

  std::size_t instances() const { return instances_; }
  std::size_t instances_left_out() const { return left_out_; }

  // In ascending order, from a step at ratio 1.
  std::vector<ProfileStep> steps(std::size_t solver) const;

 private:
  Measure measure_;
  std::vector<std::vector<std::pair<double, double>>> ratios_;  // By solver: finite ratios and their weights.
  std::size_t problems_ = 0;
  std::size_t instances_ = 0;
  std::size_t left_out_ = 0;
};

// Keeps the first and last steps, and enough others that the share is nowhere lowered by `tolerance` or more.
std::vector<ProfileStep> thin_steps(std::span<const ProfileStep> steps, double tolerance);

}  // namespace secant::reports
