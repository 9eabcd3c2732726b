#include <secant/reports/analysis/statistics.hpp>

#include <secant/random/random.hpp>
#include <secant/reports/analysis/quantiles.hpp>

#include <algorithm>
#include <numeric>

namespace secant::reports {
namespace {

double mean_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

// The chance that a random subset of 1 .. n adds up to at most `most`.
double rank_sum_tail(std::size_t n, std::size_t most) {
  std::vector<double> chances(most + 1);
  chances[0] = 1;
  for (std::size_t rank = 1; rank <= n; ++rank) {
    for (std::size_t sum = most + 1; sum-- > 0;) {
      chances[sum] = (chances[sum] + (sum >= rank ? chances[sum - rank] : 0)) / 2;
    }
  }
  return std::accumulate(chances.begin(), chances.end(), 0.0);
}

}  // namespace

double wilcoxon_p(std::span<const double> differences) {
  std::vector<double> sorted;
  std::copy_if(differences.begin(), differences.end(), std::back_inserter(sorted), [](double d) { return d != 0; });
  std::sort(sorted.begin(), sorted.end(), [](double a, double b) { return std::abs(a) < std::abs(b); });
  double positive = 0;
  double ties = 0;
  for (std::size_t first = 0, end = 0; first < sorted.size(); first = end) {
    double positives = 0;
    for (; end < sorted.size() && std::abs(sorted[end]) == std::abs(sorted[first]); ++end) {
      positives += sorted[end] > 0 ? 1 : 0;
    }
    const auto size = static_cast<double>(end - first);
    positive += positives * static_cast<double>(first + 1 + end) / 2;
    ties += size * size * size - size;
  }
  const auto n = static_cast<double>(sorted.size());
  const double smaller = std::min(positive, n * (n + 1) / 2 - positive);
  if (sorted.empty() || (n <= 50 && ties == 0 && sorted.size() == differences.size())) {
    return std::min(1.0, 2 * rank_sum_tail(sorted.size(), static_cast<std::size_t>(smaller)));
  }
  const double variance = n * (n + 1) * (2 * n + 1) / 24 - ties / 48;
  return std::erfc((n * (n + 1) / 4 - smaller) / std::sqrt(2 * variance));
}

std::vector<double> holm(std::span<const double> p_values) {
  std::vector<std::size_t> order(p_values.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return p_values[a] < p_values[b]; });
  std::vector<double> adjusted(order.size());
  double highest = 0;
  for (std::size_t k = 0; k < order.size(); ++k) {
    highest = std::clamp(static_cast<double>(order.size() - k) * p_values[order[k]], highest, 1.0);
    adjusted[order[k]] = highest;
  }
  return adjusted;
}

Interval wilson_interval(double share, double count) {
  constexpr double z = 1.959963984540054;
  const double pull = z * z / count;
  const double centre = (share + pull / 2) / (1 + pull);
  const double half = std::sqrt(std::max(0.0, pull * share * (1 - share)) + pull * pull / 4) / (1 + pull);
  return {share <= 0 ? 0 : centre - half, share >= 1 ? 1 : centre + half};
}

Interval bootstrap_mean(std::span<const double> values) {
  Random random(1);
  std::vector<double> means(1000);
  for (double& mean : means) {
    for (std::size_t k = 0; k < values.size(); ++k) {
      mean += values[random.below(values.size())];
    }
    mean /= static_cast<double>(values.size());
  }
  std::sort(means.begin(), means.end());
  return {quantile(means, 0.025), quantile(means, 0.975)};
}

std::optional<double> fitted_slope(std::span<const double> x, std::span<const double> y) {
  if (std::adjacent_find(x.begin(), x.end(), std::not_equal_to()) == x.end()) {
    return std::nullopt;
  }
  const double centre = mean_of(x);
  double xy = 0;
  double xx = 0;
  for (std::size_t k = 0; k < x.size(); ++k) {
    xy += (x[k] - centre) * (y[k] - y[0]);
    xx += (x[k] - centre) * (x[k] - centre);
  }
  return xy / xx;
}

void PairedCosts::add(double cost, double other_cost, double resolution) {
  // Formed from the larger over the smaller, so that opposite differences tie exactly.
  const double size =
      std::log(std::max({cost, other_cost, resolution}) / std::max(std::min(cost, other_cost), resolution));
  log_ratios_.push_back(cost == other_cost ? 0 : cost > other_cost ? size : -size);
  if (std::isfinite(cost) && std::isfinite(other_cost)) {
    both_solved_.push_back(log_ratios_.back());
  }
}

std::size_t PairedCosts::cheaper() const {
  return std::count_if(log_ratios_.begin(), log_ratios_.end(), [](double d) { return d < 0; });
}

std::size_t PairedCosts::dearer() const {
  return std::count_if(log_ratios_.begin(), log_ratios_.end(), [](double d) { return d > 0; });
}

std::optional<double> PairedCosts::ratio() const {
  return both_solved_.empty() ? std::nullopt : std::optional(std::exp(mean_of(both_solved_)));
}

std::optional<Interval> PairedCosts::ratio_interval() const {
  if (both_solved_.size() < 3) {
    return std::nullopt;
  }
  const Interval logs = bootstrap_mean(both_solved_);
  return Interval{std::exp(logs.low), std::exp(logs.high)};
}

}  // namespace secant::reports
