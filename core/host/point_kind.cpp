#include <secant/host/point_kind.hpp>

#include <secant/host/norms.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace secant::host {
namespace {

// Whether sign H + shift I has a Cholesky factor, in the given variables. Row i of the factor goes over the top of
// column i, leaving the lower triangle as it is. Leading zeros are skipped, so a banded matrix takes next to no time.
bool is_definite(std::vector<double>& matrix, std::size_t n, const std::vector<std::size_t>& variables, double sign,
                 double shift) {
  std::vector<std::size_t> firsts(variables.size());
  std::vector<double> pivots(variables.size());
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const auto entry = [&](std::size_t j) { return sign * matrix[variables[i] + variables[j] * n]; };
    double* row = &matrix[i * n];
    std::size_t& first = firsts[i];
    while (first < i && entry(first) == 0) {
      ++first;
    }
    double rest = entry(i) + shift;
    for (std::size_t j = first; j < i; ++j) {
      const std::size_t from = std::max(first, firsts[j]);
      row[j] = (entry(j) - std::inner_product(row + from, row + j, &matrix[j * n + from], 0.0)) / pivots[j];
      rest -= row[j] * row[j];
    }
    if (!(rest > 0)) {
      return false;
    }
    pivots[i] = std::sqrt(rest);
  }
  return true;
}

}  // namespace

PointKind classify_point(Function& function, const double* x, double gradient_norm) {
  const Facts& facts = function.facts();
  const std::size_t n = facts.n;
  if (!facts.offers(SECANT_HESSIAN | SECANT_GRADIENT) || n > (facts.has_hessian_matrix ? 500 : 100)) {
    return PointKind::unknown;
  }
  std::vector<double> gradient(n);
  if (facts.lower != nullptr) {
    function.evaluate(x, gradient.data());
  }
  std::vector<std::size_t> variables;
  bool is_open = false;  // Whether a bound that does not press leaves the answer open.
  for (std::size_t i = 0; i < n; ++i) {
    if (facts.lower == nullptr || std::min(x[i] - facts.lower[i], facts.upper[i] - x[i]) > gradient_norm) {
      variables.push_back(i);
    } else {
      is_open = is_open || (std::abs(gradient[i]) <= gradient_norm && facts.lower[i] < facts.upper[i]);
    }
  }
  std::vector<double> hessian(n * n);
  function.hessian(x, hessian.data());
  const double size = norm(hessian.data(), hessian.size());
  if (!std::isfinite(size)) {
    return PointKind::unknown;
  }
  // Beside a curved valley of minimisers there is negative curvature in proportion to the gradient.
  const double slack = 1e-12 * size + 100 * gradient_norm + 1e-300;
  if (is_definite(hessian, n, variables, 1, slack)) {
    return is_open || (size == 0 && !variables.empty()) ? PointKind::unknown : PointKind::minimum;
  }
  return variables.size() == n && is_definite(hessian, n, variables, -1, -slack) ? PointKind::maximum
                                                                                 : PointKind::saddle;
}

}  // namespace secant::host
