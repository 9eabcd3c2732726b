#pragma once

// What the command line asks of this part. All of it throws store::Refused or store::Failure.

#include <secant/reports/options.hpp>

#include <cstdio>

namespace secant::reports {

// Writes the report into the folder, and returns the path of its index.html.
std::string write_report(const std::string& database, const std::string& folder, const Options& options = {});

// A table of at most a screenful. It reads no trace, and holds the runs of one solver on one problem at a time.
std::string terminal_summary(const std::string& database, const Options& options = {});

enum class Exported : std::uint8_t { runs, iterations, solutions };

// As CSV, or as JSON Lines.
void export_rows(const std::string& database, Exported what, bool as_json, const Options& options, std::FILE* out);

struct Changes {
  std::string text;  // For the terminal.
  bool any_worse = false;
};

// Compares each solver on each problem, start by start. A cost within `tolerance`, as a share, is unchanged.
Changes compare_databases(const std::string& old_database, const std::string& new_database, Measure measure,
                          double tolerance, const Options& options);

}  // namespace secant::reports
