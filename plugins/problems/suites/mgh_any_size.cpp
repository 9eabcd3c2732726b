// Problems 20 to 35 of Moré, Garbow and Hillstrom. Each takes O(n + m) time, but for Watson and Chebyquad, O(n m).

#include "definition.hpp"

#include <map>
#include <utility>

namespace secant::suites {
namespace {

Minimum for_sizes(std::map<Int, double> known) {
  return [=](Int n, Int) { return known.contains(n) ? std::optional(known.at(n)) : std::nullopt; };
}

void watson(X x, Terms& r, Int /*m*/) {
  r.each(1, 29, [&](Int i) {
    const double t = i / 29.0;
    Real value;  // The polynomial with the coefficients x, and its derivative, by Horner's rule.
    Real slope;
    for (Int j = x.n; j >= 1; --j) {
      slope = slope * t + value;
      value = value * t + x[j];
    }
    return slope - square(value) - 1;
  });
  r.add(x[1]);
  r.add(x[2] - square(x[1]) - 1);
}

void penalty_1(X x, Terms& r, Int /*m*/) {
  r.each(1, x.n, [&](Int i) { return std::sqrt(1e-5) * (x[i] - 1); });
  r.add(sum(1, x.n, [&](Int j) { return square(x[j]); }) - 0.25);
}

void penalty_2(X x, Terms& r, Int /*m*/) {
  const double weight = std::sqrt(1e-5);
  r.add(x[1] - 0.2);
  r.each(2, x.n, [&](Int i) {
    return weight * (exp(x[i] / 10) + exp(x[i - 1] / 10) - std::exp(i / 10.0) - std::exp((i - 1) / 10.0));
  });
  r.each(2, x.n, [&](Int i) { return weight * (exp(x[i] / 10) - std::exp(-0.1)); });
  r.add(sum(1, x.n, [&](Int j) { return (x.n - j + 1) * square(x[j]); }) - 1);
}

void variably_dimensioned(X x, Terms& r, Int /*m*/) {
  r.each(1, x.n, [&](Int i) { return x[i] - 1; });
  const Real s = sum(1, x.n, [&](Int j) { return j * (x[j] - 1); });
  r.add(s);
  r.add(square(s));
}

void trigonometric(X x, Terms& r, Int m) {
  // 1 - cos(x), in the form that does not cancel near 0.
  const auto versine = [&](Int j) { return 2 * square(sin(x[j] / 2)); };
  const Real s = sum(1, x.n, versine);
  r.each(1, m, [&](Int i) { return s + i * versine(i) - sin(x[i]); });
}

void brown_almost_linear(X x, Terms& r, Int /*m*/) {
  const Real s = sum(1, x.n, [&](Int j) { return x[j]; });
  r.each(1, x.n - 1, [&](Int i) { return x[i] + s - (x.n + 1); });
  Real product = 1;
  for (Int j = 1; j <= x.n; ++j) {
    product *= x[j];
  }
  r.add(product - 1);
}

void integral_equation(X x, Terms& r, Int m) {
  const double h = 1.0 / (x.n + 1);
  const auto cube = [&](Int j) { return pow(x[j] + j * h + 1, 3); };
  std::vector<Real> after(x.n + 1);  // after[i] is the sum over j > i.
  for (Int j = x.n; j > 1; --j) {
    after[j - 1] = after[j] + (1 - j * h) * cube(j);
  }
  Real up_to;
  for (Int i = 1; i <= m; ++i) {
    up_to += i * h * cube(i);
    r.add(x[i] + h / 2 * ((1 - i * h) * up_to + i * h * after[i]));
  }
}

void broyden_tridiagonal(X x, Terms& r, Int m) {
  r.each(1, m, [&](Int i) { return (3 - 2 * x[i]) * x[i] - x.or_zero(i - 1) - 2 * x.or_zero(i + 1) + 1; });
}

void broyden_banded(X x, Terms& r, Int m) {
  const auto coupling = [&](Int j) { return x.or_zero(j) * (1 + x.or_zero(j)); };
  r.each(1, m,
         [&](Int i) { return x[i] * (2 + 5 * square(x[i])) + 1 - sum(i - 5, i - 1, coupling) - coupling(i + 1); });
}

void linear_full_rank(X x, Terms& r, Int m) {
  const Real s = sum(1, x.n, [&](Int j) { return x[j]; });
  r.each(1, m, [&](Int i) { return x.or_zero(i) - 2 * s / m - 1; });
}

void linear_rank_1(X x, Terms& r, Int m) {
  const Real s = sum(1, x.n, [&](Int j) { return j * x[j]; });
  r.each(1, m, [&](Int i) { return i * s - 1; });
}

void linear_with_zeros(X x, Terms& r, Int m) {
  const Real s = sum(2, x.n - 1, [&](Int j) { return j * x[j]; });
  r.each(1, m, [&](Int i) { return (i < m ? i - 1 : 0) * s - 1; });
}

void chebyquad(X x, Terms& r, Int m) {
  std::vector<Real> sums(m + 1);
  for (Int j = 1; j <= x.n; ++j) {
    const Real y = 2 * x[j] - 1;
    Real before = 1;
    Real polynomial = y;
    for (Int i = 1; i <= m; ++i) {
      sums[i] += polynomial;
      before = std::exchange(polynomial, 2 * y * polynomial - before);
    }
  }
  r.each(1, m, [&](Int i) { return sums[i] / x.n + (i % 2 == 0 ? 1.0 / (i * i - 1) : 0); });
}

std::optional<double> chebyquad_minimum(Int n, Int m) {
  if (m != n || n > 10) {
    return std::nullopt;
  }
  return n == 8 ? 0.003516873726 : n == 10 ? 0.006503954801 : 0;
}

}  // namespace

Real boundary_value_residual(X x, Int i) {
  const double h = 1.0 / (x.n + 1);
  return 2 * x[i] - x.or_zero(i - 1) - x.or_zero(i + 1) + h * h / 2 * pow(x[i] + i * h + 1, 3);
}

double boundary_value_start(Int i, Int n) {
  const double t = i / (n + 1.0);
  return t * (t - 1);
}

std::vector<Definition> mgh_any_size() {
  const Minimum zero = always(0);
  constexpr Sizes any{10, 1};
  constexpr Residuals one_each{1};
  constexpr Residuals two_each_or_chosen{2, 0, max_size};
  constexpr Shape dense = Shape::dense;
  constexpr Shape sparse = Shape::sparse;
  return {
      {"watson",
       "MGH 20: an ill-conditioned polynomial fit",
       {6, 2, 1, 31},
       all(0),
       for_sizes({{6, 0.002287670054}, {9, 1.399760138e-6}, {12, 4.722381105e-10}}),
       watson,
       dense,
       {0, 31}},
      {"extended-rosenbrock",
       "MGH 21: independent copies of Rosenbrock",
       {10, 2, 2},
       cycle({-1.2, 1}),
       zero,
       extended_rosenbrock,
       sparse,
       one_each},
      {"extended-powell-singular",
       "MGH 22: independent copies of Powell singular",
       {12, 4, 4},
       cycle({3, -1, 0, 1}),
       zero,
       extended_powell,
       sparse,
       one_each},
      {"penalty-i",
       "MGH 23: a weak pull onto a stiff sphere",
       any,
       own_index,
       for_sizes({{4, 2.249977501e-5}, {10, 7.087651467e-5}}),
       penalty_1,
       dense,
       {1, 1}},
      {"penalty-ii",
       "MGH 24: exponentials on a stiff ellipsoid",
       any,
       all(0.5),
       for_sizes({{4, 9.376293007e-6}, {10, 0.0002936605375}}),
       penalty_2,
       dense,
       {2}},
      {"variably-dimensioned",
       "MGH 25: one direction far stiffer than the rest",
       any,
       [](Int i, Int n) { return 1 - 1.0 * i / n; },
       zero,
       variably_dimensioned,
       dense,
       {1, 2}},
      {"trigonometric", "MGH 26: many local minima", any, [](Int, Int n) { return 1.0 / n; }, zero, trigonometric,
       dense, one_each},
      {"brown-almost-linear", "MGH 27: linear but for one product", any, all(0.5), zero, brown_almost_linear, dense,
       one_each},
      {"discrete-boundary-value", "MGH 28: a discretised differential equation", any, boundary_value_start, zero,
       [](X x, Terms& r, Int m) { r.each(1, m, [&](Int i) { return boundary_value_residual(x, i); }); }, sparse,
       one_each},
      {"discrete-integral-equation", "MGH 29: the same as an integral equation", any, boundary_value_start, zero,
       integral_equation, dense, one_each},
      {"broyden-tridiagonal", "MGH 30: a tridiagonal system", any, all(-1), zero, broyden_tridiagonal, sparse,
       one_each},
      {"broyden-banded", "MGH 31: a banded system", any, all(-1), zero, broyden_banded, sparse, one_each},
      {"linear-full-rank", "MGH 32: linear residuals of full rank", any, all(1),
       [](Int n, Int m) { return 1.0 * (m - n); }, linear_full_rank, dense, two_each_or_chosen},
      {"linear-rank-1", "MGH 33: linear residuals of rank 1", any, all(1),
       [](Int, Int m) { return m * (m - 1.0) / (2 * (2 * m + 1)); }, linear_rank_1, dense, two_each_or_chosen},
      {"linear-rank-1-with-zero-columns-and-rows",
       "MGH 34: rank 1, with unused variables",
       {10, 3},
       all(1),
       [](Int, Int m) { return (m * (m + 3.0) - 6) / (2 * (2 * m - 3)); },
       linear_with_zeros,
       dense,
       two_each_or_chosen},
      {"chebyquad",
       "MGH 35: the nodes of a quadrature rule",
       {8, 1, 1, 999},
       [](Int i, Int n) { return i / (n + 1.0); },
       chebyquad_minimum,
       chebyquad,
       dense,
       {1, 0, 2000}},
  };
}

}  // namespace secant::suites
