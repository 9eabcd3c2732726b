#pragma once

#include <secant/reports/analysis/statistics.hpp>
#include <secant/reports/analysis/summary.hpp>

namespace secant::reports {

// One solver's cost on each unit, in order of unit. A unit is a start or a problem.
struct UnitCosts {
  std::size_t solver = 0;
  std::vector<std::pair<std::int64_t, double>> costs;
};

UnitCosts costs_by_start(const Sample& sample, Measure measure);

// Over the units that both have.
PairedCosts paired(const UnitCosts& a, const UnitCosts& b, Measure measure);

struct Comparison {
  std::size_t solver = 0;
  std::size_t against = 0;
  PairedCosts costs;
  double adjusted_p = 1;
};

// Compares each solver with each of the first `leaders` before it. The correction is over all pairs, since the leaders
// were picked by looking at the data.
std::vector<Comparison> compare_all(std::span<const UnitCosts> best_first, std::size_t leaders, Measure measure);

}  // namespace secant::reports
