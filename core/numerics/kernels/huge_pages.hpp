#pragma once

#include <cstddef>

namespace secant {

// Asks for an array that is not yet written to be backed by huge pages, if it is large. With small pages, a pass over
// many megabytes waits as much for address translation as for the data.
void prefer_huge_pages(void* data, std::size_t bytes);

template <class Array>
void prefer_huge_pages(Array& array) {
  prefer_huge_pages(array.data(), static_cast<std::size_t>(array.size()) * sizeof(*array.data()));
}

}  // namespace secant
