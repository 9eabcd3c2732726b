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
  double widest = 1;
  for (std::size_t solver = 0; solver < study_.solvers().size(); ++solver) {
    Series series{study_.solver_label(solver), Study::solver_style(solver)};
    for (const ProfileStep& step : thin_steps(profile.steps(solver), below_a_pixel)) {
      series.x.push_back(step.ratio);
      series.y.push_back(step.share);
    }
    widest = std::max(widest, series.x.back());
    figure.series.push_back(std::move(series));
  }
  // Every curve runs on past the last step, so that its final height can be read.
  const double end = std::max(2.0, std::pow(widest, 1.05));
  figure.x.max = end;
  for (Series& series : figure.series) {
    series.x.push_back(end);
    series.y.push_back(series.y.back());
  }
  return figure;
}

Section ProfileFigures::section() const {
  Section section{"Performance profile"};
  const PerformanceProfile& first = profiles_.front();
  if (first.instances_left_out() > 0) {
    section.blocks.emplace_back(Paragraph{
        "Left out, since not every solver has a run there: " + count_of(first.instances_left_out(), "instance") + ".",
        true});
  }
  if (first.instances() == 0) {
    return section;
  }
  FigureGroup group{"Performance profile over " + count_of(first.instances(), "instance"),
                    "Higher is better. An instance is a problem with one start, and each problem weighs the same. At "
                    "τ = 1 a curve shows how often the solver was the cheapest, ties included; at the right, how often "
                    "it converged at all. The best is taken over all solvers, hidden ones too."};
  for (std::size_t k = 0; k < measures.size(); ++k) {
    group.views.push_back(view(measures[k], profiles_[k]));
  }
  section.blocks.emplace_back(std::move(group));
  return section;
}

}  // namespace secant::reports
