#pragma once

#include <secant/reports/content/study.hpp>
#include <secant/reports/model/document.hpp>

namespace secant::reports {

// Cost against the parameter `memory`, for the solvers that were run with several values of it.
class MemoryFigures {
 public:
  explicit MemoryFigures(const Study& study);

  // Returns the problem's own figure, if it has one.
  std::optional<FigureGroup> add_problem(std::span<const SampleSummary> summaries);

  // Across problems. It has no blocks if memory was not varied.
  Section section() const;

 private:
  using CostsBySolver = std::map<std::size_t, PerMeasure<Quartiles>>;

  Figure view(const CostsBySolver& costs, Measure measure, const std::string& y_title) const;

  std::vector<Sweep> sweeps_;
  std::vector<Ranking> rankings_;  // Within each sweep.
};

}  // namespace secant::reports
