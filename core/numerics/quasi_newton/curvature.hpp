#pragma once

#include <secant/sdk/types.hpp>

#include <algorithm>
#include <cmath>

namespace secant {

// The inner products of a pair: s is a step, and y the change in the gradient over it.
struct Curvature {
  double ss = 0;
  double sy = 0;
  double yy = 0;

  static Curvature of(const Vector& s, const Vector& y) { return {s.squaredNorm(), s.dot(y), y.squaredNorm()}; }

  // Whether an update with this pair stays safely positive definite. A test of the angle ignores the scale of f.
  bool is_usable() const {
    return std::isnormal(sy) && std::isnormal(yy) && sy > 1e-10 * std::sqrt(ss) * std::sqrt(yy);
  }

  // The multiple of the identity that best maps y to s.
  double inverse_scale() const { return sy / yy; }
};

// A power of two that brings the gradient near 1. Multiplying by it is exact, and keeps y.y in range at any scale of f.
inline double gradient_scale(const Vector& gradient) {
  return std::ldexp(1.0, -std::clamp(std::ilogb(gradient.lpNorm<Eigen::Infinity>()), -1000, 1000));
}

}  // namespace secant
