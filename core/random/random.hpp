#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>

namespace secant {

// The output function of SplitMix64 (Steele, Lea and Flood, 2014): a bijection in which every bit affects every bit.
constexpr std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

// A counter-based generator with transforms of its own, because the standard library's distributions differ between
// implementations. Stored experiments depend on these sequences: they must never change.
class Random {
 public:
  constexpr explicit Random(std::uint64_t seed) : key_(scramble(seed + golden_ratio)) {}

  // An independent generator, which depends only on this one's seed and on the index.
  constexpr Random stream(std::uint64_t index) const { return Random(key_ ^ scramble(~index * golden_ratio)); }

  constexpr std::uint64_t bits() { return scramble(key_ + ++counter_ * golden_ratio); }

  // In 0 .. count - 1.
  constexpr std::uint64_t below(std::uint64_t count) {
    return static_cast<std::uint64_t>((static_cast<__uint128_t>(bits()) * count) >> 64);
  }

  // Strictly between 0 and 1.
  constexpr double uniform() { return (static_cast<double>(bits() >> 12) + 0.5) * 0x1p-52; }

  constexpr double uniform(double low, double high) { return low + (high - low) * uniform(); }

  // Standard normal, by the Box-Muller transform.
  double normal() {
    const double radius = std::sqrt(-2 * std::log(uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
  }

 private:
  static constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;

  std::uint64_t key_;
  std::uint64_t counter_ = 0;
};

}  // namespace secant
