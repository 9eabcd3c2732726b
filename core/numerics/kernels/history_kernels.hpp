#pragma once

// The two passes that L-BFGS makes over its history. The history is cut into tiles of consecutive variables; a tile
// holds its part of every pair. Each call works on one tile, and tiles are independent but for the sums.

#include <secant/numerics/kernels/simd_level.hpp>

#include <cstddef>

namespace secant {

// Rows are padded with zeros to a multiple of this: four of the widest vectors.
inline constexpr std::size_t history_row_multiple = 32;
// Not a power of two, which would map all rows to the same cache sets.
inline constexpr std::size_t max_history_width = 15 * history_row_multiple;

struct HistoryTile {
  double* rows;                // Aligned to 64 bytes.
  std::size_t width;           // Of a row. A pair is a row of s and then a row of y.
  std::size_t length;          // How many variables the tile has.
  const std::size_t* offsets;  // Where each pair begins in `rows`, the oldest first, and then the spare one.
  std::size_t pair_count;
};

struct RecordPass {
  const double* old_x;
  const double* old_gradient;
  const double* x;
  const double* gradient;
  double scale;       // On both gradients.
  double* products;   // Gains s.g and y.g for each pair, the spare one last.
  double* curvature;  // Gains s.s, s.y and y.y of the spare pair.
};

struct CombinePass {
  const double* x;
  const double* gradient;
  double scale;  // On the gradient, before its weight.
  double gradient_weight;
  const double* weights;  // Of s and of y for each pair.
  double* direction;
  double* trial;
};

// `first` is the index of the tile's first variable.
struct HistoryKernels {
  SimdLevel level;
  // Writes the step into the spare pair, and takes all inner products with the new gradient.
  void (*record)(const HistoryTile& tile, std::size_t first, const RecordPass& pass);
  // Forms the direction and x + direction, and returns the tile's part of the slope.
  double (*combine)(const HistoryTile& tile, std::size_t first, const CombinePass& pass);
};

// The widest that this processor runs, up to `cap`.
HistoryKernels history_kernels(SimdLevel cap);

}  // namespace secant
