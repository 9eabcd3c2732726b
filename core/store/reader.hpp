#pragma once

#include <secant/outcome/trace_text.hpp>
#include <secant/store/records.hpp>
#include <secant/store/sqlite.hpp>

#include <functional>

namespace secant::store {

// The current results in a database; superseded ones are passed over. For one thread at a time.
class Reader {
 public:
  // Sees the database as it was when opened, even while a batch writes to it. Throws Refused or Failure.
  explicit Reader(const std::string& path);

  std::optional<Protocol> protocol();
  std::vector<Problem> problems();
  std::vector<Solver> solvers();
  std::vector<Batch> batches();
  Completion completion();
  RunCounts run_counts();

  // In order of solver id, then start. `visit` may read traces and solutions.
  void for_each_run(std::int64_t problem_id, const std::function<void(const Run&)>& visit);

  // The run with the same protocol, problem, solver and start.
  std::optional<Run> find_run(const Run& like);

  // Replaces `rows`. A trace may be thinned, or empty.
  void trace(std::int64_t run_id, std::vector<TraceRow>& rows);
  void for_each_chunk(std::int64_t run_id, const std::function<void(std::int64_t, std::string_view)>& visit);

  // Empty if it was not kept.
  std::string solution_text(std::int64_t run_id);
  std::vector<double> solution(std::int64_t run_id);

 protected:
  explicit Reader(Connection connection) : connection_(std::move(connection)) {}

  Connection connection_;
};

}  // namespace secant::store
