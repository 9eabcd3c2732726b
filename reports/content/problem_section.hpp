#pragma once

#include <secant/reports/analysis/scoreboard.hpp>
#include <secant/reports/content/trace_pass.hpp>

namespace secant::reports {

// One problem, analysed. The lists run in parallel.
struct ProblemResults {
  std::size_t problem;
  std::span<const Sample> samples;
  std::span<const SampleSummary> summaries;
  SameValue same;
  TraceFindings traces;
};

Section problem_section(const Study& study, const std::string& label, const Variant& variant, ProblemResults results,
                        std::vector<FigureGroup> parameter_figures);

// `unit` is "start" or "problem".
Table comparison_table(const Study& study, std::span<const Comparison> comparisons, Measure measure,
                       const std::string& unit);

}  // namespace secant::reports
