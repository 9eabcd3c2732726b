#pragma once

#include <secant/reports/analysis/cost.hpp>
#include <secant/reports/analysis/quantiles.hpp>

#include <map>

namespace secant::reports {

// What the analyses need of a run.
struct RunResult {
  std::int64_t id = 0;
  std::int64_t start = 0;
  Status status = Status::error;
  double f_start = not_measured;
  double f = not_measured;
  Cost spent;
  double gradient_norm = not_measured;
  double solver_seconds = 0;
  PointKind point_kind = PointKind::unknown;

  double cost_to_converge(Measure measure) const { return status == Status::converged ? spent[measure] : never; }
};

// The runs of one solver on one problem, in order of start.
struct Sample {
  std::size_t solver = 0;
  std::vector<RunResult> runs;
};

struct SampleSummary {
  std::size_t solver = 0;
  std::size_t runs = 0;
  std::size_t converged = 0;
  std::map<Status, std::size_t> failures;
  PerMeasure<Quartiles> cost;  // To converge.
  double median_f = never;
};

SampleSummary summarise(const Sample& sample);

// A solver across problems, each of which weighs the same however many starts it has.
struct Standing {
  std::size_t solver = 0;
  std::size_t problems = 0;
  std::size_t runs = 0;
  std::size_t converged = 0;
  double converged_share = 0;
  PerMeasure<Quartiles> relative_cost;  // Of its median cost over the best median, on the problems that have one.
};

// Compares the solvers that it is shown, a problem at a time.
class Ranking {
 public:
  void add_problem(std::span<const SampleSummary> summaries);

  // The most reliable first, and among equals the one that needs the fewest evaluations.
  std::vector<Standing> standings() const;

 private:
  struct Tally {
    Standing totals;
    double sum_of_shares = 0;
    PerMeasure<std::vector<double>> ratios;
  };

  std::map<std::size_t, Tally> tallies_;
};

}  // namespace secant::reports
