#pragma once

// Eigen picks its allocator by the alignment that the instruction set wants, so code built with other flags would free
// our vectors wrongly. One alignment for everybody makes the numerics library safe to link into any plugin.
#ifndef EIGEN_MAX_ALIGN_BYTES
#define EIGEN_MAX_ALIGN_BYTES 64
#endif

#include <Eigen/Core>

static_assert(EIGEN_MAX_ALIGN_BYTES == 64, "Compile with -DEIGEN_MAX_ALIGN_BYTES=64, or include Secant before Eigen");

namespace secant {

using Index = Eigen::Index;
using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using VectorRef = Eigen::Ref<Vector>;
using ConstVectorRef = const Eigen::Ref<const Vector>&;
using MatrixRef = Eigen::Ref<Matrix>;
using ConstMatrixRef = const Eigen::Ref<const Matrix>&;

}  // namespace secant
