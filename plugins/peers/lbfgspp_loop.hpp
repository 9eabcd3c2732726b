#pragma once

#include <secant/peers/calls.hpp>

#include <string>

namespace secant::peers {

enum class LbfgsppSearch { more_thuente, nocedal_wright, bracketing, backtracking };

// LBFGS++ from `start`, compiled for one instruction set. It gives the reason why it ended.
using LbfgsppLoop = std::string(Calls& calls, const double* start, int memory, LbfgsppSearch search);

LbfgsppLoop lbfgspp_baseline;
LbfgsppLoop lbfgspp_avx2;
LbfgsppLoop lbfgspp_avx512;

}  // namespace secant::peers
