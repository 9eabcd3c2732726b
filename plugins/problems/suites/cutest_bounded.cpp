// Problems of CUTEst with bounds. Three live on a square grid, whose boundary points are variables fixed at 0.

#include "definition.hpp"

#include <algorithm>
#include <limits>
#include <numbers>

namespace secant::suites {
namespace {

constexpr double no_bound = std::numeric_limits<double>::infinity();

Int side_of(Int n) {
  return std::lround(std::sqrt(static_cast<double>(n)));
}

// `inside(a, b, side)` at interior points and 0 on the boundary. Both count from 0, and `a` runs fastest in x.
Entries on_grid(double (*inside)(Int a, Int b, Int side)) {
  return [=](Int i, Int n) {
    const Int side = side_of(n);
    const Int a = (i - 1) % side;
    const Int b = (i - 1) / side;
    return std::min(a, b) > 0 && std::max(a, b) < side - 1 ? inside(a, b, side) : 0;
  };
}

// The energy of a membrane under a uniform load.
std::function<void(X, Terms&, Int)> membrane(double load) {
  return [=](X x, Terms& f, Int) {
    const Int side = side_of(x.n);
    const double h = 1.0 / (side - 1);
    for (Int b = 1; b < side - 1; ++b) {
      f.each(b * side + 2, b * side + side - 1, [&](Int i) {
        return (square(x[i + 1] - x[i]) + square(x[i - 1] - x[i]) + square(x[i + side] - x[i]) +
                square(x[i - side] - x[i])) /
                   4 -
               load * h * h * x[i];
      });
    }
  };
}

double distance_to_edge(Int a, Int b, Int side) {
  return std::min({a, b, side - 1 - a, side - 1 - b}) / (side - 1.0);
}

double bearing_angle(Int b, Int side) {
  return 2 * std::numbers::pi * b / (side - 1);
}

void journal_bearing(X x, Terms& f, Int /*m*/) {
  const Int side = side_of(x.n);
  const double across = bearing_angle(1, side);
  const double along = 20.0 / (side - 1);
  const auto film = [&](Int b) { return std::pow(1 + 0.1 * std::cos(bearing_angle(b, side)), 3); };
  // The triangles whose right angle is in row b, and which point forwards (1) or backwards (-1) from it.
  const auto add_triangles = [&](Int b, Int way) {
    const double weight = (2 * film(b) + film(b + way)) / 12;
    const Int first = b * side + (way > 0 ? 1 : 2);
    f.each(first, first + side - 2, [&](Int i) {
      return weight * (along / across * square(x[i + way * side] - x[i]) + across / along * square(x[i + way] - x[i]));
    });
  };
  for (Int b = 0; b < side - 1; ++b) {
    add_triangles(b, 1);
    add_triangles(b + 1, -1);
  }
  for (Int b = 1; b < side - 1; ++b) {
    const double load = 0.1 * across * along * std::sin(bearing_angle(b, side));
    f.each(b * side + 2, b * side + side - 1, [&](Int i) { return -load * x[i]; });
  }
}

void biggsb1(X x, Terms& f, Int /*m*/) {
  f.each(1, x.n - 1, [&](Int i) { return square(x[i + 1] - x[i]); });
  f.add(square(x[1] - 1) + square(1 - x[x.n]));
}

void mccormck(X x, Terms& f, Int /*m*/) {
  f.each(1, x.n - 1,
         [&](Int i) { return 1 - 1.5 * x[i] + 2.5 * x[i + 1] + square(x[i] - x[i + 1]) + sin(x[i] + x[i + 1]); });
}

void nonscomp(X x, Terms& f, Int /*m*/) {
  f.each(2, x.n, [&](Int i) { return 4 * square(x[i] - square(x[i - 1])); });
  f.add(square(x[1] - 1));
}

}  // namespace

std::vector<Definition> cutest_bounded() {
  constexpr Sizes squares{100, 3, 1, 10000, true};
  constexpr Sizes even_squares{100, 4, 2, 10000, true};
  return {
      {"biggsb1",
       "A chained quadratic held off its minimiser",
       {},
       all(0),
       always(0.015),
       biggsb1,
       Shape::quadratic,
       {},
       [](Int i, Int n) { return i < n ? 0 : -no_bound; },
       [](Int i, Int n) { return i < n ? 0.9 : no_bound; }},
      {"mccormck", "The extended McCormick function", {}, all(0), {}, mccormck, Shape::sparse, {}, all(-1.5), all(3)},
      {"nonscomp",
       "A Rosenbrock chain where strict complementarity fails",
       {},
       all(3),
       always(0),
       nonscomp,
       Shape::sparse,
       {},
       cycle({1, -100}),
       all(100)},
      {"torsion1",
       "Elastic-plastic torsion of a bar",
       even_squares,
       on_grid(distance_to_edge),
       {},
       membrane(5),
       Shape::quadratic,
       {},
       on_grid([](Int a, Int b, Int side) { return -distance_to_edge(a, b, side); }),
       on_grid(distance_to_edge)},
      {"obstclae",
       "A membrane over an obstacle",
       squares,
       on_grid([](Int, Int, Int) { return 1.0; }),
       {},
       membrane(1),
       Shape::quadratic,
       {},
       on_grid([](Int a, Int b, Int side) { return std::sin(3.2 * a / (side - 1)) * std::sin(3.3 * b / (side - 1)); }),
       on_grid([](Int, Int, Int) { return 2000.0; })},
      {"jnlbrng1",
       "The pressure in a journal bearing",
       squares,
       on_grid([](Int, Int b, Int side) { return std::sin(bearing_angle(b, side)); }),
       {},
       journal_bearing,
       Shape::quadratic,
       {},
       all(0),
       on_grid([](Int, Int, Int) { return no_bound; })},
  };
}

}  // namespace secant::suites
