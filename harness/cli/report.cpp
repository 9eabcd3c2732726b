#include <secant/harness/cli/commands.hpp>
#include <secant/harness/cli/experiment_flags.hpp>
#include <secant/reports/report.hpp>

#include <fmt/format.h>

namespace secant::cli {
namespace {

Exit make_report(const Arguments& arguments) {
  const std::string& database = arguments.operands[0];
  const std::string page =
      reports::write_report(database, arguments.text("--out").value_or(report_folder_for(database)));
  fmt::print("{}\nReport: {}\n", reports::terminal_summary(database), page);
  return Exit::success;
}

}  // namespace

Command report_command() {
  return {"report",    "Write the comparison report of a database",
          "DB",        1,
          1,           {{"--out", "DIR", "where index.html goes (default: beside the database, in NAME-report)"}},
          R"(Example:
  secant report sweep.db --out paper/results
)", make_report};
}

}  // namespace secant::cli
