#pragma once

#include <secant/sdk/types.hpp>

#include <cstdint>
#include <vector>

namespace secant::problems {

// An orthogonal matrix that is applied in O(n) time: layers of Givens rotations, each on a random pairing of the
// variables. A few Householder reflections would be as cheap, but at large n they leave a diagonal matrix nearly
// diagonal.
class RandomRotation {
 public:
  RandomRotation() = default;  // The identity.
  RandomRotation(Index n, std::uint64_t seed);

  void apply(VectorRef x) const;
  void apply_inverse(VectorRef x) const;

 private:
  struct Givens {
    std::uint32_t i;
    std::uint32_t j;
    double cosine;
    double sine;

    void turn(VectorRef& x, double direction) const;
  };

  std::vector<Givens> rotations_;
};

}  // namespace secant::problems
