#pragma once

#include <secant/reports/analysis/minima.hpp>
#include <secant/reports/analysis/order.hpp>
#include <secant/reports/analysis/pairs.hpp>

namespace secant::reports {

// The shift keeps trivial problems from deciding a geometric mean.
constexpr double geometric_shift(Measure measure) {
  return measure == Measure::seconds ? 1e-5 : 10;
}

// A solver over all problems, each of which weighs the same.
struct Score {
  double problems = 0;
  double best_value_shares = 0;  // Summed over problems.
  double solvable_problems = 0;
  Cost shifted_logs;
  double solver_seconds = 0;
  double seconds = 0;
  double iterations = 0;
  std::array<int, 4> orders{};  // Problems by the usual Order.
  PerMeasure<UnitCosts> medians;

  // Of its costs. A failure is charged ten times the problem's dearest success; problems with no success are left out.
  double shifted_geometric_mean(Measure measure) const;
};

class Scoreboard {
 public:
  explicit Scoreboard(std::size_t solver_count) : scores_(solver_count) {}

  // The three lists run in parallel.
  void add_problem(std::span<const Sample> samples, std::span<const SampleSummary> summaries,
                   std::span<const ObservedOrder> orders, const SameValue& same);

  const Score& operator[](std::size_t solver) const { return scores_[solver]; }

 private:
  std::vector<Score> scores_;
  std::int64_t problems_ = 0;
};

}  // namespace secant::reports
