#pragma once

#include <secant/outcome/outcome.hpp>

#include <algorithm>
#include <array>

namespace secant::reports {

enum class Measure : std::uint8_t { evaluations, iterations, seconds };

inline constexpr std::array measures = {Measure::evaluations, Measure::iterations, Measure::seconds};

template <class Value>
struct PerMeasure {
  std::array<Value, measures.size()> values{};

  Value& operator[](Measure measure) { return values[static_cast<std::size_t>(measure)]; }
  const Value& operator[](Measure measure) const { return values[static_cast<std::size_t>(measure)]; }
};

using Cost = PerMeasure<double>;

// What each kind of call adds to "evaluations", where a value of f adds 1.
struct Charges {
  double gradient = 1;
  double hessian_product = 1;
  double hessian_column = 1;  // A Hessian has n of them.

  Cost cost(const Evaluations& calls, std::int64_t n, std::int64_t iterations, double seconds) const {
    const double evaluations = static_cast<double>(calls.f) + gradient * static_cast<double>(calls.gradient) +
                               hessian_product * static_cast<double>(calls.hessian_product) +
                               hessian_column * static_cast<double>(n) * static_cast<double>(calls.hessian);
    return {{evaluations, static_cast<double>(iterations), seconds}};
  }
};

// The least cost that can be told from none.
constexpr double resolution(Measure measure) {
  return measure == Measure::seconds ? 1e-9 : 1;
}

// A cost as a multiple of the best, which is finite. A start at the solution costs nothing, hence the resolution.
constexpr double cost_ratio(double cost, double best, Measure measure) {
  return std::max(cost, resolution(measure)) / std::max(best, resolution(measure));
}

}  // namespace secant::reports
