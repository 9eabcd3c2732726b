#pragma once

#include <string>

namespace secant::reports {

struct Options {};

// Writes folder/index.html and returns its path. Throws store::Refused (also for an index.html that Secant did not
// write), store::Failure or std::runtime_error.
std::string write_report(const std::string& database, const std::string& folder, const Options& options = {});

// A table of at most a screenful. It reads no trace, and holds the runs of one solver on one problem at a time.
std::string terminal_summary(const std::string& database, const Options& options = {});

}  // namespace secant::reports
