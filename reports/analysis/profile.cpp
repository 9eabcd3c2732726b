#include <secant/reports/analysis/profile.hpp>

#include <cmath>
#include <unordered_map>

namespace secant::reports {

void PerformanceProfile::add_problem(std::span<const Sample> samples) {
  std::unordered_map<std::int64_t, std::size_t> solvers_by_start;
  std::size_t shared = 0;
  for (const Sample& sample : samples) {
    for (const RunResult& run : sample.runs) {
      shared += ++solvers_by_start[run.start] == costs_.size() ? 1 : 0;
    }
  }
  left_out_ += solvers_by_start.size() - shared;
  if (shared == 0) {
    return;
  }
  ++problems_;
  weights_.resize(weights_.size() + shared, 1 / static_cast<double>(shared));
  best_.resize(weights_.size(), never);
  for (const Sample& sample : samples) {
    std::vector<double>& costs = costs_[sample.solver];
    for (const RunResult& run : sample.runs) {
      if (solvers_by_start[run.start] == costs_.size()) {
        costs.push_back(std::max(run.cost_to_converge(measure_), resolution(measure_)));
        best_[costs.size() - 1] = std::min(best_[costs.size() - 1], costs.back());
      }
    }
  }
}

std::vector<ProfileStep> PerformanceProfile::steps(std::size_t solver) const {
  std::vector<std::pair<double, double>> ratios;
  for (std::size_t k = 0; k < weights_.size(); ++k) {
    if (std::isfinite(costs_[solver][k])) {
      ratios.emplace_back(costs_[solver][k] / best_[k], weights_[k]);
    }
  }
  std::sort(ratios.begin(), ratios.end());
  std::vector<ProfileStep> all(1);
  double sum = 0;
  for (const auto& [ratio, weight] : ratios) {
    if (ratio > all.back().ratio) {
      all.push_back({ratio, 0});
    }
    sum += weight;
    all.back().share = std::min(1.0, sum / static_cast<double>(problems_));
  }
  return all;
}

std::vector<ProfileStep> thin_steps(std::span<const ProfileStep> steps, double tolerance) {
  std::vector<ProfileStep> kept;
  for (const ProfileStep& step : steps) {
    if (kept.empty() || &step == &steps.back() || step.share - kept.back().share >= tolerance) {
      kept.push_back(step);
    }
  }
  return kept;
}

}  // namespace secant::reports
