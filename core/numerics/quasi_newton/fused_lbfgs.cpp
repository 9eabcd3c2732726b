#include <secant/numerics/quasi_newton/fused_lbfgs.hpp>

#include <array>

namespace secant {
namespace {

std::size_t divide_up(std::size_t count, std::size_t divisor) {
  return (count + divisor - 1) / divisor;
}

// Tiles of even width leave the least padding in the last one.
std::size_t tile_width(std::size_t n) {
  return history_row_multiple * divide_up(n, history_row_multiple * divide_up(n, max_history_width));
}

template <class T>
void shift_down(std::vector<T>& values, std::ptrdiff_t places) {
  std::copy(values.begin() + places, values.end(), values.begin());
}

}  // namespace

FusedLbfgs::FusedLbfgs(Index n, int memory, SimdLevel cap)
    : kernels_(history_kernels(cap)),
      n_(static_cast<std::size_t>(n)),
      slots_(static_cast<std::size_t>(memory) + 1),
      width_(tile_width(n_)),
      history_(static_cast<Index>(2 * slots_ * width_ * divide_up(n_, width_))),
      offsets_(slots_),
      sy_(slots_ * slots_),
      yy_(slots_ * slots_),
      rho_(slots_),
      products_(2 * slots_),
      old_products_(2 * slots_),
      alpha_(slots_),
      weights_(2 * slots_) {
  for (std::size_t k = 0; k < slots_; ++k) {
    offsets_[k] = 2 * k * width_;
  }
}

HistoryTile FusedLbfgs::tile_at(std::size_t first) {
  return {history_.data() + 2 * slots_ * first, width_, std::min(width_, n_ - first), offsets_.data(), count_};
}

bool FusedLbfgs::update(const Iterate& from, const Iterate& to) {
  if (count_ == 0) {
    scale_ = gradient_scale(from.gradient);
  }
  products_.swap(old_products_);
  std::fill(products_.begin(), products_.end(), 0.0);
  std::array<double, 3> sums{};
  const RecordPass pass{from.x.data(), from.gradient.data(), to.x.data(), to.gradient.data(),
                        scale_,        products_.data(),     sums.data()};
  for (std::size_t first = 0; first < n_; first += width_) {
    kernels_.record(tile_at(first), first, pass);
  }
  const Curvature curvature{sums[0], sums[1], sums[2]};
  if (!curvature.is_usable()) {
    return false;
  }
  append_pair(curvature);
  if (count_ == slots_) {
    drop_oldest_pair();
  }
  return true;
}

void FusedLbfgs::append_pair(const Curvature& curvature) {
  // v.y = v.g - v.g_old halves the work of the pass. It loses about as much to cancellation as y itself has.
  const std::size_t last = count_++;
  for (std::size_t i = 0; i < last; ++i) {
    sy_[i * slots_ + last] = sy_[last * slots_ + i] = products_[2 * i] - old_products_[2 * i];
    yy_[i * slots_ + last] = yy_[last * slots_ + i] = products_[2 * i + 1] - old_products_[2 * i + 1];
  }
  yy_[last * slots_ + last] = curvature.yy;
  rho_[last] = 1 / curvature.sy;
  gamma_ = curvature.inverse_scale();
}

void FusedLbfgs::drop_oldest_pair() {
  const auto diagonal = static_cast<std::ptrdiff_t>(slots_) + 1;
  const std::size_t freed = offsets_.front();
  shift_down(offsets_, 1);
  offsets_.back() = freed;
  shift_down(sy_, diagonal);
  shift_down(yy_, diagonal);
  shift_down(rho_, 1);
  shift_down(products_, 2);
  --count_;
}

// The two-loop recursion with each vector written as a combination of g and the pairs. In every sum the term that was
// found last comes last, so that the rest need not wait for it.
void FusedLbfgs::solve_for_weights() {
  for (std::size_t i = count_; i-- > 0;) {
    double sq = products_[2 * i];  // s_i.q, with q = g - the sum of alpha_j y_j so far
    for (std::size_t j = count_ - 1; j > i; --j) {
      sq -= sy_[i * slots_ + j] * alpha_[j];
    }
    alpha_[i] = rho_[i] * sq;
  }
  for (std::size_t i = 0; i < count_; ++i) {
    double yq = products_[2 * i + 1];
    for (std::size_t j = count_; j-- > 0;) {
      yq -= yy_[i * slots_ + j] * alpha_[j];
    }
    double yr = gamma_ * yq;  // y_i.r, with r = gamma q + the sum of (alpha_j - beta_j) s_j so far
    for (std::size_t j = 0; j < i; ++j) {
      yr -= sy_[i * slots_ + j] * weights_[2 * j];
    }
    weights_[2 * i] = rho_[i] * yr - alpha_[i];
    weights_[2 * i + 1] = gamma_ * alpha_[i];
  }
}

std::optional<double> FusedLbfgs::propose(const Iterate& at, Vector& d, Vector& trial) {
  if (count_ == 0) {
    return std::nullopt;
  }
  solve_for_weights();
  const CombinePass pass{at.x.data(), at.gradient.data(), scale_, -gamma_, weights_.data(), d.data(), trial.data()};
  double slope = 0;
  for (std::size_t first = 0; first < n_; first += width_) {
    slope += kernels_.combine(tile_at(first), first, pass);
  }
  return slope;
}

bool FusedLbfgs::direction(const Iterate& at, Vector& d) {
  Vector trial(d.size());
  return propose(at, d, trial).has_value();
}

}  // namespace secant
