#include <secant/reports/content/convergence_figures.hpp>

#include <secant/reports/analysis/convergence.hpp>
#include <secant/reports/content/wording.hpp>

#include <fmt/format.h>

#include <cmath>

namespace secant::reports {
namespace {

// Curves get coarser in a large study, to bound the size of the page and the values held for one sample.
std::size_t points_per_curve(const Study& study, const Sample& sample) {
  constexpr std::size_t points_per_report = 600'000;
  constexpr std::size_t values_per_sample = 30'000'000;
  const std::size_t curves = study.problems().size() * study.solvers().size() * measures.size();
  const std::size_t affordable =
      std::min(points_per_report / curves, values_per_sample / (sample.runs.size() * measures.size()));
  return std::clamp<std::size_t>(affordable, 8, 160);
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
    bands.emplace_back(checkpoints(sample.runs, measure, points_per_curve(study, sample)));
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
  for (std::size_t k = 0; has_trace && k < measures.size(); ++k) {
    Series series{study.solver_label(sample.solver), Study::solver_style(sample.solver)};
    for (const BandPoint& point : bands[k].points()) {
      add_point(series, point.cost, point.value);
    }
    views[k].series.push_back(std::move(series));
  }
}

// A logarithmic axis has no place for a gap of zero or less, and one below the rounding of f* means nothing.
void raise_to_floor(Figure& figure, double reference) {
  constexpr double epsilon = std::numeric_limits<double>::epsilon();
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
      std::replace_if(gaps->begin(), gaps->end(), [&](double gap) { return gap < floor; }, floor);
    }
  }
}

}  // namespace

Block convergence_figures(Study& study, std::size_t problem, std::span<const Sample> samples) {
  const Reference reference = reference_value(samples, study.problems()[problem].minimum);
  FigureGroup group{"Convergence",
                    fmt::format("Lower and further left is better. Lines are medians across starts and bands span the "
                                "quartiles; a run that has finished or failed keeps its last value. f* = {:.10g} is "
                                "{}. Gaps of zero or less are drawn at the bottom.",
                                reference.f,
                                reference.is_known_minimum ? "the known minimum" : "the lowest value a run ended at")};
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
