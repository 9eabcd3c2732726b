#include <secant/reports/content/study.hpp>

#include <fmt/format.h>

namespace secant::reports {

Study::Study(const std::string& database) : reader_(database), problems_(reader_.problems()) {
  std::multimap<Variant, std::int64_t> sorted;
  for (const store::Solver& solver : reader_.solvers()) {
    sorted.emplace(parse_variant(solver.name, solver.params), solver.id);
  }
  for (const auto& [variant, id] : sorted) {
    solver_by_id_[id] = solvers_.size();
    solvers_.push_back(variant);
  }
  solver_labels_ = short_labels(solvers_);
}

std::vector<Variant> Study::problem_variants() const {
  std::vector<Variant> variants;
  for (const store::Problem& problem : problems_) {
    variants.push_back(parse_variant(problem.name, problem.params));
  }
  return variants;
}

void Study::for_each_sample(std::size_t problem, const std::function<void(Sample&&)>& visit) {
  Sample sample;
  const auto hand_over = [&] {
    if (!sample.runs.empty()) {
      visit(std::exchange(sample, {}));
    }
  };
  reader_.for_each_run(problems_[problem].id, [&](const store::Run& run) {
    const std::size_t solver = solver_by_id_.at(run.solver_id);
    if (solver != sample.solver) {
      hand_over();
      sample.solver = solver;
    }
    const Outcome& end = run.outcome;
    const Cost spent = charges_.cost(end.evaluations, problems_[problem].n, end.iterations, end.seconds());
    sample.runs.push_back({run.id, run.start, end.status, end.f_start, end.f, spent});
  });
  hand_over();
}

std::string Study::charges_text() const {
  return fmt::format(
      "Evaluations count 1 for f, {:g} for a gradient, {:g} for a Hessian product, {:g}·n for a Hessian.",
      charges_.gradient, charges_.hessian_product, charges_.hessian_column);
}

}  // namespace secant::reports
