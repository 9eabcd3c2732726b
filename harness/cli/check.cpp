#include <secant/harness/batch/progress.hpp>
#include <secant/harness/cli/commands.hpp>
#include <secant/harness/cli/experiment_flags.hpp>
#include <secant/harness/experiment/flag_spec.hpp>

#include <fmt/format.h>

namespace secant::cli {
namespace {

std::vector<wire::Finding> findings_of(const harness::Member& member, harness::Inspector& inspector) {
  if (member.failure) {
    return {{"set-up", false, member.failure->message}};
  }
  const auto answer = inspector.ask(wire::Check{member.choice}, {});
  if (const auto* lost = std::get_if<harness::Lost>(&answer)) {
    return {{"derivatives", false, "the process " + lost->cause}};
  }
  if (const auto* failed = std::get_if<wire::Failed>(&std::get<wire::Reply>(answer))) {
    return {{"derivatives", false, failed->message}};
  }
  return std::get<wire::Checked>(std::get<wire::Reply>(answer)).findings;
}

Exit check_named(const Arguments& arguments) {
  harness::Inspector inspector;
  const harness::Catalog catalog = open_catalog(arguments.all("--plugin-path"), inspector);
  std::int64_t failures = 0;
  for (harness::Member& member :
       harness::expand_blocks(host::Kind::problem, {harness::parse_spec("check", arguments.operands[0])}, catalog)) {
    harness::try_out(host::Kind::problem, member, inspector, {});
    fmt::print("problem {:.200}\n", printable(member.label));
    for (const wire::Finding& finding : findings_of(member, inspector)) {
      fmt::print("  {:<5}{}: {}\n", finding.passed ? "ok" : "FAIL", finding.name, printable(finding.text));
      failures += finding.passed ? 0 : 1;
    }
  }
  fmt::print("{}\n", failures == 0 ? "All checks passed." : harness::counted(failures, "check") + " failed.");
  return failures == 0 ? Exit::success : Exit::failure;
}

}  // namespace

Command check_command() {
  return {"check",
          "Test a problem's derivatives against differences",
          "SPEC",
          1,
          1,
          {plugin_path_flag()},
          R"(Exit status: 0 when all checks pass, 1 when one fails, 2 for bad input.

Examples:
  secant check 'mgh/*'
  secant check 'formula:f=x1^2*x2:gradient=[2*x1*x2,x1^2]'
)",
          check_named};
}

}  // namespace secant::cli
