#include <secant/autodiff/terms.hpp>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace secant::autodiff {
namespace {

std::optional<Tape> tape_for(const Wanted& wanted, Int n) {
  const bool is_second_order = wanted.product != nullptr || wanted.hessian != nullptr;
  if (!is_second_order && wanted.gradient == nullptr && wanted.jacobian == nullptr) {
    return std::nullopt;
  }
  return Tape(static_cast<NodeId>(n), is_second_order);
}

}  // namespace

Terms::Terms(const double* x, Int n, bool is_least_squares, const Wanted& wanted)
    : wanted_(wanted),
      is_least_squares_(is_least_squares),
      tape_(tape_for(wanted, n)),
      variables_(x, n, tape_ ? &*tape_ : nullptr) {
  if (wanted.product != nullptr) {
    std::copy_n(wanted.direction, n, tape_->tangents.begin() + 1);
  }
}

void Terms::take(const Real& term, std::size_t begin) {
  if (wanted_.residuals != nullptr) {
    if (count_ == wanted_.residual_count) {
      throw std::logic_error("the problem has more residuals than it declared");
    }
    wanted_.residuals[count_] = term.value();
  }
  const Real summand = is_least_squares_ ? square(term) : term;
  sum_ += summand.value();
  if (wanted_.gradient != nullptr) {
    tape_->adjoints[summand.id()] += 1;
    tape_->sweep_back(begin);
  } else if (wanted_.product != nullptr) {
    tape_->adjoints[summand.id()] += 1;
    tape_->sweep_back_twice(begin);
  } else if (wanted_.hessian != nullptr) {
    add_hessian(summand);
  } else if (wanted_.jacobian != nullptr) {
    add_jacobian_row(term);
  }
  if (tape_) {
    tape_->rewind(begin);
  }
  ++count_;
}

void Terms::add_jacobian_row(const Real& residual) {
  tape_->adjoints[residual.id()] = 1;
  tape_->sweep_back(0);
  for (Int j = 0; j < variables_.n; ++j) {
    wanted_.jacobian[count_ + j * wanted_.residual_count] = std::exchange(tape_->adjoints[j + 1], 0);
  }
}

// One product for each of the few variables that the term uses.
void Terms::add_hessian(const Real& term) {
  tape_->find_variables(term.id(), used_);
  for (const NodeId column : used_) {
    tape_->tangents[column] = 1;
    tape_->forget_tangents();
    tape_->adjoints[term.id()] = 1;
    tape_->sweep_back_twice(0);
    tape_->tangents[column] = 0;
    for (const NodeId row : used_) {
      if (const double entry = std::exchange(tape_->second_adjoints[row], 0); row >= column && entry != 0) {
        wanted_.hessian->add(row - 1, column - 1, entry);
      }
    }
  }
}

double Terms::finish() {
  if (wanted_.gradient != nullptr) {
    tape_->sweep_back(0);
    std::copy_n(tape_->adjoints.begin() + 1, variables_.n, wanted_.gradient);
  } else if (wanted_.product != nullptr) {
    tape_->sweep_back_twice(0);
    std::copy_n(tape_->second_adjoints.begin() + 1, variables_.n, wanted_.product);
  }
  return static_cast<double>(sum_);
}

}  // namespace secant::autodiff
