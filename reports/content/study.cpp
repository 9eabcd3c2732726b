#include <secant/reports/content/study.hpp>

#include <secant/text/nearest_name.hpp>

#include <fmt/format.h>

namespace secant::reports {

namespace {

// Says whether a record passes the filters, once it has made sure that each of them selects something.
template <class Record>
auto selection(const std::vector<Record>& records, const std::vector<std::string>& filters, const char* kind) {
  for (const std::string& filter : filters) {
    std::set<std::string> names;
    const auto is_match = [&](const Record& record) {
      names.insert(record.name);
      return is_selected(parse_variant(record.name, record.params), filter);
    };
    if (std::none_of(records.begin(), records.end(), is_match)) {
      const std::string name = filter.substr(0, filter.find(':'));
      throw store::Refused(
          fmt::format("--{0} {1}: the database has no such {0}{2}", kind, filter,
                      names.contains(name) ? " with those settings" : suggestion(name, {names.begin(), names.end()})));
    }
  }
  return [&filters](const Record& record) {
    return filters.empty() || std::any_of(filters.begin(), filters.end(), [&](const std::string& filter) {
             return is_selected(parse_variant(record.name, record.params), filter);
           });
  };
}

}  // namespace

Study::Study(const std::string& database, const Options& options)
    : reader_(database), charges_(options.charges), problems_(reader_.problems()) {
  std::erase_if(problems_, std::not_fn(selection(problems_, options.problems, "problem")));
  const std::vector<store::Solver> records = reader_.solvers();
  const auto is_wanted = selection(records, options.solvers, "solver");
  std::multimap<Variant, const store::Solver*> sorted;
  for (const store::Solver& solver : records) {
    sorted.emplace(parse_variant(solver.name, solver.params), &solver);
  }
  std::size_t index = 0;
  for (const auto& [variant, record] : sorted) {
    if (is_wanted(*record)) {
      solver_by_id_[record->id] = solvers_.size();
      solvers_.push_back(variant);
      solver_records_.push_back(*record);
      style_indices_.push_back(index);
    }
    ++index;
  }
  solver_labels_ = short_labels(solvers_);
  protocol_arguments_ = reader_.protocol().value_or(store::Protocol()).arguments;
}

std::vector<Variant> Study::problem_variants() const {
  std::vector<Variant> variants;
  for (const store::Problem& problem : problems_) {
    variants.push_back(parse_variant(problem.name, problem.params));
  }
  return variants;
}

void Study::for_each_run(std::size_t problem, const RunVisitor& visit) {
  reader_.for_each_run(problems_[problem].id, [&](const store::Run& run) {
    if (const auto solver = solver_by_id_.find(run.solver_id); solver != solver_by_id_.end()) {
      visit(solver->second, run);
    }
  });
}

std::vector<Sample> Study::samples(std::size_t problem, const RunVisitor& visit) {
  std::vector<Sample> all;
  for_each_sample(
      problem, [&](Sample&& sample) { all.push_back(std::move(sample)); }, visit);
  std::sort(all.begin(), all.end(), [](const Sample& a, const Sample& b) { return a.solver < b.solver; });
  return all;
}

std::string Study::command_for(std::size_t problem, std::size_t solver, std::int64_t start) const {
  return fmt::format("secant solve {} {} {} --start {}", problems_[problem].arguments,
                     solver_records_[solver].arguments, protocol_arguments_, start);
}

void Study::for_each_sample(std::size_t problem, const std::function<void(Sample&&)>& visit,
                            const RunVisitor& visit_run) {
  Sample sample;
  const auto hand_over = [&] {
    if (!sample.runs.empty()) {
      visit(std::exchange(sample, {}));
    }
  };
  for_each_run(problem, [&](std::size_t solver, const store::Run& run) {
    if (visit_run) {
      visit_run(solver, run);
    }
    if (solver != sample.solver) {
      hand_over();
      sample.solver = solver;
    }
    const Outcome& end = run.outcome;
    const Cost spent = charges_.cost(end.evaluations, problems_[problem].n, end.iterations, end.seconds());
    sample.runs.push_back({run.id, run.start, end.status, end.f_start, end.f, spent, end.gradient_norm,
                           end.solver_seconds, end.point_kind});
  });
  hand_over();
}

std::string Study::charges_text() const {
  return fmt::format(
      "Evaluations count 1 for f, {:g} for a gradient, {:g} for a Hessian product, {:g}·n for a Hessian.",
      charges_.gradient, charges_.hessian_product, charges_.hessian_column);
}

}  // namespace secant::reports
