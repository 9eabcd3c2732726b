#include <secant/reports/content/parameter_effects.hpp>

#include <secant/reports/content/wording.hpp>

#include <fmt/format.h>

namespace secant::reports {
namespace {

bool is_all_numbers(const Sweep& sweep) {
  return std::all_of(sweep.members.begin(), sweep.members.end(),
                     [](const auto& member) { return member.first.number.has_value(); });
}

// Puts ticks at the values if they are few, and takes a logarithmic axis if they allow one.
void fit_axis_to_values(Figure& figure) {
  std::set<double> values;
  std::erase_if(figure.series, [](const Series& series) { return series.x.empty(); });
  for (const Series& series : figure.series) {
    values.insert(series.x.begin(), series.x.end());
  }
  if (values.size() <= 10) {
    figure.x.ticks.assign(values.begin(), values.end());
  }
  figure.x.scale = !values.empty() && *values.begin() > 0 ? Scale::logarithmic : Scale::linear;
}

}  // namespace

SolverParameter::SolverParameter(const Study& study, std::string name)
    : study_(study),
      name_(std::move(name)),
      title_(name_ == "memory" ? "memory size" : name_),
      sweeps_(sweeps_of(study.solvers(), name_)),
      rankings_(sweeps_.size()),
      is_numeric_(std::all_of(sweeps_.begin(), sweeps_.end(), is_all_numbers)) {}

FigureGroup SolverParameter::figures(const CostsBySolver& costs, const std::string& title,
                                     const std::string& how_to_read, bool is_relative) const {
  FigureGroup group{title, how_to_read};
  for (const Measure measure : measures) {
    Figure& figure = group.views.emplace_back(Figure{
        measure_name(measure),
        {title_},
        {is_relative ? measure_name(measure) + " over the best value's" : measure_with_unit(measure) + " to converge"},
        Mark::line_and_points});
    // The style of one of its members, so that it is not mistaken for another method, and in a new colour if there is
    // one.
    std::set<std::string_view> colours;
    for (const Sweep& sweep : sweeps_) {
      const auto fresh = std::find_if(sweep.members.begin(), sweep.members.end(), [&](const auto& member) {
        return colours.insert(study_.solver_style(member.second).colour).second;
      });
      Series& series = figure.series.emplace_back(
          Series{sweep.label, study_.solver_style((fresh != sweep.members.end() ? *fresh : sweep.members[0]).second)});
      for (const auto& [value, solver] : sweep.members) {
        if (const auto found = costs.find(solver); found != costs.end()) {
          add_point(series, value.number.value_or(0), found->second[measure]);
        }
      }
    }
    fit_axis_to_values(figure);
  }
  return group;
}

std::optional<FigureGroup> SolverParameter::add_problem(std::span<const SampleSummary> summaries) {
  CostsBySolver costs;
  for (std::size_t k = 0; k < sweeps_.size(); ++k) {
    std::vector<SampleSummary> members;
    for (const auto& member : sweeps_[k].members) {
      std::copy_if(summaries.begin(), summaries.end(), std::back_inserter(members),
                   [&](const SampleSummary& summary) { return summary.solver == member.second; });
    }
    // A lone value would be its own best.
    if (members.size() > 1) {
      rankings_[k].add_problem(members);
      for (const SampleSummary& member : members) {
        costs[member.solver] = member.cost;
      }
    }
  }
  if (costs.empty() || !is_numeric_) {
    return std::nullopt;
  }
  return figures(costs, "Cost by " + title_,
                 "Lower is better. Points are medians across starts and bands span the quartiles. A value has no point "
                 "if half its runs or more failed.",
                 false);
}

Section SolverParameter::section() const {
  const std::string method =
      "On each problem, the median cost of a value is divided by that of the same method's best value. ";
  Table table{"Cost by " + title_,
              {method + "The median of these ratios across problems is shown."},
              {{"Solver", Align::left}, {title_, Align::left}, {"Converged"}}};
  for (const Measure measure : measures) {
    table.columns.push_back({measure_name(measure)});
  }
  CostsBySolver costs;
  for (std::size_t k = 0; k < sweeps_.size(); ++k) {
    for (const Standing& standing : rankings_[k].standings()) {
      costs[standing.solver] = standing.relative_cost;
      Row& row = table.rows.emplace_back(Row{{{sweeps_[k].label},
                                              {study_.solvers()[standing.solver].settings.at(name_).text},
                                              share_cell(standing.converged_share)}});
      for (const Measure measure : measures) {
        row.cells.push_back(ratio_cell(standing.relative_cost[measure].median));
      }
    }
  }
  Section section{"Effect of " + title_};
  if (!costs.empty() && is_numeric_) {
    section.blocks.emplace_back(
        figures(costs, "Cost by " + title_ + ", across problems",
                "Lower is better. " + method +
                    "Points are the medians of these ratios across problems and bands span their quartiles. A value "
                    "has no point if it fails on half the problems or more.",
                true));
  }
  if (!costs.empty()) {
    section.blocks.emplace_back(std::move(table));
  }
  return section;
}

std::vector<std::string> SolverParameter::findings() const {
  std::vector<std::string> sentences;
  for (std::size_t k = 0; k < std::min<std::size_t>(sweeps_.size(), 3); ++k) {
    const std::vector<Standing> standings = rankings_[k].standings();
    const auto best = [&](Measure measure) {
      const auto cheapest =
          std::min_element(standings.begin(), standings.end(), [&](const Standing& a, const Standing& b) {
            return a.relative_cost[measure].median < b.relative_cost[measure].median;
          });
      return study_.solvers()[cheapest->solver].settings.at(name_).text;
    };
    if (!standings.empty() && std::isfinite(standings[0].relative_cost[Measure::evaluations].median)) {
      sentences.push_back(fmt::format("For {}, the best {} is {} in evaluations and {} in time.", sweeps_[k].label,
                                      title_, best(Measure::evaluations), best(Measure::seconds)));
    }
  }
  return sentences;
}

void ProblemParameters::add_problem(std::size_t problem, std::span<const Sample> samples,
                                    std::span<const SampleSummary> summaries) {
  for (std::size_t k = 0; k < samples.size(); ++k) {
    summaries_[problem][samples[k].solver] = summaries[k].cost;
    std::vector<double> paces;
    for (const RunResult& run : samples[k].runs) {
      if (run.spent[Measure::iterations] > 0 && run.solver_seconds > 0 && !is_fault(run.status)) {
        paces.push_back(run.solver_seconds / run.spent[Measure::iterations]);
      }
    }
    if (!paces.empty()) {
      paces_[problem][samples[k].solver] = quartiles(paces).median;
    }
  }
}

Section ProblemParameters::section() const {
  constexpr std::size_t most_figures = 8;
  const std::vector<Variant> variants = study_.problem_variants();
  Section section{"Effect of the problems' parameters"};
  std::size_t passed_over = 0;
  for (const std::string& name : varied_parameters(variants)) {
    for (const Sweep& sweep : sweeps_of(variants, name)) {
      if (!is_all_numbers(sweep) || section.blocks.size() == most_figures) {
        ++passed_over;
        continue;
      }
      FigureGroup group{fmt::format("Cost by {} on {}", name, sweep.label),
                        "Lower is better. Points are medians across starts and bands span the quartiles. There is no "
                        "point where half the runs or more failed."};
      for (const Measure measure : measures) {
        Figure& figure =
            group.views.emplace_back(Figure{measure_name(measure),
                                            {name},
                                            {measure_with_unit(measure) + " to converge", Scale::logarithmic},
                                            Mark::line_and_points});
        for (std::size_t solver = 0; solver < study_.solvers().size(); ++solver) {
          Series& series = figure.series.emplace_back(Series{study_.solver_label(solver), study_.solver_style(solver)});
          for (const auto& [value, problem] : sweep.members) {
            if (const auto found = summaries_[problem].find(solver); found != summaries_[problem].end()) {
              add_point(series, value.number.value_or(0), found->second[measure]);
            }
          }
        }
        fit_axis_to_values(figure);
      }
      section.blocks.emplace_back(std::move(group));
    }
  }
  if (passed_over > 0 && !section.blocks.empty()) {
    section.blocks.emplace_back(Paragraph{fmt::format(
        "Not drawn: {} more, whose problems have their own sections. A filter brings others up.", passed_over)});
  }
  return section;
}

std::map<double, double> ProblemParameters::paces_by_size(std::size_t solver) const {
  std::map<double, std::vector<double>> all;
  for (std::size_t problem = 0; problem < paces_.size(); ++problem) {
    if (const auto found = paces_[problem].find(solver); found != paces_[problem].end()) {
      all[static_cast<double>(study_.problems()[problem].n)].push_back(found->second);
    }
  }
  std::map<double, double> medians;
  for (auto& [n, paces] : all) {
    medians[n] = quartiles(paces).median;
  }
  return medians;
}

double ProblemParameters::growth_power(std::size_t solver) const {
  const std::map<double, double> paces = paces_by_size(solver);
  // Sizes that are close would give mostly noise.
  const auto lower = paces.empty() ? paces.begin() : paces.upper_bound(paces.rbegin()->first / 2);
  if (lower == paces.begin()) {
    return not_measured;
  }
  return std::log(paces.rbegin()->second / std::prev(lower)->second) /
         std::log(paces.rbegin()->first / std::prev(lower)->first);
}

std::optional<FigureGroup> ProblemParameters::growth_figure() const {
  Figure figure{"Time", {"Variables n"}, {"Solver's time an iteration (s)", Scale::logarithmic}, Mark::line_and_points};
  bool has_line = false;
  for (std::size_t solver = 0; solver < study_.solvers().size(); ++solver) {
    Series& series = figure.series.emplace_back(Series{study_.solver_label(solver), study_.solver_style(solver)});
    for (const auto& [n, pace] : paces_by_size(solver)) {
      series.x.push_back(n);
      series.y.push_back(pace);
    }
    has_line = has_line || series.x.size() > 1;
  }
  fit_axis_to_values(figure);
  if (!has_line) {
    return std::nullopt;
  }
  return FigureGroup{"Time an iteration against n",
                     "The slope is the power of n at which an iteration's cost grows. Time in the problem is left out. "
                     "Each point is the median over the problems of that size.",
                     {figure}};
}

}  // namespace secant::reports
