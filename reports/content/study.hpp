#pragma once

#include <secant/reports/analysis/summary.hpp>
#include <secant/reports/analysis/variants.hpp>
#include <secant/reports/model/style.hpp>
#include <secant/store/reader.hpp>

namespace secant::reports {

// A database as a report sees it. Solvers and problems are known by their positions here.
class Study {
 public:
  explicit Study(const std::string& database);

  store::Reader& reader() { return reader_; }

  const std::vector<store::Problem>& problems() const { return problems_; }
  std::vector<Variant> problem_variants() const;

  // In order of method and settings.
  const std::vector<Variant>& solvers() const { return solvers_; }
  const std::string& solver_label(std::size_t solver) const { return solver_labels_[solver]; }
  static Style solver_style(std::size_t solver) { return nth_style(solver); }

  // Visits the solvers that have runs on the problem, in no particular order.
  void for_each_sample(std::size_t problem, const std::function<void(Sample&&)>& visit);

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
  std::vector<std::string> solver_labels_;
  std::map<std::int64_t, std::size_t> solver_by_id_;
};

}  // namespace secant::reports
