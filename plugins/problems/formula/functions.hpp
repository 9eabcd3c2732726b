#pragma once

#include <secant/autodiff/real.hpp>

#include <span>
#include <string_view>

namespace secant::formula {

using autodiff::Real;

// Just one of the two is set.
struct Function {
  std::string_view name;
  Real (*unary)(const Real&) = nullptr;
  Real (*binary)(const Real&, const Real&) = nullptr;
};

std::span<const Function> named_functions();

}  // namespace secant::formula
