#pragma once

namespace secant::harness {

// From now on Ctrl-C, SIGTERM and a hang-up only ask the program to stop. The same signal again ends it.
void catch_interruptions();

bool is_interrupted();

}  // namespace secant::harness
