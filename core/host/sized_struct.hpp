#pragma once

#include <algorithm>
#include <cstring>

namespace secant::host {

// The ABI's rule for growing: a struct of another version, cut or padded with zeros to ours.
template <class Struct>
Struct upgraded(const Struct* theirs) {
  Struct ours{};
  std::memcpy(&ours, theirs, std::min(theirs->size, sizeof ours));
  return ours;
}

}  // namespace secant::host
