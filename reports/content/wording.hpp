#pragma once

// What the parts of a report must say and draw alike.

#include <secant/reports/analysis/cost.hpp>
#include <secant/reports/analysis/quantiles.hpp>
#include <secant/reports/model/figure.hpp>

namespace secant::reports {

inline std::string measure_name(Measure measure) {
  return PerMeasure<const char*>{{"Evaluations", "Iterations", "Time"}}[measure];
}

inline std::string measure_with_unit(Measure measure) {
  return measure_name(measure) + (measure == Measure::seconds ? " (s)" : "");
}

inline std::string count_of(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

// The median goes on the line and the quartiles bound the band.
inline void add_point(Series& series, double x, const Quartiles& y) {
  series.x.push_back(x);
  series.y.push_back(y.median);
  series.lower.push_back(y.lower);
  series.upper.push_back(y.upper);
}

}  // namespace secant::reports
