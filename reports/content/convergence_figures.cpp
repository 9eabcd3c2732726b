#include <secant/reports/content/convergence_figures.hpp>

#include <secant/reports/analysis/convergence.hpp>
#include <secant/reports/content/wording.hpp>

#include <fmt/format.h>

#include <cmath>

namespace secant::reports {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();
constexpr std::size_t visibly_few_points = 40;

// Fewer for very many starts, to bound the values held for one sample.
std::size_t checkpoint_count(const Sample& sample) {
  constexpr std::size_t values_per_sample = 30'000'000;
  return std::clamp<std::size_t>(values_per_sample / (sample.runs.size() * measures.size()), 8, 200);
}

// Fewer in a large study, to bound the size of the page.
std::size_t points_per_curve(const Study& study) {
  constexpr std::size_t points_per_report = 360'000;
  const std::size_t curves = study.problems().size() * study.solvers().size() * measures.size();
  return std::max<std::size_t>(points_per_report / curves, 6);
}

// The run's outcome closes the readings, so a run whose trace was lost in a crash still counts.
void read_gaps(const Study& study, std::size_t problem, const RunResult& run, std::span<const TraceRow> trace,
               double reference, PerMeasure<std::vector<Reading>>& gaps) {
  for (const Measure measure : measures) {
    gaps[measure].assign(1, {0, run.f_start - reference});
    for (const TraceRow& row : trace) {
      gaps[measure].push_back({study.cost_at(row, problem)[measure], row.f - reference});
    }
    gaps[measure].push_back({run.spent[measure], run.f - reference});
  }
}

// Adds the sample's curve to each view, unless none of its runs has a trace.
void add_curves(Study& study, std::size_t problem, const Sample& sample, double reference, std::span<Figure> views) {
  std::vector<ConvergenceBand> bands;
  for (const Measure measure : measures) {
    bands.emplace_back(checkpoints(sample.runs, measure, checkpoint_count(sample)));
  }
  std::vector<TraceRow> trace;
  PerMeasure<std::vector<Reading>> gaps;
  bool has_trace = false;
  for (const RunResult& run : sample.runs) {
    study.reader().trace(run.id, trace);
    has_trace = has_trace || !trace.empty();
    read_gaps(study, problem, run, trace, reference, gaps);
    for (std::size_t k = 0; k < measures.size(); ++k) {
      bands[k].add_run(gaps[measures[k]]);
    }
  }
  const double floor = epsilon * std::max(std::abs(reference), epsilon);
  for (std::size_t k = 0; has_trace && k < measures.size(); ++k) {
    Series series{study.solver_label(sample.solver), Study::solver_style(sample.solver)};
    for (const BandPoint& point : simplify(bands[k].points(), points_per_curve(study), floor)) {
      add_point(series, point.cost, point.value);
    }
    views[k].series.push_back(std::move(series));
  }
}

// A logarithmic axis has no place for a gap of zero or less, and one below the rounding of f* means nothing.
void raise_to_floor(Figure& figure, double reference) {
  double floor = epsilon * std::abs(reference);
  if (floor == 0) {
    floor = epsilon;
    for (const Series& series : figure.series) {
      for (const double gap : series.lower) {
        floor = gap > 0 ? std::min(floor, gap) : floor;
      }
    }
  }
  for (Series& series : figure.series) {
    for (std::vector<double>* gaps : {&series.y, &series.lower, &series.upper}) {
      std::replace_if(
          gaps->begin(), gaps->end(), [&](double gap) { return gap < floor; }, floor);
    }
  }
}

}  // namespace

Block convergence_figures(Study& study, std::size_t problem, std::span<const Sample> samples) {
  const Reference reference = reference_value(samples, study.problems()[problem].minimum);
  FigureGroup group{
      "Convergence",
      fmt::format("Lower and further left is better. Lines are medians across starts and bands span the "
                  "quartiles; a run that has finished or failed keeps its last value. f* = {:.10g} is "
                  "{}. Gaps of zero or less are drawn at the bottom.",
                  reference.f, reference.is_known_minimum ? "the known minimum" : "the lowest value a run ended at")};
  if (const std::size_t points = points_per_curve(study); points < visibly_few_points) {
    group.how_to_read += fmt::format(" The study is large, so each curve is drawn through at most {} points.", points);
  }
  for (const Measure measure : measures) {
    group.views.push_back(
        {measure_name(measure), {measure_with_unit(measure), Scale::logarithmic}, {"f − f*", Scale::logarithmic}});
  }
  for (const Sample& sample : samples) {
    add_curves(study, problem, sample, reference.f, group.views);
  }
  if (group.views.front().series.empty()) {
    return Paragraph{"No iterations are stored for this problem, so there are no convergence curves."};
  }
  for (Figure& figure : group.views) {
    raise_to_floor(figure, reference.f);
  }
  return group;
}

}  // namespace secant::reports
