#pragma once

#include <optional>
#include <span>
#include <vector>

namespace secant::reports {

struct Interval {
  double low = 0;
  double high = 0;
};

// The two-sided p-value of Wilcoxon's signed-rank test. Zeros are dropped. It is exact for up to 50 differences with no
// ties or zeros, and otherwise from the normal approximation with the correction for ties. Infinite differences rank
// last.
double wilcoxon_p(std::span<const double> differences);

// Holm's step-down correction of a family of p-values.
std::vector<double> holm(std::span<const double> p_values);

// Wilson's 95% interval for a share among `count` units.
Interval wilson_interval(double share, double count);

// The 95% percentile interval of the mean, from 1000 resamples with a fixed seed. `values` is not empty.
Interval bootstrap_mean(std::span<const double> values);

// Of the least-squares line; nothing if all x are equal.
std::optional<double> fitted_slope(std::span<const double> x, std::span<const double> y);

// Two solvers' costs on the same units, where a failure is infinite.
class PairedCosts {
 public:
  void add(double cost, double other_cost, double resolution);

  std::size_t count() const { return log_ratios_.size(); }
  std::size_t cheaper() const;
  std::size_t dearer() const;

  // A lone failure is the largest difference, and two failures are none.
  double p() const { return wilcoxon_p(log_ratios_); }

  // The geometric mean of cost over the other's, where both succeeded.
  std::optional<double> ratio() const;
  std::optional<Interval> ratio_interval() const;

 private:
  std::vector<double> log_ratios_;
  std::vector<double> both_solved_;
};

}  // namespace secant::reports
