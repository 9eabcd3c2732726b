#include <secant/reports/analysis/profile.hpp>

#include <cmath>
#include <unordered_map>

namespace secant::reports {

void PerformanceProfile::add_problem(std::span<const Sample> samples) {
  struct Instance {
    std::size_t solvers = 0;
    double best = never;
  };
  std::unordered_map<std::int64_t, Instance> by_start;
  std::size_t shared = 0;
  for (const Sample& sample : samples) {
    for (const RunResult& run : sample.runs) {
      Instance& instance = by_start[run.start];
      instance.best = std::min(instance.best, run.cost_to_converge(measure_));
      shared += ++instance.solvers == ratios_.size() ? 1 : 0;
    }
  }
  instances_ += shared;
  left_out_ += by_start.size() - shared;
  problems_ += shared > 0 ? 1 : 0;
  for (const Sample& sample : samples) {
    for (const RunResult& run : sample.runs) {
      const Instance& instance = by_start[run.start];
      const double cost = run.cost_to_converge(measure_);
      if (instance.solvers == ratios_.size() && std::isfinite(cost)) {
        ratios_[sample.solver].emplace_back(cost_ratio(cost, instance.best, measure_), 1 / static_cast<double>(shared));
      }
    }
  }
}

std::vector<ProfileStep> PerformanceProfile::steps(std::size_t solver) const {
  auto ratios = ratios_[solver];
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
