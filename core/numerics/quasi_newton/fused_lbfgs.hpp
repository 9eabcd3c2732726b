#pragma once

#include <secant/numerics/descent/direction_rule.hpp>
#include <secant/numerics/kernels/history_kernels.hpp>
#include <secant/numerics/quasi_newton/curvature.hpp>

#include <vector>

namespace secant {

// L-BFGS in two passes over the history an iteration. It keeps the inner products of the pairs, so the two loops run on
// scalars. Each update must start where the last one ended, and a direction must be asked for there.
class FusedLbfgs final : public DirectionRule {
 public:
  FusedLbfgs(Index n, int memory, SimdLevel cap = simd_cap());

  bool direction(const Iterate& at, Vector& d) override;
  std::optional<double> propose(const Iterate& at, Vector& d, Vector& trial) override;
  bool update(const Iterate& from, const Iterate& to) override;
  void restart() override { count_ = 0; }

 private:
  HistoryTile tile_at(std::size_t first);
  void append_pair(const Curvature& curvature);
  void drop_oldest_pair();
  void solve_for_weights();

  HistoryKernels kernels_;
  std::size_t n_;
  std::size_t slots_;  // One more than the memory, so that a refused pair displaces none.
  std::size_t width_;
  std::size_t count_ = 0;
  Vector history_;
  double scale_ = 1;  // On all gradients.
  double gamma_ = 1;  // The recursion starts from gamma I.

  // All by age, the oldest pair first. The matrices have rows of length slots_.
  std::vector<std::size_t> offsets_;
  std::vector<double> sy_;        // s_i.y_j for i < j, at both (i, j) and (j, i).
  std::vector<double> yy_;        // y_i.y_j
  std::vector<double> rho_;       // 1 / s_i.y_i
  std::vector<double> products_;  // s_i.g and y_i.g in turn.
  std::vector<double> old_products_;
  std::vector<double> alpha_;
  std::vector<double> weights_;  // Of s_i and y_i in the direction, in turn.
};

}  // namespace secant
