#include <secant/reports/content/overview.hpp>

#include <secant/reports/content/wording.hpp>

#include <fmt/format.h>

namespace secant::reports {
namespace {

// "a, b and c", cut short after a few.
std::string listed(std::vector<std::string> names) {
  constexpr std::size_t most = 4;
  if (const std::size_t count = names.size(); count > most) {
    names.resize(most);
    names.back() = count_of(count - most + 1, "other");
  }
  const std::string last = names.back();
  names.pop_back();
  return names.empty() ? last : fmt::format("{} and {}", fmt::join(names, ", "), last);
}

}  // namespace

Overview::Overview(Study& study)
    : study_(study), scores_(study.solvers().size()), profile_(study), targets_(study), problem_parameters_(study) {
  for (const std::string& name : varied_parameters(study.solvers())) {
    parameters_.emplace(name == "memory" ? parameters_.begin() : parameters_.end(), study, name);
  }
}

void Overview::note_failure(std::size_t problem, std::size_t solver, const store::Run& run) {
  constexpr std::size_t most_messages = 300;
  if (run.outcome.status == Status::converged) {
    return;
  }
  std::tuple key(run.outcome.status, solver, run.outcome.message.substr(0, 1000));
  if (failures_.size() >= most_messages && !failures_.contains(key)) {
    std::get<std::string>(key) = run.outcome.message.empty() ? "" : "(other messages)";
  }
  Failures& group = failures_[key];
  group.problems.insert(problem);
  if (++group.runs == 1) {
    group.command = study_.command_for(problem, solver, run.start);
  }
}

std::optional<Section> Overview::add_problem(std::size_t problem, const std::string& label, const Variant& variant) {
  std::vector<Sample> samples =
      study_.samples(problem, [&](std::size_t solver, const store::Run& run) { note_failure(problem, solver, run); });
  if (samples.empty()) {
    return std::nullopt;
  }
  std::vector<SampleSummary> summaries(samples.size());
  std::transform(samples.begin(), samples.end(), summaries.begin(), summarise);
  const Reference reference = reference_value(samples, study_.problems()[problem].minimum);
  ProblemResults results{
      problem, samples, summaries, {samples, reference.f}, read_traces(study_, problem, samples, reference, targets_)};
  ranking_.add_problem(summaries);
  scores_.add_problem(samples, summaries, results.traces.orders, results.same);
  profile_.add_problem(samples);
  problem_parameters_.add_problem(problem, samples, summaries);
  std::vector<FigureGroup> figures;
  for (SolverParameter& parameter : parameters_) {
    if (auto group = parameter.add_problem(summaries)) {
      figures.push_back(std::move(*group));
    }
  }
  Section section = problem_section(study_, label, variant, std::move(results), std::move(figures));
  only_samples_ = ++problem_count_ == 1 ? std::move(samples) : std::vector<Sample>();
  return section;
}

std::vector<Comparison> Overview::comparisons(std::span<const Standing> standings, Measure measure) const {
  std::vector<std::size_t> order;
  std::transform(standings.begin(), standings.end(), std::back_inserter(order),
                 [](const Standing& standing) { return standing.solver; });
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    const auto mean = [&](std::size_t solver) {
      return scores_[solver].solvable_problems > 0 ? scores_[solver].shifted_geometric_mean(measure) : never;
    };
    return mean(a) < mean(b);
  });
  std::vector<UnitCosts> cheapest_first;
  for (const std::size_t solver : order) {
    const auto sample = std::find_if(only_samples_.begin(), only_samples_.end(),
                                     [&](const Sample& each) { return each.solver == solver; });
    cheapest_first.push_back(has_one_problem() ? costs_by_start(*sample, measure) : scores_[solver].medians[measure]);
  }
  return compare_all(cheapest_first, order.size() <= 5 ? order.size() : 1, measure);
}

std::vector<std::string> Overview::findings(std::span<const Standing> standings,
                                            std::span<const Comparison> compared) const {
  std::vector<std::string> reliable;
  for (const Standing& standing : standings) {
    if (standing.converged_share >= standings[0].converged_share - 1e-9) {
      reliable.push_back(study_.solver_label(standing.solver));
    }
  }
  const std::string share = share_cell(standings[0].converged_share).text;
  if (standings.size() == 1) {
    return {fmt::format("{} converged in {} of its runs. There is no other solver to compare it with.", reliable[0],
                        share)};
  }
  std::vector<std::string> sentences = {
      reliable.size() == standings.size()
          ? fmt::format("All solvers are equally reliable: each converged in {} of its runs.", share)
          : fmt::format("Most reliable: {}, with {} of runs converged.", listed(reliable), share)};
  const std::size_t cheapest = compared[0].against;
  const std::size_t fastest = comparisons(standings, Measure::seconds)[0].against;
  const auto mean = [&](std::size_t solver, Measure measure) {
    return cost_cell(scores_[solver].shifted_geometric_mean(measure), measure).text;
  };
  sentences.push_back(fmt::format("Cheapest: {} in evaluations (typically {}), and {} in time ({}).",
                                  study_.solver_label(cheapest), mean(cheapest, Measure::evaluations),
                                  study_.solver_label(fastest), mean(fastest, Measure::seconds)));
  // Stopping at the first stationary point, saddles included, is an easy way to be cheap.
  const auto best_share = [&](std::size_t solver) {
    return scores_[solver].best_value_shares / std::max(1.0, scores_[solver].problems);
  };
  std::size_t surest = cheapest;
  for (const Standing& standing : standings) {
    surest = best_share(standing.solver) > best_share(surest) ? standing.solver : surest;
  }
  if (best_share(surest) > best_share(cheapest) + 0.1) {
    sentences.push_back(fmt::format("But {} reached the best known value in only {} of its runs, and {} in {}.",
                                    study_.solver_label(cheapest), share_cell(best_share(cheapest)).text,
                                    study_.solver_label(surest), share_cell(best_share(surest)).text));
  }
  if (!parameters_.empty() && parameters_.front().name() == "memory") {
    const std::vector<std::string> sizes = parameters_.front().findings();
    sentences.insert(sentences.end(), sizes.begin(), sizes.end());
  }
  std::vector<std::string> close;
  for (const Comparison& comparison : compared.first(standings.size() - 1)) {
    if (comparison.adjusted_p >= 0.05) {
      close.push_back(study_.solver_label(comparison.solver));
    }
  }
  const std::size_t units = compared[0].costs.count();
  const std::string over = count_of(units, has_one_problem() ? "start" : "problem");
  sentences.push_back(close.empty() ? fmt::format("Over {}, every difference from {} in evaluations is beyond noise.",
                                                  over, study_.solver_label(cheapest))
                      : units < 6
                          ? fmt::format("With only {}, no difference can be told from noise{}.", over,
                                        has_one_problem()
                                            ? ""
                                            : " in general; each problem's section tests it over that problem's starts")
                          : fmt::format("Over {}, the difference in evaluations between {} and {} is within noise.",
                                        over, study_.solver_label(cheapest), listed(close)));
  return sentences;
}

Table Overview::scores_table(std::span<const Standing> standings) const {
  Table table{"Ranking",
              {fmt::format("Each problem weighs the same. Solved is the share of runs that converged, with its 95% "
                           "Wilson interval over {}; Best is the share "
                           "that reached the best known value; Wins is the share of instances with the fewest "
                           "evaluations. Costs are geometric means, shifted by "
                           "10 (10 µs for time), in which a failure costs ten times the problem's dearest success.",
                           has_one_problem() ? "starts" : "problems"),
               study_.charges_text()},
              {{"Solver", Align::left}, {"Solved"}, {"From"}, {"To"}, {"Best"}, {"Wins"}}};
  for (const Measure measure : measures) {
    table.columns.push_back({measure_name(measure)});
  }
  for (const Standing& standing : standings) {
    const Score& score = scores_[standing.solver];
    const Interval interval = wilson_interval(
        standing.converged_share, static_cast<double>(has_one_problem() ? standing.runs : standing.problems));
    Row& row =
        table.rows.emplace_back(Row{{{study_.solver_label(standing.solver)},
                                     share_cell(standing.converged_share),
                                     share_cell(interval.low),
                                     share_cell(interval.high),
                                     share_cell(std::round(1e9 * score.best_value_shares / score.problems) / 1e9),
                                     share_cell(profile_.wins(standing.solver))},
                                    study_.solver_style(standing.solver)});
    for (const Measure measure : measures) {
      row.cells.push_back(cost_cell(score.shifted_geometric_mean(measure), measure));
    }
  }
  return table;
}

Section Overview::time_section(std::span<const Standing> standings) const {
  Table table{"Where the time goes, and orders of convergence",
              {"Times are summed over all runs. Power is the p in n^p at which the solver's own time an iteration "
               "grows at the largest sizes. The last four "
               "columns count the problems on which that order of convergence was the commonest."},
              {{"Solver", Align::left},
               {"In solver"},
               {"In problem"},
               {"Solver's share"},
               {"Power"},
               {"Quadratic"},
               {"Superlinear"},
               {"Linear"},
               {"Too few points"}}};
  for (const Standing& standing : standings) {
    const Score& score = scores_[standing.solver];
    Row& row = table.rows.emplace_back(
        Row{{{study_.solver_label(standing.solver)},
             seconds_cell(score.solver_seconds),
             seconds_cell(std::max(0.0, score.seconds - score.solver_seconds)),
             share_cell(score.solver_seconds / score.seconds),
             real_cell(std::round(10 * problem_parameters_.growth_power(standing.solver)) / 10)},
            study_.solver_style(standing.solver)});
    std::transform(score.orders.rbegin(), score.orders.rend(), std::back_inserter(row.cells), count_cell);
  }
  Section section{"Time and order", {std::move(table)}};
  if (auto figure = problem_parameters_.growth_figure()) {
    section.blocks.emplace_back(std::move(*figure));
  }
  return section;
}

std::vector<Section> Overview::sections() const {
  std::vector<Standing> ranked = standings();
  if (ranked.empty()) {
    return {{"Findings", {Paragraph{"No runs are stored."}}}};
  }
  const auto key = [&](const Standing& standing) {
    const Score& score = scores_[standing.solver];
    return std::pair(-std::round(standing.converged_share * 1e9),
                     score.solvable_problems > 0 ? score.shifted_geometric_mean(Measure::evaluations) : never);
  };
  std::stable_sort(ranked.begin(), ranked.end(), [&](const Standing& a, const Standing& b) { return key(a) < key(b); });
  const std::vector<Comparison> compared = comparisons(ranked, Measure::evaluations);
  Section first{"Findings"};
  if (ranked[0].converged == 0) {
    first.blocks.emplace_back(
        Paragraph{"No run converged. The section on failures says how the runs ended.", Tone::warning});
  } else {
    for (std::string& sentence : findings(ranked, compared)) {
      first.blocks.emplace_back(Paragraph{std::move(sentence), Tone::finding});
    }
  }
  first.blocks.emplace_back(scores_table(ranked));
  std::vector<Section> all = {std::move(first), profile_.section(), targets_.section()};
  for (const SolverParameter& parameter : parameters_) {
    all.push_back(parameter.section());
  }
  all.push_back(problem_parameters_.section());
  all.push_back(time_section(ranked));
  if (!compared.empty()) {
    const std::string unit = has_one_problem() ? "start" : "problem";
    all.push_back({"Statistics",
                   {Paragraph{has_one_problem() ? "Solvers are compared start by start."
                                                : "The unit is the problem, with a solver's median cost on it, so that "
                                                  "many starts of one problem do not count as many problems."},
                    comparison_table(study_, compared, Measure::evaluations, unit),
                    comparison_table(study_, comparisons(ranked, Measure::seconds), Measure::seconds, unit)}});
  }
  return all;
}

Section Overview::failures_section() const {
  Table table{"Runs that did not converge",
              {"By status and message. The command repeats the first of them."},
              {{"Status", Align::left},
               {"Solver", Align::left},
               {"Runs"},
               {"Problems"},
               {"Message", Align::code},
               {"Command", Align::code}}};
  for (const auto& [key, group] : failures_) {
    const auto& [status, solver, message] = key;
    table.rows.push_back({{{std::string(name_of(status))},
                           {study_.solver_label(solver)},
                           count_cell(static_cast<double>(group.runs)),
                           count_cell(static_cast<double>(group.problems.size())),
                           {message},
                           {group.command}}});
  }
  return table.rows.empty() ? Section{"Failures"} : Section{"Failures", {std::move(table)}};
}

}  // namespace secant::reports
