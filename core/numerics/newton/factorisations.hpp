#pragma once

// The ways of solving for a Newton step besides the shifted Cholesky factorisation. All read the lower triangle of H,
// set d, and say whether H had to be changed; they give nothing if there is no finite step.

#include <secant/sdk/types.hpp>

#include <optional>

namespace secant {

// Solves H d = -g by P L D L' P' with bounded Bunch-Kaufman pivoting. If `make_positive`, the eigenvalues of the 1 x 1
// and 2 x 2 blocks of D are first replaced by their sizes, kept away from 0. It overwrites H.
std::optional<bool> solve_bunch_kaufman(Matrix& hessian, const Vector& gradient, bool make_positive, Vector& d);

// Solves |H| d = -g, where |H| has H's eigenvectors and the sizes of its eigenvalues (Dauphin and others, 2014).
std::optional<bool> solve_saddle_free(const Matrix& hessian, const Vector& gradient, Vector& d);

}  // namespace secant
