#pragma once

#include <secant/harness/experiment/grid.hpp>
#include <secant/store/reader.hpp>

namespace secant::harness {

// Clears the ordinals of the runs that are current in the database, if there is one, save faults if they are `retried`.
void strike_stored(const Grid& grid, const std::string& database, bool retried, std::vector<bool>& wanted);

// Makes this the database's latest grid, and supersedes what it outdates, without running anything.
void adopt_grid(const Grid& grid, const std::string& database);

struct BatchOptions {
  std::string database;
  store::Batch record;  // Its name, experiment, command and shard; the rest is filled in.
  int jobs = 1;
  bool retry = false;        // Do again the runs that ended in an error or a crash.
  std::vector<bool> wanted;  // By ordinal: the part of the grid that is this batch's.
};

// The runs that ended in an error or a crash, whether now or in an earlier batch.
struct Faults {
  struct Group {
    std::int64_t count = 0;
    std::int64_t first_ordinal = 0;
    Status status = Status::error;
    std::string message;  // The first one's.
  };

  std::int64_t count = 0;
  std::map<std::pair<std::size_t, std::size_t>, Group> groups;  // By solver and problem, for the first few hundred.

  void add(const Grid& grid, std::int64_t ordinal, const Outcome& outcome);
};

struct BatchResult {
  std::int64_t stored_before = 0;
  std::int64_t done = 0;
  std::int64_t left = 0;
  double seconds = 0;
  Faults faults;
  std::string log;  // The file with what plugins printed, if they did.
};

// Does the wanted runs that the database lacks, and stores them. What has finished is kept however this ends.
BatchResult run_batch(const Grid& grid, BatchOptions options);

}  // namespace secant::harness
