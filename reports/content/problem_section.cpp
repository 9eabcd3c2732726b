#include <secant/reports/content/problem_section.hpp>

#include <secant/reports/content/summary_tables.hpp>
#include <secant/reports/content/wording.hpp>

#include <fmt/format.h>

#include <numeric>

namespace secant::reports {
namespace {

// Up to this many solver-problem pairs, a problem shows everything.
constexpr std::size_t small_study = 2000;

Cell order_cell(const ObservedOrder& observed) {
  constexpr std::array names = {"too few points", "linear", "superlinear", "quadratic"};
  const std::string rate =
      std::isfinite(observed.rate) ? fmt::format(" ({:.{}f})", observed.rate, observed.rate > 0.99 ? 5 : 3) : "";
  return {names.at(static_cast<std::size_t>(observed.order)) + rate};
}

Table results_table(const Study& study, const ProblemResults& results) {
  Table table = problem_table(study, results.summaries);
  table.notes.emplace_back(
      "Converged means stationary; Best counts the runs that reached the best known value, and Saddles those that "
      "converged to no minimum. Order is the commonest, with its rate if linear.");
  table.columns.insert(table.columns.begin() + 2, {{"Best"}, {"Saddles"}});
  table.columns.insert(table.columns.end() - 1, {"Order", Align::left});
  for (std::size_t k = 0; k < table.rows.size(); ++k) {
    const auto count = [&](const auto& holds) {
      return count_cell(
          static_cast<double>(std::count_if(results.samples[k].runs.begin(), results.samples[k].runs.end(), holds)));
    };
    std::vector<Cell>& cells = table.rows[k].cells;
    cells.insert(cells.begin() + 2, {count([&](const RunResult& run) { return results.same.is_best(run); }),
                                     count([](const RunResult& run) { return run.point_kind > PointKind::minimum; })});
    cells.insert(cells.end() - 1, order_cell(results.traces.orders[k]));
  }
  return table;
}

FigureGroup spread_figures(const Study& study, std::span<const Sample> samples) {
  FigureGroup group{"Spread of cost",
                    "Further left is cheaper, and steeper is more predictable. A curve is the share of starts from "
                    "which the solver converged within a cost."};
  for (const Measure measure : measures) {
    Figure& figure = group.views.emplace_back(Figure{measure_name(measure),
                                                     {measure_with_unit(measure), Scale::logarithmic},
                                                     {"Share of starts", Scale::linear, 0, 1},
                                                     Mark::steps});
    for (const Sample& sample : samples) {
      Distribution costs;
      for (const RunResult& run : sample.runs) {
        costs.add(run.cost_to_converge(measure), 1);
      }
      add_steps(
          figure.series.emplace_back(Series{study.solver_label(sample.solver), study.solver_style(sample.solver)}),
          costs.steps(resolution(measure)), study.size() > 200 ? 0.1 : 0.005);
    }
    extend_steps(figure);
  }
  return group;
}

Table minima_table(const Study& study, const ProblemResults& results) {
  constexpr std::size_t most = 20;
  const std::vector<Level> levels = levels_reached(results.samples, results.same);
  Table table{"Stationary values reached",
              {fmt::format("The runs that converged ended at {}{}.", count_of(levels.size(), "distinct value"),
                           levels.size() > most ? "; these are the lowest" : "")},
              {{"f"}, {"Runs"}, {"Kind", Align::left}, {"Reached by", Align::left}}};
  for (const Level& level : std::span(levels).first(std::min(levels.size(), most))) {
    std::vector<std::string> solvers;
    for (const auto& [solver, runs] : level.runs_by_solver) {
      solvers.push_back(fmt::format("{} ({})", study.solver_label(solver), runs));
    }
    const std::string kind = level.saddles == level.runs ? "saddle or maximum"
                             : level.saddles > 0         ? fmt::format("saddle or maximum in {} runs", level.saddles)
                             : level.minima > 0          ? "minimum"
                                                         : "not tested";
    table.rows.push_back(
        {{real_cell(level.f),
          count_cell(static_cast<double>(level.runs)),
          {kind},
          {solvers.size() > 8 ? count_of(solvers.size(), "solver") : fmt::format("{}", fmt::join(solvers, ", "))}}});
  }
  return table;
}

Table expected_cost_table(const Study& study, const ProblemResults& results) {
  constexpr std::array<std::size_t, 4> shown = {1, 3, 5, 7};
  Table table{"Expected running time",
              {"Evaluations to reach f* + τ (f0 − f*) when failed runs are restarted: all that was spent, over the "
               "number of runs that got there. The quartiles are those of the evaluations to converge."},
              {{"Solver", Align::left}, {"Lower quartile"}, {"Upper quartile"}}};
  for (const std::size_t tau : shown) {
    table.columns.push_back({fmt::format("τ = 1e-{}", tau + 1)});
  }
  for (std::size_t k = 0; k < results.samples.size(); ++k) {
    const std::size_t solver = results.samples[k].solver;
    const Quartiles& cost = results.summaries[k].cost[Measure::evaluations];
    Row& row = table.rows.emplace_back(Row{
        {{study.solver_label(solver)}, count_cell(cost.lower), count_cell(cost.upper)}, study.solver_style(solver)});
    for (const std::size_t tau : shown) {
      row.cells.push_back(count_cell(results.traces.expected[k].at(tau)));
    }
  }
  return table;
}

Table paired_table(const Study& study, const ProblemResults& results) {
  Ranking ranking;
  ranking.add_problem(results.summaries);
  std::vector<UnitCosts> best_first;
  for (const Standing& standing : ranking.standings()) {
    best_first.push_back(
        costs_by_start(*std::find_if(results.samples.begin(), results.samples.end(),
                                     [&](const Sample& sample) { return sample.solver == standing.solver; }),
                       Measure::evaluations));
  }
  return comparison_table(study, compare_all(best_first, 1, Measure::evaluations), Measure::evaluations, "start");
}

Table single_runs_table(const Study& study, const ProblemResults& results) {
  const bool is_small = study.size() <= small_study;
  Table table{"Single runs",
              {is_small ? "Each solver's best, median and worst run; the command repeats it."
                        : "Each solver's worst run; the command repeats it."},
              {{"Solver", Align::left},
               {"Run", Align::left},
               {"Start"},
               {"Status", Align::left},
               {"f"},
               {"Evaluations"},
               {"Command", Align::code}}};
  for (const Sample& sample : results.samples) {
    const std::vector<const RunResult*> runs = best_to_worst(sample);
    std::map<std::size_t, const char*> picks = {{runs.size() - 1, runs.size() > 1 ? "worst" : "only"}};
    if (is_small) {
      picks.insert({{0, "best"}, {runs.size() / 2, "median"}});
    }
    for (const auto& [rank, name] : picks) {
      const RunResult& run = *runs[rank];
      const std::string mark = run.point_kind > PointKind::minimum ? fmt::format(" ({})", name_of(run.point_kind)) : "";
      table.rows.push_back({{{study.solver_label(sample.solver)},
                             {name},
                             count_cell(static_cast<double>(run.start)),
                             {std::string(name_of(run.status)) + mark},
                             real_cell(run.f),
                             count_cell(run.spent[Measure::evaluations]),
                             {study.command_for(results.problem, sample.solver, run.start)}},
                            study.solver_style(sample.solver)});
    }
  }
  return table;
}

}  // namespace

Table comparison_table(const Study& study, std::span<const Comparison> comparisons, Measure measure,
                       const std::string& unit) {
  Table table{
      fmt::format("{}, paired by {}", measure_name(measure), unit),
      {"The ratio is the geometric mean of the solver's cost over the other's where both converged, with a 95% "
       "bootstrap interval. p is from "
       "Wilcoxon's signed-rank test, in which a failure is the largest loss, with Holm's correction over all pairs."},
      {{"Solver", Align::left},
       {"Against", Align::left},
       {"Cheaper"},
       {"Dearer"},
       {"Ratio"},
       {"From"},
       {"To"},
       {"p"},
       {"Verdict", Align::left}}};
  for (const Comparison& comparison : comparisons) {
    const PairedCosts& costs = comparison.costs;
    const Interval interval = costs.ratio_interval().value_or(Interval{not_measured, not_measured});
    const char* verdict = comparison.adjusted_p >= 0.05      ? "within noise"
                          : costs.dearer() > costs.cheaper() ? "dearer"
                                                             : "cheaper";
    table.rows.push_back({{{study.solver_label(comparison.solver)},
                           {study.solver_label(comparison.against)},
                           count_cell(static_cast<double>(costs.cheaper())),
                           count_cell(static_cast<double>(costs.dearer())),
                           ratio_cell(costs.ratio().value_or(not_measured)),
                           ratio_cell(interval.low),
                           ratio_cell(interval.high),
                           {fmt::format("{:.2g}", comparison.adjusted_p), comparison.adjusted_p},
                           {verdict}},
                          study.solver_style(comparison.solver)});
  }
  return table;
}

Section problem_section(const Study& study, const std::string& label, const Variant& variant, ProblemResults results,
                        std::vector<FigureGroup> parameter_figures) {
  const auto n = static_cast<std::size_t>(study.problems()[results.problem].n);
  const bool has_starts = std::any_of(results.samples.begin(), results.samples.end(),
                                      [](const Sample& sample) { return sample.runs.size() > 1; });
  const bool is_small = study.size() <= small_study;
  Section section{label,
                  {Paragraph{(n > 0 ? count_of(n, "variable") : "Its set-up failed") +
                             (variant.settings.empty() ? "" : " · ") + settings_text(variant)}}};
  if (is_small) {
    section.blocks.emplace_back(results_table(study, results));
  } else {
    section.subsections.push_back({"Results by solver", {results_table(study, results)}, {}, true});
  }
  std::move(results.traces.convergence.begin(), results.traces.convergence.end(), std::back_inserter(section.blocks));
  if (results.traces.convergence.empty()) {
    section.blocks.emplace_back(
        Paragraph{"No iterations are stored for this problem, so there are no convergence curves."});
  }

  Section details{
      "Minima, spread and statistics", {minima_table(study, results), expected_cost_table(study, results)}, {}, true};
  if (has_starts && results.samples.size() > 1) {
    details.blocks.emplace_back(paired_table(study, results));
  }
  if (has_starts && is_small) {
    details.blocks.emplace_back(spread_figures(study, results.samples));
  }
  std::move(parameter_figures.begin(), is_small ? parameter_figures.end() : parameter_figures.begin(),
            std::back_inserter(details.blocks));
  Section runs{"Single runs", {single_runs_table(study, results)}, {}, true};
  if (results.traces.worst_runs) {
    runs.blocks.emplace_back(std::move(*results.traces.worst_runs));
  }
  section.subsections.push_back(std::move(details));
  section.subsections.push_back(std::move(runs));
  return section;
}

}  // namespace secant::reports
