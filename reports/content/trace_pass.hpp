#pragma once

#include <secant/reports/analysis/order.hpp>
#include <secant/reports/analysis/targets.hpp>
#include <secant/reports/content/study.hpp>
#include <secant/reports/model/document.hpp>

namespace secant::reports {

// The data profiles and the distribution over targets, which grow a problem at a time.
class TargetFigures {
 public:
  explicit TargetFigures(const Study& study) : study_(study), by_solver_(study.solvers().size()) {}

  // `own` are the hits of the targets below this start's lowest value, and `best` those above the problem's best.
  void add_run(std::size_t solver, const Hits& own, const Hits& best, double n, double weight);
  Section section() const;

 private:
  static constexpr std::array<std::size_t, 4> shown_taus = {0, 2, 4, 6};

  const Study& study_;
  std::vector<std::array<Distribution, shown_taus.size() + 1>> by_solver_;  // The last is over all targets.
};

// All that a problem's traces say. The lists run in parallel with the samples.
struct TraceFindings {
  std::vector<FigureGroup> convergence;  // Empty if no iterations are stored.
  std::optional<FigureGroup> worst_runs;
  std::vector<ObservedOrder> orders;
  std::vector<ExpectedCost> expected;
};

// Reads each trace once, and holds one at a time.
TraceFindings read_traces(Study& study, std::size_t problem, std::span<const Sample> samples,
                          const Reference& reference, TargetFigures& targets);

// From the cheapest success to the failure with the highest f.
std::vector<const RunResult*> best_to_worst(const Sample& sample);

}  // namespace secant::reports
