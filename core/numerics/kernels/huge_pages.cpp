#include <secant/numerics/kernels/huge_pages.hpp>

#include <sys/mman.h>

#include <memory>

namespace secant {

void prefer_huge_pages(void* data, std::size_t bytes) {
  constexpr std::size_t huge_page = 2 << 20;
  if (std::align(huge_page, huge_page, data, bytes) != nullptr) {
    madvise(data, bytes - bytes % huge_page, MADV_HUGEPAGE);
  }
}

}  // namespace secant
