#include <secant/reports/analysis/pairs.hpp>

namespace secant::reports {

UnitCosts costs_by_start(const Sample& sample, Measure measure) {
  UnitCosts units{sample.solver, {}};
  for (const RunResult& run : sample.runs) {
    units.costs.emplace_back(run.start, run.cost_to_converge(measure));
  }
  return units;
}

PairedCosts paired(const UnitCosts& a, const UnitCosts& b, Measure measure) {
  PairedCosts pairs;
  auto other = b.costs.begin();
  for (const auto& [unit, cost] : a.costs) {
    while (other != b.costs.end() && other->first < unit) {
      ++other;
    }
    if (other != b.costs.end() && other->first == unit) {
      pairs.add(cost, other->second, resolution(measure));
    }
  }
  return pairs;
}

std::vector<Comparison> compare_all(std::span<const UnitCosts> best_first, std::size_t leaders, Measure measure) {
  std::vector<Comparison> kept;
  std::vector<double> p_values;
  for (std::size_t i = 0; i < best_first.size(); ++i) {
    for (std::size_t j = i + 1; j < best_first.size(); ++j) {
      PairedCosts costs = paired(best_first[j], best_first[i], measure);
      p_values.push_back(costs.p());
      if (i < leaders) {
        kept.push_back({best_first[j].solver, best_first[i].solver, std::move(costs)});
      }
    }
  }
  const std::vector<double> adjusted = holm(p_values);
  for (std::size_t k = 0; k < kept.size(); ++k) {
    kept[k].adjusted_p = adjusted[k];
  }
  return kept;
}

}  // namespace secant::reports
