#pragma once

#include <secant/reports/content/study.hpp>
#include <secant/reports/model/document.hpp>

namespace secant::reports {

// Cost against one parameter of the solvers, among variants that differ in it alone.
class SolverParameter {
 public:
  SolverParameter(const Study& study, std::string name);

  // Returns the problem's own figure, if it has one.
  std::optional<FigureGroup> add_problem(std::span<const SampleSummary> summaries);

  // Across problems. It has no blocks if no variants differ in this parameter alone.
  Section section() const;

  // A sentence on the best value for each of the first few methods.
  std::vector<std::string> findings() const;

  const std::string& name() const { return name_; }

 private:
  using CostsBySolver = std::map<std::size_t, PerMeasure<Quartiles>>;

  FigureGroup figures(const CostsBySolver& costs, const std::string& title, const std::string& how_to_read,
                      bool is_relative) const;

  const Study& study_;
  std::string name_;
  std::string title_;
  std::vector<Sweep> sweeps_;
  std::vector<Ranking> rankings_;  // Within each sweep.
  bool is_numeric_ = true;
};

// Cost against the problems' own parameters, and time an iteration against n.
class ProblemParameters {
 public:
  explicit ProblemParameters(const Study& study)
      : study_(study), summaries_(study.problems().size()), paces_(summaries_.size()) {}

  void add_problem(std::size_t problem, std::span<const Sample> samples, std::span<const SampleSummary> summaries);

  Section section() const;
  std::optional<FigureGroup> growth_figure() const;

  // The p in: the solver's own time an iteration grows as n^p, between the two largest sizes. NaN if unknown.
  double growth_power(std::size_t solver) const;

 private:
  std::map<double, double> paces_by_size(std::size_t solver) const;

  const Study& study_;
  std::vector<std::map<std::size_t, PerMeasure<Quartiles>>> summaries_;  // By problem and solver.
  std::vector<std::map<std::size_t, double>> paces_;
};

}  // namespace secant::reports
