#include <secant/harness/batch/status.hpp>
#include <secant/harness/cli/commands.hpp>
#include <secant/store/writer.hpp>

#include <fmt/format.h>

namespace secant::cli {
namespace {

Exit show_status(const Arguments& arguments) {
  const std::string& path = arguments.operands[0];
  const bool is_live = store::WriteLock::is_held(path);
  store::Reader database(path);
  const harness::GridStatus status = harness::grid_status(database);
  const store::RunCounts counts = database.run_counts();
  if (arguments.has("--json")) {
    fmt::print(R"({{"running": {}, "planned": {}, "stored": {}, "superseded": {})", is_live, status.completion.planned,
               status.completion.stored, counts.all - counts.current);
    for (std::size_t k = 0; k < status.counts.size(); ++k) {
      fmt::print(R"(, "{}": {})", status_names.at(k), status.counts.at(k));
    }
    fmt::print("}}\n");
    return Exit::success;
  }
  if (const std::vector<store::Batch> batches = database.batches(); !batches.empty()) {
    const store::Batch& batch = batches.back();
    fmt::print("{}: {} {} on {}\n  {}\n", printable(batch.name), is_live ? "running since" : "last run at",
               batch.started, printable(batch.machine.host), printable(batch.command));
  }
  fmt::print("{}", printable(harness::status_text(status)));
  if (counts.all > counts.current) {
    fmt::print("{:>10} superseded, which only the view all_runs shows\n", counts.all - counts.current);
  }
  return Exit::success;
}

}  // namespace

Command status_command() {
  return {"status",    "Show how far a database's grid has got, even while it is running",
          "DB",        1,
          1,           {{"--json", "", "print the counts as JSON"}},
          R"(Example:
  secant status sweep.db
)", show_status};
}

}  // namespace secant::cli
