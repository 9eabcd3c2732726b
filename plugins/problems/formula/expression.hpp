#pragma once

#include <secant/autodiff/terms.hpp>
#include <secant/formula/functions.hpp>

#include <functional>
#include <string>

namespace secant::formula {

using autodiff::Int;

inline constexpr int max_nesting = 256;
inline constexpr std::size_t max_length = 4 << 20;

// One step of an expression in postfix order.
struct Step {
  enum class Kind : std::uint8_t { constant, variable, datum, call };

  Kind kind = Kind::constant;
  double value = 0;
  Int index = 0;  // A variable's counts from 1, and a datum's from 0.
  Function function = {};

  static Step constant(double number) { return {Kind::constant, number}; }
  static Step variable(Int number) { return {Kind::variable, 0, number}; }
  static Step datum(Int number) { return {Kind::datum, 0, number}; }
};

// What the names in an expression stand for.
struct Scope {
  std::function<std::optional<Step>(const std::string& name)> find;
  std::function<std::string(const std::string& name)> hint;  // The end of the message about an unknown name.
};

// pi and e.
std::optional<Step> named_constant(const std::string& name);

class Expression {
 public:
  // Takes + - * / ^ **, round or square brackets, and functions. A name in backquotes may hold any character. Throws
  // InvalidInput, which begins with `what` and points at the place.
  Expression(std::string_view text, const Scope& scope, const std::string& what);

  // The terms are what is added up at the top level. `data` has a value for each datum; `stack` is scratch space.
  Int term_count() const { return std::ssize(term_ends_); }
  Real term(Int k, const autodiff::Variables& x, const double* data, std::vector<Real>& stack) const;
  Real value(const autodiff::Variables& x, const double* data, std::vector<Real>& stack) const;

 private:
  std::vector<Step> steps_;
  std::vector<std::size_t> term_ends_;
};

}  // namespace secant::formula
