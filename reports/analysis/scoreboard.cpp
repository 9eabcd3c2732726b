#include <secant/reports/analysis/scoreboard.hpp>

#include <cmath>

namespace secant::reports {

double Score::shifted_geometric_mean(Measure measure) const {
  return solvable_problems > 0
             ? std::max(0.0, std::exp(shifted_logs[measure] / solvable_problems) - geometric_shift(measure))
             : not_measured;
}

void Scoreboard::add_problem(std::span<const Sample> samples, std::span<const SampleSummary> summaries,
                             std::span<const ObservedOrder> orders, const SameValue& same) {
  std::optional<Cost> penalty;
  for (const Sample& sample : samples) {
    for (const RunResult& run : sample.runs) {
      for (const Measure measure :
           run.status == Status::converged ? std::span(measures).subspan(0) : std::span<const Measure>()) {
        penalty = penalty.value_or(Cost());
        (*penalty)[measure] = std::max((*penalty)[measure], 10 * std::max(run.spent[measure], resolution(measure)));
      }
    }
  }
  for (std::size_t k = 0; k < samples.size(); ++k) {
    Score& score = scores_[samples[k].solver];
    const double weight = 1 / static_cast<double>(samples[k].runs.size());
    ++score.problems;
    score.solvable_problems += penalty ? 1 : 0;
    ++score.orders.at(static_cast<std::size_t>(orders[k].order));
    for (const RunResult& run : samples[k].runs) {
      score.best_value_shares += same.is_best(run) ? weight : 0;
      score.solver_seconds += run.solver_seconds;
      score.seconds += run.spent[Measure::seconds];
      score.iterations += run.spent[Measure::iterations];
      for (const Measure measure : measures) {
        score.shifted_logs[measure] +=
            penalty ? weight * std::log(std::min(run.cost_to_converge(measure), (*penalty)[measure]) +
                                        geometric_shift(measure))
                    : 0;
      }
    }
    for (const Measure measure : measures) {
      score.medians[measure].solver = samples[k].solver;
      score.medians[measure].costs.emplace_back(problems_, summaries[k].cost[measure].median);
    }
  }
  ++problems_;
}

}  // namespace secant::reports
