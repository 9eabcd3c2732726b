#pragma once

#include <secant/store/reader.hpp>

#include <set>

namespace secant::store {

// Keeps other writers out of a database until it is destroyed or the process dies.
class WriteLock {
 public:
  // Creates the file if need be. Throws Refused.
  explicit WriteLock(const std::string& path);
  WriteLock(const WriteLock&) = delete;
  WriteLock& operator=(const WriteLock&) = delete;
  ~WriteLock();

  // Call it with no connection open in this process: closing any descriptor of a file drops SQLite's locks on it.
  static bool is_held(const std::string& path);

 private:
  int descriptor_;
};

// The one writing connection to a database. Changes join an open transaction, and are lost unless committed. The lock
// is the first base so that it is released last. For one thread at a time.
class Writer : private WriteLock, public Reader {
 public:
  // A write-ahead log lets others read meanwhile. It is used only where the file system allows.
  enum class Journal { log, rollback };

  // Creates the database, or opens and migrates it. Throws Refused or Failure.
  explicit Writer(const std::string& path, Journal journal = Journal::log);
  ~Writer();

  // Makes these the latest grid, and supersedes the records that they outdate. Sets their ids.
  void set_plan(Protocol& protocol, std::vector<Problem>& problems, std::vector<Solver>& solvers);

  // Sets its id, and returns the first of the run ids that its grid owns.
  std::int64_t add_batch(Batch& batch);

  // A run's chunks come before it, and show only once it is there.
  void add_chunk(std::int64_t run_id, std::int64_t first_iteration, std::string_view rows);
  void add_run(const Run& run, std::string_view solution);

  // Removes whatever is stored of a run, finished or not.
  void remove_run(std::int64_t run_id);

  void commit();

 private:
  void begin();

  bool in_transaction_ = false;
  std::set<std::int64_t> unfinished_;
};

}  // namespace secant::store
