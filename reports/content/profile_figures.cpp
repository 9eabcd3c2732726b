#include <secant/reports/content/profile_figures.hpp>

#include <secant/reports/content/wording.hpp>

#include <cmath>

namespace secant::reports {

ProfileFigures::ProfileFigures(const Study& study) : study_(study) {
  for (const Measure measure : measures) {
    profiles_.emplace_back(study.solvers().size(), measure);
  }
}

void ProfileFigures::add_problem(std::span<const Sample> samples) {
  for (PerformanceProfile& profile : profiles_) {
    profile.add_problem(samples);
  }
}

Figure ProfileFigures::view(Measure measure, const PerformanceProfile& profile) const {
  constexpr double below_a_pixel = 0.002;
  Figure figure{measure_name(measure),
                {measure_name(measure) + " as a multiple τ of the best solver's", Scale::logarithmic, 1},
                {"Share of instances solved within τ", Scale::linear, 0, 1},
                Mark::steps};
  figure.weights = can_recompute() ? profile.weights() : std::vector<double>();
  for (std::size_t solver = 0; solver < study_.solvers().size(); ++solver) {
    Series& series = figure.series.emplace_back(Series{study_.solver_label(solver), study_.solver_style(solver)});
    add_steps(series, profile.steps(solver), below_a_pixel);
    series.costs = can_recompute() ? profile.costs(solver) : std::vector<double>();
  }
  extend_steps(figure);
  return figure;
}

// The page needs every cost for that.
bool ProfileFigures::can_recompute() const {
  return profiles_.front().instances() * study_.solvers().size() <= 1'000'000;
}

double ProfileFigures::wins(std::size_t solver) const {
  return profiles_.front().instances() > 0 ? profiles_.front().steps(solver).front().share : not_measured;
}

Section ProfileFigures::section() const {
  Section section{"Performance profile"};
  const PerformanceProfile& first = profiles_.front();
  if (first.instances_left_out() > 0) {
    section.blocks.emplace_back(Paragraph{
        "Left out, since not every solver has a run there: " + count_of(first.instances_left_out(), "instance") + ".",
        Tone::warning});
  }
  if (first.instances() == 0) {
    return section;
  }
  FigureGroup group{
      "Performance profile",
      "Higher is better. An instance is a problem with one start; there are " + std::to_string(first.instances()) +
          ", and each problem weighs the same. At "
          "τ = 1 a curve shows how often the solver was the cheapest, ties included; at the right, how often "
          "it converged at all. A profile cannot rank the runners-up (Gould and Scott, 2016), so "};
  group.how_to_read +=
      can_recompute()
          ? "hide a solver in the legend and the rest are compared among themselves."
          : "leave the winner out with --solver to compare the rest; this study is too large to do that on the page.";
  for (std::size_t k = 0; k < measures.size(); ++k) {
    group.views.push_back(view(measures[k], profiles_[k]));
  }
  section.blocks.emplace_back(std::move(group));
  return section;
}

}  // namespace secant::reports
