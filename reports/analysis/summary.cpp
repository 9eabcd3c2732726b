#include <secant/reports/analysis/summary.hpp>

#include <cmath>

namespace secant::reports {

SampleSummary summarise(const Sample& sample) {
  SampleSummary summary;
  summary.solver = sample.solver;
  summary.runs = sample.runs.size();
  std::vector<double> values;
  for (const RunResult& run : sample.runs) {
    ++(run.status == Status::converged ? summary.converged : summary.failures[run.status]);
    values.push_back(run.f);
  }
  summary.median_f = quartiles(values).median;
  for (const Measure measure : measures) {
    std::transform(sample.runs.begin(), sample.runs.end(), values.begin(),
                   [&](const RunResult& run) { return run.cost_to_converge(measure); });
    summary.cost[measure] = quartiles(values);
  }
  return summary;
}

void Ranking::add_problem(std::span<const SampleSummary> summaries) {
  Cost best{{never, never, never}};
  for (const SampleSummary& summary : summaries) {
    for (const Measure measure : measures) {
      best[measure] = std::min(best[measure], summary.cost[measure].median);
    }
  }
  for (const SampleSummary& summary : summaries) {
    Tally& tally = tallies_[summary.solver];
    ++tally.totals.problems;
    tally.totals.runs += summary.runs;
    tally.totals.converged += summary.converged;
    tally.sum_of_shares += static_cast<double>(summary.converged) / static_cast<double>(summary.runs);
    for (const Measure measure : measures) {
      if (std::isfinite(best[measure])) {
        tally.ratios[measure].push_back(cost_ratio(summary.cost[measure].median, best[measure], measure));
      }
    }
  }
}

std::vector<Standing> Ranking::standings() const {
  std::vector<Standing> all;
  for (auto [solver, tally] : tallies_) {
    Standing& standing = all.emplace_back(tally.totals);
    standing.solver = solver;
    standing.converged_share = tally.sum_of_shares / static_cast<double>(standing.problems);
    for (const Measure measure : measures) {
      standing.relative_cost[measure] = quartiles(tally.ratios[measure]);
    }
  }
  // Shares are rounded, so that equal ones tie in whatever order they were summed.
  const auto key = [](const Standing& standing) {
    return std::pair(-std::round(standing.converged_share * 1e9), standing.relative_cost[Measure::evaluations].median);
  };
  std::stable_sort(all.begin(), all.end(), [&](const Standing& a, const Standing& b) { return key(a) < key(b); });
  return all;
}

}  // namespace secant::reports
