#pragma once

#include <secant/harness/cli/command_line.hpp>

namespace secant::cli {

// Each is in the file of its name.
Command run_command();
Command solve_command();
Command report_command();
Command status_command();
Command merge_command();
Command submit_command();
Command list_command();
Command describe_command();
Command check_command();

}  // namespace secant::cli
