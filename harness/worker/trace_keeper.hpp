#pragma once

#include <secant/wire/messages.hpp>

namespace secant::worker {

// Picks the rows of one run's trace that are to be kept, which always include the first and the last, and packs them
// into chunks.
class TraceKeeper {
 public:
  explicit TraceKeeper(const wire::Keeping& keeping) : keeping_(keeping) {}

  void add(const TraceRow& row);

  // No more rows will come.
  void close();

  bool is_full() const { return rows_.size() >= rows_per_chunk; }
  bool is_empty() const { return rows_.empty(); }

  // The rows kept since the last chunk.
  TraceChunk take_chunk(std::int64_t run_id);

 private:
  wire::Keeping keeping_;
  std::vector<TraceRow> rows_;
  std::optional<TraceRow> passed_over_;
  std::int64_t next_iteration_ = 0;
};

}  // namespace secant::worker
