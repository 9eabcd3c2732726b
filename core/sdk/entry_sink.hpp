#pragma once

#include <secant/abi/secant.h>

#include <array>
#include <cstddef>

namespace secant {

// Takes the entries of a sparse symmetric matrix. An entry off the diagonal stands for its mirror image too, and
// entries for the same place add up.
class EntrySink {
 public:
  explicit EntrySink(const secant_entry_sink& sink) : sink_(sink) {}

  void add(std::ptrdiff_t row, std::ptrdiff_t column, double value) {
    rows_[count_] = static_cast<std::size_t>(row);
    columns_[count_] = static_cast<std::size_t>(column);
    values_[count_] = value;
    if (++count_ == capacity) {
      flush();
    }
  }

  // The SDK calls this after the last entry.
  void flush() {
    sink_.add(&sink_, count_, rows_.data(), columns_.data(), values_.data());
    count_ = 0;
  }

 private:
  static constexpr std::size_t capacity = 256;

  const secant_entry_sink& sink_;
  std::size_t count_ = 0;
  std::array<std::size_t, capacity> rows_;
  std::array<std::size_t, capacity> columns_;
  std::array<double, capacity> values_;
};

}  // namespace secant
