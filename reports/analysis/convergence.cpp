#include <secant/reports/analysis/convergence.hpp>

#include <cmath>

namespace secant::reports {

Reference reference_value(std::span<const Sample> samples, std::optional<double> known_minimum) {
  double lowest = never;
  double lowest_unbounded = never;
  for (const Sample& sample : samples) {
    for (const RunResult& run : sample.runs) {
      double& least = run.status == Status::unbounded ? lowest_unbounded : lowest;
      least = std::isfinite(run.f) ? std::min(least, run.f) : least;
    }
  }
  constexpr double rounding = 1e-12;
  if (known_minimum && std::isfinite(*known_minimum) &&
      lowest >= *known_minimum - rounding * std::max(1.0, std::abs(*known_minimum))) {
    return {*known_minimum, true};
  }
  lowest = std::isfinite(lowest) ? lowest : lowest_unbounded;
  return {std::isfinite(lowest) ? lowest : 0, false};
}

std::vector<double> checkpoints(std::span<const RunResult> runs, Measure measure, std::size_t count) {
  const double unit = resolution(measure);
  std::vector<double> lengths;
  double first = never;
  for (const RunResult& run : runs) {
    if (run.spent[measure] > 0 && std::isfinite(run.spent[measure])) {
      lengths.push_back(run.spent[measure]);
      first = std::min(first, run.spent[measure] / (run.spent[Measure::iterations] + 1));
    }
  }
  if (lengths.empty()) {
    return {unit};
  }
  first = std::max(first, unit);
  const Quartiles length = quartiles(lengths);
  std::vector<double> costs = {length.lower, length.median, length.upper, lengths.back()};
  for (std::size_t k = 0; k + 1 < count; ++k) {
    costs.push_back(first * std::pow(lengths.back() / first, static_cast<double>(k) / static_cast<double>(count - 1)));
  }
  if (measure != Measure::seconds) {
    // The allowance keeps a power that is whole but for rounding from going up by one.
    std::transform(costs.begin(), costs.end(), costs.begin(), [](double cost) { return std::ceil(cost - 1e-6); });
  }
  std::sort(costs.begin(), costs.end());
  costs.erase(std::unique(costs.begin(), costs.end()), costs.end());
  return costs;
}

void ConvergenceBand::add_run(std::span<const Reading> readings) {
  auto next = std::find_if(readings.begin(), readings.end(), [](const Reading& r) { return std::isfinite(r.value); });
  double value = next == readings.end() ? never : next->value;
  for (std::size_t k = 0; k < costs_.size(); ++k) {
    for (; next != readings.end() && next->cost <= costs_[k]; ++next) {
      value = std::isfinite(next->value) ? next->value : value;
    }
    values_[k].push_back(value);
  }
}

std::vector<BandPoint> ConvergenceBand::points() {
  std::vector<BandPoint> all;
  for (std::size_t k = 0; k < costs_.size(); ++k) {
    const Quartiles value = quartiles(values_[k]);
    if (all.size() >= 2 && all.back().value == value && all[all.size() - 2].value == value) {
      all.pop_back();
    }
    all.push_back({costs_[k], value});
  }
  return all;
}

}  // namespace secant::reports
