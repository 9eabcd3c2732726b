#pragma once

// What the two forms of L-BFGS share: their options, and the three refinements of the adaptive scaling. The constants
// were chosen on the CUTEst problems, and checked on others (docs/performance.md).

#include <secant/numerics/quasi_newton/curvature.hpp>

namespace secant {

// The inverse Hessian H0 from which the recursion starts: I, (s.y / y.y) I, or a diagonal that is learnt. `adaptive`
// picks between the last two, and also stretches and conjugates the pairs.
enum class Scaling { identity, scalar, diagonal, adaptive };

struct LbfgsOptions : UpdateOptions {
  int memory = 10;
  Scaling scaling = Scaling::adaptive;
};

// The curvature at the end of a step over its mean s.y, from the cubic through both values and slopes (Biggs, 1971). It
// is 1 on a quadratic. `decrease` and `f` have the scale of y, and `slope` is s.g at the end.
inline double end_curvature(double decrease, double f, double slope, double sy) {
  const double excess = 6 * (decrease + slope) / sy - 3;
  const bool is_above_rounding = std::abs(excess) * sy > 1e-10 * std::abs(f);
  return is_above_rounding ? std::clamp(1 + excess, 0.3, 10.0) : 1;
}

// The pair (s - s_share s', y - y_share y') is conjugate to the previous one, (s', y'), and has this s.y (Vlček and
// Lukšan, 2013). On a quadratic that gives the steps of conjugate gradients without exact searches.
struct Conjugation {
  double s_share;
  double y_share;
  double sy;

  // Nothing unless f is close to a quadratic over both steps, where s.y' = s'.y and the curvature is constant.
  static std::optional<Conjugation> find(double sy, double s_old_y, double old_s_y, double old_sy, double stretch) {
    const double a = s_old_y / old_sy;
    const double b = old_s_y / old_sy;
    const double rest = sy - a * b * old_sy;
    const bool is_safe =
        a * b > 0 && rest > 1e-3 * sy && (a - b) * (a - b) * old_sy < 1e-2 * rest && std::abs(stretch - 1) < 0.1;
    return is_safe ? std::optional(Conjugation{a, b, rest}) : std::nullopt;
  }
};

// Whether H0 is the diagonal. That gains much where variables are badly scaled and loses elsewhere, so under `adaptive`
// it is on trial: it must predict each new pair clearly better than a scalar does, or it is dropped, cost and all.
class DiagonalTrial {
 public:
  explicit DiagonalTrial(Scaling scaling)
      : scaling_(scaling), is_kept_(scaling == Scaling::diagonal || scaling == Scaling::adaptive) {}

  bool is_kept() const { return is_kept_; }
  bool is_used() const { return is_kept_ && (scaling_ == Scaling::diagonal || advantage_ > 0.2); }

  void restart() { *this = DiagonalTrial(scaling_); }

  // A model B fits a pair the better, the smaller s.Bs y.B^-1.y is. These are its values for I and for the diagonal.
  void judge(double scalar_misfit, double diagonal_misfit) {
    advantage_ = 0.8 * advantage_ + 0.2 * std::log(scalar_misfit / diagonal_misfit);
    ++pairs_;
    is_kept_ = scaling_ == Scaling::diagonal || pairs_ <= 20 || advantage_ > (pairs_ <= 200 ? 0.2 : 0.5);
  }

 private:
  Scaling scaling_;
  bool is_kept_;
  double advantage_ = 0;
  std::int64_t pairs_ = 0;
};

}  // namespace secant
