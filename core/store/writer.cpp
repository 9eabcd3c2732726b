#include <secant/store/writer.hpp>

#include <secant/store/format.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/vfs.h>
#include <unistd.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <cstring>

namespace secant::store {
namespace {

// One byte far from those that SQLite locks. The lock belongs to the descriptor, so SQLite's unlocking leaves it alone.
struct flock writer_byte() {
  struct flock range {};
  range.l_type = F_WRLCK;
  range.l_whence = SEEK_SET;
  range.l_start = 0x7fff0000;
  range.l_len = 1;
  return range;
}

// A write-ahead log needs memory that all users of the file share. Only file systems known to be local get one, so an
// unknown network file system is safe too.
bool can_use_log(const std::string& path) {
  if (const char* journal = std::getenv("SECANT_JOURNAL"); journal != nullptr && *journal != '\0') {
    return std::string_view(journal) == "wal";
  }
  constexpr std::array<std::uint32_t, 8> local = {
      0xef53 /* ext */,     0x58465342 /* xfs */,  0x9123683e /* btrfs */,   0x01021994 /* tmpfs */,
      0x2fc12fc1 /* zfs */, 0xf2f52010 /* f2fs */, 0x794c7630 /* overlay */, 0xca451a4e /* bcachefs */};
  struct statfs system {};
  return statfs(path.c_str(), &system) == 0 &&
         std::find(local.begin(), local.end(), static_cast<std::uint32_t>(system.f_type)) != local.end();
}

std::string counters_to_json(const Outcome& outcome) {
  if (outcome.counters.empty()) {
    return "{}";
  }
  nlohmann::json object;
  for (const auto& [name, count] : outcome.counters) {
    object[name] = count;
  }
  return object.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

template <class... Extra>
void add_variant(Connection& connection, std::string_view statement, Variant& variant, const Extra&... extra) {
  variant.id = connection
                   .row(statement, variant.fingerprint, variant.name, variant.params, variant.version,
                        variant.plugin_hash, variant.data_hashes, variant.arguments, extra...)
                   .integer();
}

}  // namespace

WriteLock::WriteLock(const std::string& path) {
  holds_database(path);
  descriptor_ = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor_ < 0) {
    throw Refused(fmt::format("{}: cannot be written: {}", path, std::strerror(errno)));
  }
  struct flock range = writer_byte();
  if (fcntl(descriptor_, F_OFD_SETLK, &range) != 0) {
    const int error = errno;
    close(descriptor_);
    if (error == EAGAIN || error == EACCES) {
      throw Refused(path + ": this database is in use by another secant process; wait for it, or give another --db");
    }
    throw Refused(fmt::format("{}: this file system cannot lock files ({}), so a database on it is not safe", path,
                              std::strerror(error)));
  }
}

WriteLock::~WriteLock() {
  close(descriptor_);
}

bool WriteLock::is_held(const std::string& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) {
    return false;
  }
  struct flock range = writer_byte();
  const bool held = fcntl(descriptor, F_OFD_GETLK, &range) == 0 && range.l_type != F_UNLCK;
  close(descriptor);
  return held;
}

Writer::Writer(const std::string& path, Journal journal)
    : WriteLock(path), Reader(Connection(path, Connection::Mode::write)) {
  // The schema comes before the log, so that the file's own header always says whose it is.
  bring_up_to_date(connection_);
  connection_.execute(journal == Journal::log && can_use_log(path)
                          ? "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL"
                          : "PRAGMA journal_mode = DELETE; PRAGMA synchronous = FULL");
  connection_.execute("PRAGMA cache_size = -8192; PRAGMA secure_delete = OFF");
  begin();
  connection_.execute_named("delete_unfinished");
  commit();
}

Writer::~Writer() {
  connection_.try_execute("ROLLBACK");
  // At rest the database is one plain file, which can be copied, or read from a read-only or network folder.
  connection_.try_execute("PRAGMA journal_mode = DELETE");
}

void Writer::begin() {
  if (!in_transaction_) {
    connection_.execute("BEGIN IMMEDIATE");
    in_transaction_ = true;
  }
}

void Writer::commit() {
  if (!in_transaction_) {
    return;
  }
  connection_.row("clear_unfinished");
  for (const std::int64_t run_id : unfinished_) {
    connection_.row("mark_unfinished", run_id);
  }
  connection_.execute("COMMIT");
  in_transaction_ = false;
}

void Writer::set_plan(Protocol& protocol, std::vector<Problem>& problems, std::vector<Solver>& solvers) {
  begin();
  connection_.execute_named("clear_plan");
  protocol.id =
      connection_
          .row("add_protocol", protocol.fingerprint, protocol.seed, protocol.starts, protocol.stop, protocol.arguments)
          .integer();
  for (Problem& problem : problems) {
    add_variant(connection_, "add_problem", problem, problem.n, problem.minimum, problem.planned_starts);
  }
  for (Solver& solver : solvers) {
    add_variant(connection_, "add_solver", solver, std::int64_t{solver.is_planned ? 1 : 0});
  }
  connection_.execute_named("supersede");
}

std::int64_t Writer::add_batch(Batch& batch) {
  begin();
  const Machine& machine = batch.machine;
  const std::int64_t machine_id =
      connection_
          .row("add_machine", machine.host, machine.cpu, machine.cores, machine.instruction_set, machine.system,
               machine.compiler, machine.secant_version)
          .integer();
  Query grid = connection_.row("add_grid", batch.grid_fingerprint, batch.grid_size);
  const std::int64_t grid_id = grid.integer();
  const std::int64_t first_run_id = grid.integer();
  batch.id = connection_
                 .row("add_batch", batch.token, grid_id, machine_id, batch.name, batch.experiment, batch.command,
                      batch.started, batch.shard, batch.jobs)
                 .integer();
  return first_run_id;
}

void Writer::add_chunk(std::int64_t run_id, std::int64_t first_iteration, std::string_view rows) {
  begin();
  unfinished_.insert(run_id);
  connection_.row("add_chunk", run_id, first_iteration, rows);
}

void Writer::add_run(const Run& run, std::string_view solution) {
  begin();
  const Outcome& outcome = run.outcome;
  const Evaluations& work = outcome.evaluations;
  connection_.row("add_run", run.id, run.protocol_id, run.problem_id, run.solver_id, run.start, run.batch_id,
                  name_of(outcome.status), outcome.message, outcome.f, outcome.gradient_norm, outcome.f_start,
                  name_of(outcome.point_kind), outcome.iterations, work.f, work.gradient, work.hessian,
                  work.hessian_product, outcome.solver_seconds, outcome.problem_seconds, counters_to_json(outcome));
  if (!solution.empty()) {
    connection_.row("add_solution", run.id, solution);
  }
  unfinished_.erase(run.id);
}

void Writer::remove_run(std::int64_t run_id) {
  begin();
  for (const char* statement : {"delete_trace", "delete_solution", "delete_run"}) {
    connection_.row(statement, run_id);
  }
  unfinished_.erase(run_id);
}

}  // namespace secant::store
