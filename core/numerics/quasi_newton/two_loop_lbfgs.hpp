#pragma once

#include <secant/numerics/descent/direction_rule.hpp>

#include <vector>

namespace secant {

// L-BFGS by the textbook two-loop recursion (Nocedal, 1980): the reference for FusedLbfgs.
class TwoLoopLbfgs final : public DirectionRule {
 public:
  TwoLoopLbfgs(Index n, int memory);

  bool direction(const Iterate& at, Vector& d) override;
  bool update(const Iterate& from, const Iterate& to) override;
  void restart() override { count_ = 0; }

 private:
  struct Pair {
    Vector s;
    Vector y;
    double rho = 0;  // 1 / s.y
    double alpha = 0;
  };

  std::vector<Pair> pairs_;  // The oldest first. One more than the memory, so that a refused pair displaces none.
  std::size_t count_ = 0;
  double scale_ = 1;  // On all gradients.
  double gamma_ = 1;  // The recursion starts from gamma I.
};

}  // namespace secant
