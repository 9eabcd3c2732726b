#include <secant/numerics/kernels/history_kernels.hpp>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "secant/numerics/kernels/history_kernels.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace secant::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, history_row_multiple / 4>;
using Pack = hn::Vec<Tag>;
constexpr Tag tag;

// Entries from `length` on read as zero.
HWY_INLINE Pack load_within(const double* values, std::size_t i, std::size_t length) {
  if (HWY_LIKELY(i + hn::Lanes(tag) <= length)) {
    return hn::LoadU(tag, values + i);
  }
  if (i >= length) {
    return hn::Zero(tag);
  }
#if HWY_MEM_OPS_MIGHT_FAULT
  HWY_ALIGN double lanes[hn::MaxLanes(tag)] = {};
  for (std::size_t k = 0; k < hn::Lanes(tag); ++k) {
    lanes[k] = i + k < length ? values[i + k] : 0;
  }
  return hn::Load(tag, lanes);
#else
  return hn::MaskedLoad(hn::FirstN(tag, length - i), tag, values + i);
#endif
}

HWY_INLINE void store_within(Pack pack, double* values, std::size_t i, std::size_t length) {
  if (HWY_LIKELY(i + hn::Lanes(tag) <= length)) {
    hn::StoreU(pack, tag, values + i);
  } else if (i < length) {
#if HWY_MEM_OPS_MIGHT_FAULT
    HWY_ALIGN double lanes[hn::MaxLanes(tag)];
    hn::Store(pack, tag, lanes);
    for (std::size_t k = 0; k < hn::Lanes(tag) && i + k < length; ++k) {
      values[i + k] = lanes[k];
    }
#else
    hn::BlendedStore(pack, hn::FirstN(tag, length - i), tag, values + i);
#endif
  }
}

HWY_INLINE double lane_sum(Pack pack) {
  return hn::GetLane(hn::SumOfLanes(tag, pack));
}

// Two sums a row hide the latency of the additions.
HWY_INLINE void add_products(const double* s, std::size_t width, const double* gradient, double* products) {
  const std::size_t lanes = hn::Lanes(tag);
  const double* y = s + width;
  Pack s0 = hn::Zero(tag);
  Pack s1 = s0;
  Pack y0 = s0;
  Pack y1 = s0;
  for (std::size_t i = 0; i < width; i += 2 * lanes) {
    const Pack g0 = hn::Load(tag, gradient + i);
    const Pack g1 = hn::Load(tag, gradient + i + lanes);
    s0 = hn::MulAdd(hn::Load(tag, s + i), g0, s0);
    s1 = hn::MulAdd(hn::Load(tag, s + i + lanes), g1, s1);
    y0 = hn::MulAdd(hn::Load(tag, y + i), g0, y0);
    y1 = hn::MulAdd(hn::Load(tag, y + i + lanes), g1, y1);
  }
  products[0] += lane_sum(hn::Add(s0, s1));
  products[1] += lane_sum(hn::Add(y0, y1));
}

void record_tile(const HistoryTile& shared_tile, std::size_t first, const RecordPass& shared_pass) {
  // Vector stores may alias anything, so only copies stay in registers.
  const HistoryTile tile = shared_tile;
  const RecordPass pass = shared_pass;
  HWY_ALIGN double gradient[max_history_width];
  double* spare = tile.rows + tile.offsets[tile.pair_count];
  const Pack scale = hn::Set(tag, pass.scale);
  Pack ss = hn::Zero(tag);
  Pack sy = ss;
  Pack yy = ss;
  for (std::size_t i = 0; i < tile.width; i += hn::Lanes(tag)) {
    const Pack g = hn::Mul(scale, load_within(pass.gradient + first, i, tile.length));
    const Pack y = hn::NegMulAdd(scale, load_within(pass.old_gradient + first, i, tile.length), g);
    const Pack s =
        hn::Sub(load_within(pass.x + first, i, tile.length), load_within(pass.old_x + first, i, tile.length));
    hn::Store(g, tag, gradient + i);
    hn::Store(s, tag, spare + i);
    hn::Store(y, tag, spare + tile.width + i);
    ss = hn::MulAdd(s, s, ss);
    sy = hn::MulAdd(s, y, sy);
    yy = hn::MulAdd(y, y, yy);
  }
  pass.curvature[0] += lane_sum(ss);
  pass.curvature[1] += lane_sum(sy);
  pass.curvature[2] += lane_sum(yy);
  for (std::size_t k = 0; k <= tile.pair_count; ++k) {
    add_products(tile.rows + tile.offsets[k], tile.width, gradient, pass.products + 2 * k);
  }
}

// Adds the gradient's term to the history's, stores the results at i, and adds to the slope.
HWY_INLINE Pack finish(Pack sum, const CombinePass& pass, std::size_t i, std::size_t end, Pack slope) {
  const Pack g = load_within(pass.gradient, i, end);
  const Pack d = hn::MulAdd(hn::Set(tag, pass.gradient_weight), hn::Mul(hn::Set(tag, pass.scale), g), sum);
  store_within(d, pass.direction, i, end);
  store_within(hn::Add(load_within(pass.x, i, end), d), pass.trial, i, end);
  return hn::MulAdd(g, d, slope);
}

double combine_tile(const HistoryTile& shared_tile, std::size_t first, const CombinePass& shared_pass) {
  const HistoryTile tile = shared_tile;
  const CombinePass pass = shared_pass;
  const std::size_t lanes = hn::Lanes(tag);
  const std::size_t end = first + tile.length;
  Pack slope = hn::Zero(tag);
  for (std::size_t i = 0; i < tile.length; i += 4 * lanes) {
    Pack d0 = hn::Zero(tag);
    Pack d1 = d0;
    Pack d2 = d0;
    Pack d3 = d0;
    for (std::size_t k = 0; k < tile.pair_count; ++k) {
      for (std::size_t half = 0; half < 2; ++half) {
        const double* row = tile.rows + tile.offsets[k] + half * tile.width + i;
        const Pack weight = hn::Set(tag, pass.weights[2 * k + half]);
        d0 = hn::MulAdd(weight, hn::Load(tag, row), d0);
        d1 = hn::MulAdd(weight, hn::Load(tag, row + lanes), d1);
        d2 = hn::MulAdd(weight, hn::Load(tag, row + 2 * lanes), d2);
        d3 = hn::MulAdd(weight, hn::Load(tag, row + 3 * lanes), d3);
      }
    }
    slope = finish(d0, pass, first + i, end, slope);
    slope = finish(d1, pass, first + i + lanes, end, slope);
    slope = finish(d2, pass, first + i + 2 * lanes, end, slope);
    slope = finish(d3, pass, first + i + 3 * lanes, end, slope);
  }
  return lane_sum(slope);
}

}  // namespace
}  // namespace secant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace secant {

// Highway's own dispatch table is capped for the whole process or not at all, so the choice is made here.
HistoryKernels history_kernels([[maybe_unused]] SimdLevel cap) {
  [[maybe_unused]] static const auto supported = hwy::SupportedTargets();
#if HWY_TARGETS & HWY_AVX3
  if (cap >= SimdLevel::avx512 && (supported & HWY_AVX3) != 0) {
    return {SimdLevel::avx512, &N_AVX3::record_tile, &N_AVX3::combine_tile};
  }
#endif
#if HWY_TARGETS & HWY_AVX2
  if (cap >= SimdLevel::avx2 && (supported & HWY_AVX2) != 0) {
    return {SimdLevel::avx2, &N_AVX2::record_tile, &N_AVX2::combine_tile};
  }
#endif
  return {SimdLevel::baseline, &HWY_STATIC_DISPATCH(record_tile), &HWY_STATIC_DISPATCH(combine_tile)};
}

}  // namespace secant
#endif
