#include <secant/store/reader.hpp>

#include <secant/store/format.hpp>

#include <nlohmann/json.hpp>

#include <cmath>
#include <filesystem>

namespace secant::store {
namespace {

Connection open_to_read(const std::string& path) {
  if (!holds_database(path)) {
    throw Refused(path + (std::filesystem::exists(path) ? ": this file is empty" : ": there is no such file"));
  }
  return {path, Connection::Mode::read};
}

Variant read_variant(Query& row) {
  return {row.integer(), row.text(), row.text(), row.text(), row.text(), row.text(), row.text(), row.text()};
}

void read_counters(std::string_view text, Outcome& outcome) {
  outcome.counters.clear();
  if (text == "{}") {
    return;
  }
  const auto object = nlohmann::json::parse(text, nullptr, false);
  for (auto item = object.begin(); object.is_object() && item != object.end(); ++item) {
    outcome.counters.emplace_back(item.key(), item->is_number() ? item->get<std::int64_t>() : 0);
  }
}

void read_run(Query& row, Run& run) {
  for (std::int64_t* field : {&run.id, &run.protocol_id, &run.problem_id, &run.solver_id, &run.start, &run.batch_id}) {
    *field = row.integer();
  }
  Outcome& outcome = run.outcome;
  outcome.status = from_name<Status>(status_names, row.view()).value_or(Status::error);
  outcome.message = row.view();
  outcome.f = row.real();
  outcome.gradient_norm = row.real();
  outcome.f_start = row.real();
  outcome.point_kind = from_name<PointKind>(point_kind_names, row.view()).value_or(PointKind::unknown);
  outcome.iterations = row.integer();
  outcome.evaluations = {row.integer(), row.integer(), row.integer(), row.integer()};
  outcome.solver_seconds = row.real();
  outcome.problem_seconds = row.real();
  read_counters(row.view(), outcome);
}

}  // namespace

Reader::Reader(const std::string& path) : connection_(open_to_read(path)) {
  connection_.execute("BEGIN");
  require_known_format(connection_);
}

std::optional<Protocol> Reader::protocol() {
  Query row = connection_.query("protocol");
  if (!row.next()) {
    return std::nullopt;
  }
  return Protocol{row.integer(), row.text(), row.text(), row.text(), row.text(), row.text()};
}

std::vector<Problem> Reader::problems() {
  std::vector<Problem> all;
  for (Query row = connection_.query("problems"); row.next();) {
    Problem& problem = all.emplace_back(Problem{read_variant(row), row.integer(), row.real(), row.integer()});
    if (std::isnan(*problem.minimum)) {
      problem.minimum.reset();
    }
  }
  return all;
}

std::vector<Solver> Reader::solvers() {
  std::vector<Solver> all;
  for (Query row = connection_.query("solvers"); row.next();) {
    all.push_back({read_variant(row), row.integer() != 0});
  }
  return all;
}

std::vector<Batch> Reader::batches() {
  std::vector<Batch> all;
  for (Query row = connection_.query("batches"); row.next();) {
    all.push_back({row.integer(), row.text(), row.text(), row.integer(), row.text(), row.text(), row.text(), row.text(),
                   row.text(), row.integer(),
                   Machine{row.text(), row.text(), row.integer(), row.text(), row.text(), row.text(), row.text()},
                   row.integer(), row.integer() != 0});
  }
  return all;
}

Completion Reader::completion() {
  Query row = connection_.row("completion");
  return {row.integer(), row.integer()};
}

RunCounts Reader::run_counts() {
  Query row = connection_.row("run_counts");
  return {row.integer(), row.integer()};
}

void Reader::for_each_run(std::int64_t problem_id, const std::function<void(const Run&)>& visit) {
  Run run;
  for (Query row = connection_.query("runs_of_problem", problem_id); row.next();) {
    read_run(row, run);
    visit(run);
  }
}

std::optional<Run> Reader::find_run(const Run& like) {
  Query row = connection_.query("find_run", like.protocol_id, like.problem_id, like.solver_id, like.start);
  std::optional<Run> run;
  if (row.next()) {
    read_run(row, run.emplace());
  }
  return run;
}

void Reader::for_each_chunk(std::int64_t run_id, const std::function<void(std::int64_t, std::string_view)>& visit) {
  for (Query row = connection_.query("chunks", run_id); row.next();) {
    const std::int64_t first_iteration = row.integer();
    visit(first_iteration, row.view());
  }
}

void Reader::trace(std::int64_t run_id, std::vector<TraceRow>& rows) {
  rows.clear();
  for_each_chunk(run_id, [&](std::int64_t, std::string_view text) { trace_from_json(text, rows); });
}

std::string Reader::solution_text(std::int64_t run_id) {
  Query row = connection_.query("solution", run_id);
  return row.next() ? row.text() : "";
}

std::vector<double> Reader::solution(std::int64_t run_id) {
  const std::string text = solution_text(run_id);
  return text.empty() ? std::vector<double>() : point_from_json(text);
}

}  // namespace secant::store
