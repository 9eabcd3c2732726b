#pragma once

#include <secant/outcome/outcome.hpp>

#include <span>

namespace secant::reports {

enum class Order : std::uint8_t { too_few_points, linear, superlinear, quadratic };

struct ObservedOrder {
  Order order = Order::too_few_points;
  double rate = not_measured;  // If linear: the factor by which steps shrink in an iteration.
};

// How the gradient's norm fell at the end of a run. It is quadratic if the digits gained double from step to step;
// superlinear if the second half of the last six decades took far fewer iterations than the first, and each gained
// much; and otherwise linear. It takes two decades and four iterations to tell.
ObservedOrder observed_order(std::span<const TraceRow> trace);

// The commonest, with the median rate.
ObservedOrder usual_order(std::span<const ObservedOrder> orders);

}  // namespace secant::reports
