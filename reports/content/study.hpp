#pragma once

#include <secant/reports/analysis/summary.hpp>
#include <secant/reports/analysis/variants.hpp>
#include <secant/reports/model/style.hpp>
#include <secant/reports/options.hpp>
#include <secant/store/reader.hpp>

namespace secant::reports {

// A database as a report sees it. Solvers and problems are known by their positions here.
class Study {
 public:
  using RunVisitor = std::function<void(std::size_t solver, const store::Run&)>;

  // Throws store::Refused if a filter selects nothing.
  explicit Study(const std::string& database, const Options& options = {});

  store::Reader& reader() { return reader_; }

  const std::vector<store::Problem>& problems() const { return problems_; }
  std::vector<Variant> problem_variants() const;

  // In order of method and settings.
  const std::vector<Variant>& solvers() const { return solvers_; }
  const std::string& solver_label(std::size_t solver) const { return solver_labels_[solver]; }
  const store::Solver& solver_record(std::size_t solver) const { return solver_records_[solver]; }

  // The same with any filter.
  Style solver_style(std::size_t solver) const { return nth_style(style_indices_[solver]); }

  // How many solver-problem pairs there are, which decides how much detail each can have.
  std::size_t size() const { return std::max<std::size_t>(problems_.size() * solvers_.size(), 1); }

  // Visits the solvers that have runs on the problem, in no particular order.
  void for_each_sample(std::size_t problem, const std::function<void(Sample&&)>& visit,
                       const RunVisitor& visit_run = {});

  // In order of solver. `visit` sees each stored run on the way.
  std::vector<Sample> samples(std::size_t problem, const RunVisitor& visit = {});

  // The selected runs.
  void for_each_run(std::size_t problem, const RunVisitor& visit);

  // The command line that does a run again.
  std::string command_for(std::size_t problem, std::size_t solver, std::int64_t start) const;

  Cost cost_at(const TraceRow& row, std::size_t problem) const {
    return charges_.cost(row.evaluations, problems_[problem].n, row.iteration, row.seconds);
  }

  // A sentence on what "evaluations" counts.
  std::string charges_text() const;

 private:
  store::Reader reader_;
  Charges charges_;
  std::vector<store::Problem> problems_;
  std::vector<Variant> solvers_;
  std::vector<store::Solver> solver_records_;
  std::vector<std::size_t> style_indices_;
  std::string protocol_arguments_;
  std::vector<std::string> solver_labels_;
  std::map<std::int64_t, std::size_t> solver_by_id_;
};

}  // namespace secant::reports
