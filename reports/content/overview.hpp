#pragma once

#include <secant/reports/content/parameter_effects.hpp>
#include <secant/reports/content/problem_section.hpp>
#include <secant/reports/content/profile_figures.hpp>

#include <list>

namespace secant::reports {

// The parts of a report that draw on every problem.
class Overview {
 public:
  explicit Overview(Study& study);

  // Analyses the problem, and returns its section if it has runs.
  std::optional<Section> add_problem(std::size_t problem, const std::string& label, const Variant& variant);

  // The sections that come before the problems, and the one that comes after.
  std::vector<Section> sections() const;
  Section failures_section() const;

  std::vector<Standing> standings() const { return ranking_.standings(); }

 private:
  struct Failures {
    std::size_t runs = 0;
    std::set<std::size_t> problems;
    std::string command;
  };

  void note_failure(std::size_t problem, std::size_t solver, const store::Run& run);
  std::vector<Comparison> comparisons(std::span<const Standing> standings, Measure measure) const;
  std::vector<std::string> findings(std::span<const Standing> standings, std::span<const Comparison> compared) const;
  Table scores_table(std::span<const Standing> standings) const;
  Section time_section(std::span<const Standing> standings) const;

  // With one problem, its starts are the units of the statistics.
  bool has_one_problem() const { return problem_count_ == 1; }

  Study& study_;
  Ranking ranking_;
  Scoreboard scores_;
  ProfileFigures profile_;
  TargetFigures targets_;
  std::list<SolverParameter> parameters_;
  ProblemParameters problem_parameters_;
  std::map<std::tuple<Status, std::size_t, std::string>, Failures> failures_;
  std::vector<Sample> only_samples_;
  std::size_t problem_count_ = 0;
};

}  // namespace secant::reports
