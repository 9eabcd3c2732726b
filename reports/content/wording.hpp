#pragma once

// What the parts of a report must say and draw alike.

#include <secant/reports/analysis/profile.hpp>
#include <secant/reports/model/figure.hpp>
#include <secant/reports/model/table.hpp>

#include <cmath>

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

inline Cell cost_cell(double cost, Measure measure) {
  return measure == Measure::seconds ? seconds_cell(cost) : count_cell(cost);
}

// Adds a curve that rises in steps, thinned to `tolerance`.
inline void add_steps(Series& series, std::span<const ProfileStep> steps, double tolerance) {
  for (const ProfileStep& step : thin_steps(steps, tolerance)) {
    series.x.push_back(step.ratio);
    series.y.push_back(step.share);
  }
}

// Makes every curve of steps span the whole axis, so that its final height can be read.
inline void extend_steps(Figure& figure) {
  double low = never;
  double high = 0;
  for (const Series& series : figure.series) {
    low = series.x.empty() ? low : std::min(low, series.x.front());
    high = series.x.empty() ? high : std::max(high, series.x.back());
  }
  low = figure.x.min.value_or(high > 0 ? low / 1.2 : 1);
  high = std::max(2 * low, high * std::pow(high / low, 0.05));
  figure.x.min = low;
  figure.x.max = high;
  for (Series& series : figure.series) {
    if (series.x.empty() || series.x.front() > low) {
      series.x.insert(series.x.begin(), low);
      series.y.insert(series.y.begin(), 0);
    }
    series.x.push_back(high);
    series.y.push_back(series.y.back());
  }
}

// The median goes on the line and the quartiles bound the band.
inline void add_point(Series& series, double x, const Quartiles& y) {
  series.x.push_back(x);
  series.y.push_back(y.median);
  series.lower.push_back(y.lower);
  series.upper.push_back(y.upper);
}

}  // namespace secant::reports
