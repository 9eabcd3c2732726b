#pragma once

#include <secant/host/function.hpp>
#include <secant/outcome/status.hpp>

namespace secant::host {

// What the Hessian says of a point that is nearly stationary, in the variables that are off their bounds. It is unknown
// without a Hessian, and above n = 500, or n = 100 if the matrix would have to be built from products.
PointKind classify_point(Function& function, const double* x, double gradient_norm);

}  // namespace secant::host
