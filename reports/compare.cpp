#include <secant/reports/analysis/pairs.hpp>
#include <secant/reports/content/study.hpp>
#include <secant/reports/content/wording.hpp>
#include <secant/reports/report.hpp>
#include <secant/reports/terminal/text_table.hpp>

#include <fmt/format.h>

namespace secant::reports {
namespace {

// The one with the same name and settings. Failing that, the only one whose settings agree where both have them, or the
// only one of that name, since a new version may have other parameters or defaults.
std::optional<std::size_t> counterpart(const Variant& wanted, std::span<const Variant> variants, bool may_differ) {
  std::array<std::vector<std::size_t>, 3> by_closeness;
  for (std::size_t k = 0; k < variants.size(); ++k) {
    const auto& settings = variants[k].settings;
    const auto agrees = [&](const auto& setting) {
      return !settings.contains(setting.first) || settings.at(setting.first) == setting.second;
    };
    if (variants[k].name == wanted.name) {
      by_closeness
          .at(settings == wanted.settings                                           ? 0
              : std::all_of(wanted.settings.begin(), wanted.settings.end(), agrees) ? 1
                                                                                    : 2)
          .push_back(k);
    }
  }
  for (const auto& found : std::span(by_closeness).first(may_differ ? 3 : 1)) {
    if (!found.empty()) {
      return found.size() == 1 ? std::optional(found[0]) : std::nullopt;
    }
  }
  return std::nullopt;
}

void require_same_protocol(Study& before, Study& after) {
  const store::Protocol old_one = before.reader().protocol().value_or(store::Protocol());
  const store::Protocol new_one = after.reader().protocol().value_or(store::Protocol());
  if (old_one.fingerprint != new_one.fingerprint) {
    throw store::Refused(fmt::format(
        "the databases differ in seed, starts or stopping rule, so their runs are not paired:\n  old: {}\n  new: {}",
        old_one.arguments, new_one.arguments));
  }
}

class Tally {
 public:
  Tally(Measure measure, double tolerance) : measure_(measure), tolerance_(tolerance) {}

  void add(const std::string& solver, const std::string& problem, const Sample& before, const Sample& after) {
    const UnitCosts old_costs = costs_by_start(before, measure_);
    const UnitCosts new_costs = costs_by_start(after, measure_);
    const PairedCosts pairs = paired(new_costs, old_costs, measure_);
    const std::int64_t was = solved(old_costs, new_costs);
    const std::int64_t is = solved(new_costs, old_costs);
    const double ratio = pairs.ratio().value_or(1);
    // Fewer than six pairs can never be significant, so there the tolerance alone decides.
    const bool is_real = std::abs(std::log(ratio)) > std::log1p(tolerance_) && (pairs.count() < 6 || pairs.p() < 0.05);
    const int change = is != was ? (is > was ? 1 : -1) : is_real ? (ratio < 1 ? 1 : -1) : 0;
    ++counts[change];
    if (change != 0) {
      table.rows.push_back({{{solver},
                             {problem},
                             {fmt::format("{} -> {} of {}", was, is, pairs.count())},
                             ratio_cell(pairs.ratio().value_or(not_measured)),
                             {change > 0 ? "better" : "worse"}}});
    }
  }

  Table table{"Changes",
              {},
              {{"Solver", Align::left},
               {"Problem", Align::left},
               {"Converged"},
               {"New cost over old"},
               {"Verdict", Align::left}}};
  std::map<int, std::size_t> counts;

 private:
  static std::int64_t solved(const UnitCosts& own, const UnitCosts& other) {
    return std::count_if(own.costs.begin(), own.costs.end(), [&](const auto& unit) {
      return std::isfinite(unit.second) &&
             std::binary_search(other.costs.begin(), other.costs.end(), unit,
                                [](const auto& a, const auto& b) { return a.first < b.first; });
    });
  }

  Measure measure_;
  double tolerance_;
};

}  // namespace

Changes compare_databases(const std::string& old_database, const std::string& new_database, Measure measure,
                          double tolerance, const Options& options) {
  Study before(old_database, options);
  Study after(new_database, options);
  require_same_protocol(before, after);
  const std::vector<Variant> old_problems = before.problem_variants();
  const std::vector<Variant> new_problems = after.problem_variants();
  const std::vector<std::string> labels = short_labels(new_problems);
  Tally tally(measure, tolerance);
  std::size_t unmatched = 0;
  for (std::size_t problem = 0; problem < new_problems.size(); ++problem) {
    const auto twin = counterpart(new_problems[problem], old_problems, false);
    const bool is_same = twin && before.problems()[*twin].data_hashes == after.problems()[problem].data_hashes;
    const std::vector<Sample> old_samples = is_same ? before.samples(*twin) : std::vector<Sample>();
    for (const Sample& sample : after.samples(problem)) {
      const auto solver = counterpart(after.solvers()[sample.solver], before.solvers(), true);
      const auto old_sample = std::find_if(old_samples.begin(), old_samples.end(),
                                           [&](const Sample& each) { return each.solver == solver; });
      if (old_sample == old_samples.end()) {
        ++unmatched;
      } else {
        tally.add(after.solver_label(sample.solver), labels[problem], *old_sample, sample);
      }
    }
  }
  if (tally.counts.empty()) {
    throw store::Refused("the databases have no solver and problem in common, so there is nothing to compare");
  }
  std::stable_sort(tally.table.rows.begin(), tally.table.rows.end(),
                   [](const Row& a, const Row& b) { return a.cells[0].text < b.cells[0].text; });
  return {(tally.table.rows.empty() ? "" : render_text(tally.table)) +
              fmt::format("{} better, {} worse and {} unchanged, by convergence and then {}{}.\n", tally.counts[1],
                          tally.counts[-1], tally.counts[0],
                          measure == Measure::seconds      ? "time"
                          : measure == Measure::iterations ? "iterations"
                                                           : "evaluations",
                          unmatched > 0 ? fmt::format("; {} with no counterpart in the old database", unmatched) : ""),
          tally.counts[-1] > 0};
}

}  // namespace secant::reports
