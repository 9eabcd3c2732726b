#include <secant/reports/content/trace_pass.hpp>

#include <secant/reports/content/wording.hpp>

#include <fmt/format.h>

namespace secant::reports {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();

// How much of each curve a study can afford, if its page is to stay under 10 MB.
struct Detail {
  std::size_t points;
  bool has_bands;

  explicit Detail(const Study& study) {
    const std::size_t numbers = 1'300'000 / (study.size() * 2 * measures.size());
    has_bands = numbers >= 64;
    points = std::max<std::size_t>(numbers / (has_bands ? 4 : 2), 5);
  }
};

// A logarithmic axis has no place for zero or less, and a gap below the rounding of f* means nothing.
void raise_to_floor(FigureGroup& group, double reference) {
  for (Figure& figure : group.views) {
    double floor = epsilon * std::abs(reference);
    const bool has_floor = floor > 0;
    floor = has_floor ? floor : never;
    for (const Series& series : has_floor ? std::span<const Series>() : std::span<const Series>(figure.series)) {
      for (const double value : series.lower.empty() ? series.y : series.lower) {
        floor = value > 0 ? std::min(floor, value) : floor;
      }
    }
    floor = has_floor ? floor : std::min(floor, epsilon);
    for (Series& series : figure.series) {
      for (std::vector<double>* values : {&series.y, &series.lower, &series.upper}) {
        std::replace_if(
            values->begin(), values->end(), [&](double value) { return value < floor; }, floor);
      }
    }
  }
}

FigureGroup against_cost(std::string title, std::string how_to_read, const std::string& y_title) {
  FigureGroup group{std::move(title), std::move(how_to_read)};
  for (const Measure measure : measures) {
    group.views.push_back(
        {measure_name(measure), {measure_with_unit(measure), Scale::logarithmic}, {y_title, Scale::logarithmic}});
  }
  return group;
}

class TracePass {
 public:
  TracePass(Study& study, std::size_t problem, std::span<const Sample> samples, const Reference& reference,
            TargetFigures& targets)
      : study_(study),
        problem_(problem),
        reference_(reference.f),
        targets_(targets),
        detail_(study),
        lowest_(lowest_by_start(samples)) {
    std::string reading = "Lower and further left is better. Lines are medians across starts";
    reading += detail_.has_bands
                   ? ", and bands span the quartiles"
                   : fmt::format(" (the study is large, so each has {} points and no band; a filter gives more)",
                                 detail_.points);
    reading += "; a run that has finished or failed keeps its last value.";
    const std::string meaning =
        fmt::format(" f* = {:.10g} is {}. Gaps of zero or less are drawn at the bottom.", reference.f,
                    reference.is_known_minimum ? "the known minimum" : "the lowest value a run ended at");
    gaps_ = against_cost("Convergence of f", reading + meaning, "f − f*");
    norms_ = against_cost("Convergence of the gradient", reading, "Gradient norm");
    worst_ =
        against_cost("The worst run of each solver", "The run in each solver's last row above." + meaning, "f − f*");
  }

  void add(const Sample& sample) {
    // Fewer checkpoints for very many starts, to bound the values held.
    const std::size_t count = std::clamp<std::size_t>(5'000'000 / sample.runs.size(), 8,
                                                      std::clamp<std::size_t>(4 * detail_.points, 60, 200));
    std::vector<ConvergenceBand> gaps;
    for (const Measure measure : measures) {
      gaps.emplace_back(checkpoints(sample.runs, measure, count));
    }
    std::vector<ConvergenceBand> norms = gaps;
    std::vector<ObservedOrder> orders;
    ExpectedCost& expected = findings_.expected.emplace_back();
    const RunResult* worst = detail_.has_bands && sample.runs.size() > 1 ? best_to_worst(sample).back() : nullptr;
    bool has_trace = false;
    for (const RunResult& run : sample.runs) {
      study_.reader().trace(run.id, trace_);
      has_trace = has_trace || !trace_.empty();
      orders.push_back(observed_order(trace_));
      add_targets(sample, run, expected);
      for (std::size_t k = 0; k < measures.size(); ++k) {
        norms[k].add_run(readings(run, measures[k], &TraceRow::gradient_norm, 0));
        gaps[k].add_run(readings(run, measures[k], &TraceRow::f, reference_));
        if (&run == worst) {
          ConvergenceBand single(checkpoints({&run, 1}, measures[k], count));
          single.add_run(readings_);
          add_curve(worst_.views[k], sample, single, reference_);
        }
      }
    }
    findings_.orders.push_back(usual_order(orders));
    for (std::size_t k = 0; has_trace && k < measures.size(); ++k) {
      add_curve(gaps_.views[k], sample, gaps[k], reference_);
      add_curve(norms_.views[k], sample, norms[k], 0);
    }
  }

  TraceFindings finish() && {
    raise_to_floor(gaps_, reference_);
    raise_to_floor(worst_, reference_);
    raise_to_floor(norms_, 0);
    if (!gaps_.views[0].series.empty()) {
      findings_.convergence = {std::move(gaps_), std::move(norms_)};
      findings_.worst_runs = worst_.views[0].series.empty() ? std::nullopt : std::optional(std::move(worst_));
    }
    return std::move(findings_);
  }

 private:
  // The run's outcome closes the readings, so a run whose trace was lost or not kept still counts.
  std::span<const Reading> readings(const RunResult& run, Measure measure, double TraceRow::*quantity, double less) {
    const bool is_f = quantity == &TraceRow::f;
    readings_.clear();
    if (is_f && trace_.empty()) {
      readings_.push_back({0, run.f_start - less});
    }
    for (const TraceRow& row : trace_) {
      readings_.push_back({study_.cost_at(row, problem_)[measure], row.*quantity - less});
    }
    readings_.push_back({run.spent[measure], (is_f ? run.f : run.gradient_norm) - less});
    return readings_;
  }

  void add_targets(const Sample& sample, const RunResult& run, ExpectedCost& expected) {
    const auto values = readings(run, Measure::evaluations, &TraceRow::f, 0)
                            .first(run.status == Status::unsupported ? 0 : readings_.size());
    const Hits best = first_hits(values, reference_);
    expected.add_run(best, run.spent[Measure::evaluations]);
    targets_.add_run(sample.solver, first_hits(values, lowest_.at(run.start)), best,
                     static_cast<double>(study_.problems()[problem_].n), 1 / static_cast<double>(sample.runs.size()));
  }

  void add_curve(Figure& figure, const Sample& sample, ConvergenceBand& band, double reference) const {
    Series& series =
        figure.series.emplace_back(Series{study_.solver_label(sample.solver), study_.solver_style(sample.solver)});
    std::vector<BandPoint> points = band.points();
    for (BandPoint& point : detail_.has_bands ? std::span<BandPoint>() : std::span(points)) {
      point.value.lower = point.value.upper = point.value.median;
    }
    for (const BandPoint& point : simplify(points, detail_.points, epsilon * std::max(std::abs(reference), epsilon))) {
      add_point(series, point.cost, point.value);
    }
  }

  Study& study_;
  std::size_t problem_;
  double reference_;
  TargetFigures& targets_;
  Detail detail_;
  std::map<std::int64_t, double> lowest_;
  std::vector<TraceRow> trace_;
  std::vector<Reading> readings_;
  FigureGroup gaps_;
  FigureGroup norms_;
  FigureGroup worst_;
  TraceFindings findings_;
};

}  // namespace

std::vector<const RunResult*> best_to_worst(const Sample& sample) {
  std::vector<const RunResult*> runs;
  for (const RunResult& run : sample.runs) {
    runs.push_back(&run);
  }
  const auto key = [](const RunResult* run) {
    return std::tuple(run->cost_to_converge(Measure::evaluations), is_fault(run->status),
                      std::isnan(run->f) ? never : run->f);
  };
  std::stable_sort(runs.begin(), runs.end(), [&](const RunResult* a, const RunResult* b) { return key(a) < key(b); });
  return runs;
}

TraceFindings read_traces(Study& study, std::size_t problem, std::span<const Sample> samples,
                          const Reference& reference, TargetFigures& targets) {
  TracePass pass(study, problem, samples, reference, targets);
  for (const Sample& sample : samples) {
    pass.add(sample);
  }
  return std::move(pass).finish();
}

void TargetFigures::add_run(std::size_t solver, const Hits& own, const Hits& best, double n, double weight) {
  auto& distributions = by_solver_[solver];
  for (std::size_t k = 0; k < shown_taus.size(); ++k) {
    distributions.at(k).add(std::max(own.at(shown_taus.at(k)), 1.0) / (n + 1), weight);
  }
  for (const double cost : best) {
    distributions.back().add(std::max(cost, 1.0), weight);
  }
}

Section TargetFigures::section() const {
  const auto view = [&](std::string name, const char* x_title, const char* y_title, std::size_t index) {
    Figure figure{std::move(name), {x_title, Scale::logarithmic}, {y_title, Scale::linear, 0, 1}, Mark::steps};
    for (std::size_t solver = 0; solver < by_solver_.size(); ++solver) {
      add_steps(figure.series.emplace_back(Series{study_.solver_label(solver), study_.solver_style(solver)}),
                by_solver_[solver].at(index).steps(0), 0.002);
    }
    extend_steps(figure);
    return figure;
  };
  FigureGroup profiles{"Data profile",
                       "Higher and further left is better. A curve is the share of instances on which the solver had f "
                       "≤ fL + τ (f0 − fL) within a "
                       "budget, where fL is the lowest value that any solver reached from that start (Moré and Wild, "
                       "2009). It does not depend on the "
                       "stopping rule's verdict. " +
                           study_.charges_text()};
  for (std::size_t k = 0; k < shown_taus.size(); ++k) {
    profiles.views.push_back(
        view(fmt::format("τ = 1e-{}", shown_taus.at(k) + 1), "Evaluations / (n + 1)", "Share of instances solved", k));
  }
  const FigureGroup targets{
      "Running times over targets",
      "Higher and further left is better. Each run has eight targets, f* + τ (f0 − f*) for τ from 1e-1 to 1e-8, where "
      "f* is the "
      "problem's best value. A curve is the share of them hit within a budget; local minima keep it below 1.",
      {view("Evaluations", "Evaluations", "Share of targets hit", shown_taus.size())}};
  return {"Data profiles", {profiles, targets}};
}

}  // namespace secant::reports
