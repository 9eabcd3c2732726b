#include <secant/reports/content/memory_figures.hpp>

#include <secant/reports/content/wording.hpp>

#include <set>

namespace secant::reports {
namespace {

constexpr std::size_t most_ticks = 10;

// That of one of its members, so that it is not mistaken for another method, and in a new colour if there is one.
Style sweep_style(const Sweep& sweep, std::set<std::string_view>& colours_taken) {
  for (const auto& [size, solver] : sweep.members) {
    if (colours_taken.insert(Study::solver_style(solver).colour).second) {
      return Study::solver_style(solver);
    }
  }
  return Study::solver_style(sweep.members.front().second);
}

}  // namespace

MemoryFigures::MemoryFigures(const Study& study)
    : sweeps_(sweeps_of(study.solvers(), "memory")), rankings_(sweeps_.size()) {}

Figure MemoryFigures::view(const CostsBySolver& costs, Measure measure, const std::string& y_title) const {
  Figure figure{measure_name(measure), {"Memory size"}, {y_title}, Mark::line_and_points};
  std::set<double> sizes;
  std::set<std::string_view> colours;
  for (const Sweep& sweep : sweeps_) {
    Series series{sweep.label, sweep_style(sweep, colours)};
    for (const auto& [size, solver] : sweep.members) {
      if (const auto found = costs.find(solver); found != costs.end()) {
        add_point(series, size, found->second[measure]);
        sizes.insert(size);
      }
    }
    if (!series.x.empty()) {
      figure.series.push_back(std::move(series));
    }
  }
  if (sizes.size() <= most_ticks) {
    figure.x.ticks.assign(sizes.begin(), sizes.end());
  }
  figure.x.scale = !sizes.empty() && *sizes.begin() > 0 ? Scale::logarithmic : Scale::linear;
  return figure;
}

std::optional<FigureGroup> MemoryFigures::add_problem(std::span<const SampleSummary> summaries) {
  std::map<std::size_t, const SampleSummary*> by_solver;
  for (const SampleSummary& summary : summaries) {
    by_solver[summary.solver] = &summary;
  }
  CostsBySolver costs;
  for (std::size_t k = 0; k < sweeps_.size(); ++k) {
    std::vector<SampleSummary> members;
    for (const auto& [size, solver] : sweeps_[k].members) {
      if (by_solver.contains(solver)) {
        members.push_back(*by_solver[solver]);
      }
    }
    // A lone size would be its own best.
    if (members.size() > 1) {
      rankings_[k].add_problem(members);
      for (const SampleSummary& member : members) {
        costs[member.solver] = member.cost;
      }
    }
  }
  if (costs.empty()) {
    return std::nullopt;
  }
  FigureGroup group{"Cost by memory size",
                    "Lower is better. Points are medians across starts and bands span the quartiles. A size has no "
                    "point if half its runs or more failed."};
  for (const Measure measure : measures) {
    group.views.push_back(view(costs, measure, measure_with_unit(measure) + " to converge"));
  }
  return group;
}

Section MemoryFigures::section() const {
  CostsBySolver costs;
  for (const Ranking& ranking : rankings_) {
    for (const Standing& standing : ranking.standings()) {
      costs[standing.solver] = standing.relative_cost;
    }
  }
  Section section{"Effect of memory size"};
  if (!costs.empty()) {
    FigureGroup group{"Cost by memory size, across problems",
                      "Lower is better. On each problem, the median cost of a size is divided by that of the same "
                      "method's best size. Points are the medians of these ratios across problems and bands span their "
                      "quartiles. A size has no point if it fails on half the problems or more."};
    for (const Measure measure : measures) {
      group.views.push_back(view(costs, measure, measure_name(measure) + " over the best size's"));
    }
    section.blocks.emplace_back(std::move(group));
  }
  return section;
}

}  // namespace secant::reports
