#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace secant::harness {

struct MergeCounts {
  std::int64_t added = 0;
  std::int64_t known = 0;  // Were there already.
};

// Adds the current runs of the inputs to `output`, with their traces, solutions and provenance: all of them or, on a
// conflict, none. Throws store::Refused with the reason.
MergeCounts merge_databases(const std::string& output, const std::vector<std::string>& inputs);

}  // namespace secant::harness
