#pragma once

// The referee's 2-norms. They neither overflow nor underflow, and a NaN anywhere gives NaN.

#include <secant/host/function.hpp>

namespace secant::host {

double norm(const double* v, std::size_t n);

double distance(const double* a, const double* b, std::size_t n);

// With bounds, the norm of x - P(x - gradient), where P projects onto them.
double gradient_norm(const Facts& facts, const double* x, const double* gradient);

}  // namespace secant::host
