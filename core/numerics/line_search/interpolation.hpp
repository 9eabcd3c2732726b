#pragma once

#include <secant/numerics/line_search/line_search.hpp>

#include <algorithm>

namespace secant {

// The local minimiser of the cubic that matches both values and both slopes, if it has one.
inline std::optional<double> cubic_minimizer(const LinePoint& a, const LinePoint& b) {
  const double width = b.step - a.step;
  const double theta = a.slope + b.slope - 3 * (b.f - a.f) / width;
  const double scale = std::max({std::abs(theta), std::abs(a.slope), std::abs(b.slope)});
  const double discriminant = (theta / scale) * (theta / scale) - (a.slope / scale) * (b.slope / scale);
  const double gamma = std::copysign(scale * std::sqrt(discriminant), width);
  const double step = a.step + width * ((gamma - a.slope + theta) / (2 * gamma - a.slope + b.slope));
  return discriminant > 0 && std::isfinite(step) ? std::optional(step) : std::nullopt;
}

// Of the parabola that matches both values and a's slope.
inline double parabola_minimizer(const LinePoint& a, const LinePoint& b) {
  const double width = b.step - a.step;
  return a.step + 0.5 * width * (a.slope / (a.slope - (b.f - a.f) / width));
}

// Where the line through both slopes is zero.
inline double secant_root(const LinePoint& a, const LinePoint& b) {
  return a.step + (b.step - a.step) * (a.slope / (a.slope - b.slope));
}

}  // namespace secant
