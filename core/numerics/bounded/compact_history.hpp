#pragma once

#include <secant/numerics/descent/iterate.hpp>

namespace secant {

// The L-BFGS Hessian in compact form, B = theta I - W M W' (Byrd, Nocedal and Schnabel, 1994), of f times scale(). The
// columns of W are y and s of each pair in turn, in the order of their slots.
class CompactHistory {
 public:
  // `stretches` applies end_curvature to each pair.
  CompactHistory(Index n, int memory, bool stretches = false);

  // False if the pair is skipped.
  bool add(const Iterate& from, const Iterate& to);
  void clear() { added_ = 0; }

  // Prepares M. False if there are no pairs.
  bool factor();

  double scale() const { return scale_; }
  double theta() const { return theta_; }
  Index width() const { return 2 * std::min<Index>(added_, memory_); }
  Vector row(Index i) const { return w_.row(i).head(width()); }
  Vector products(const Vector& v) const;  // W' v
  Vector middle(const Vector& v);          // M v

  // In the variables where `free` is 1, sets d to the minimiser of the model when the others take a given step.
  // `path` is minus the gradient in the free ones; the products are those of W' with it and with that step.
  void solve_reduced(const Vector& free, const Vector& path, const Vector& path_products, const Vector& held_products,
                     Vector& d);

 private:
  void change_free_set(const Vector& free);

  Index memory_;
  bool stretches_;
  Index added_ = 0;
  double scale_ = 1;
  double theta_ = 1;
  Matrix w_;
  Vector s_;
  Vector y_;
  Vector free_;
  Index held_count_ = 0;
  // W'W over the free variables and over the others, each kept up to date as pairs and variables come and go. Neither
  // is found from the other, which would cancel.
  Matrix free_gram_;
  Matrix held_gram_;
  Matrix middle_inverse_;
  Matrix middle_;  // Found when first needed.
};

}  // namespace secant
