#include <secant/reports/content/summary_tables.hpp>

#include <secant/reports/content/wording.hpp>

#include <fmt/format.h>

namespace secant::reports {
namespace {

Cell converged_cell(std::size_t converged, std::size_t runs) {
  return {fmt::format("{}/{}", converged, runs), static_cast<double>(converged)};
}

Cell failures_cell(const SampleSummary& summary) {
  std::string text;
  for (const auto& [status, count] : summary.failures) {
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", count, name_of(status));
  }
  return {text};
}

}  // namespace

Table ranking_table(const Study& study, std::span<const Standing> standings) {
  Table table{"Solvers across all problems",
              {"Each problem weighs the same. The most reliable solver is first; ties go to fewer evaluations.",
               "A cost is the solver's median over the best solver's; the median across problems is shown.",
               "A run that did not converge costs ∞.", study.charges_text()},
              {{"Solver", Align::left}, {"Problems"}, {"Converged"}, {"Share"}}};
  for (const Measure measure : measures) {
    table.columns.push_back({measure_name(measure)});
  }
  for (const Standing& standing : standings) {
    Row row{{{study.solver_label(standing.solver)},
             count_cell(static_cast<double>(standing.problems)),
             converged_cell(standing.converged, standing.runs),
             share_cell(standing.converged_share)},
            study.solver_style(standing.solver)};
    for (const Measure measure : measures) {
      row.cells.push_back(ratio_cell(standing.relative_cost[measure].median));
    }
    table.rows.push_back(std::move(row));
  }
  return table;
}

Table problem_table(const Study& study, std::span<const SampleSummary> summaries) {
  Table table{"Results by solver",
              {"Medians across starts. A run that did not converge costs ∞."},
              {{"Solver", Align::left}, {"Converged"}}};
  for (const Measure measure : measures) {
    table.columns.push_back({measure_name(measure)});
  }
  table.columns.insert(table.columns.end(), {{"Final f"}, {"Failures", Align::left}});
  for (const SampleSummary& summary : summaries) {
    Row row{{{study.solver_label(summary.solver)}, converged_cell(summary.converged, summary.runs)},
            study.solver_style(summary.solver)};
    for (const Measure measure : measures) {
      const double median = summary.cost[measure].median;
      row.cells.push_back(cost_cell(median, measure));
    }
    row.cells.push_back(real_cell(summary.median_f == never ? not_measured : summary.median_f));
    row.cells.push_back(failures_cell(summary));
    table.rows.push_back(std::move(row));
  }
  return table;
}

}  // namespace secant::reports
