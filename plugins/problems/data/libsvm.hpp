#pragma once

#include <secant/data/dataset.hpp>

#include <string_view>

namespace secant::data {

// The largest index sets the length of every dense vector, so one slip could otherwise take all the memory.
constexpr std::uint32_t max_feature_index = 100'000'000;
constexpr std::uint64_t max_data_file_bytes = std::uint64_t{16} << 30;

// Each line that is not blank is `label index:value index:value ...`, with indices that rise from 1. The result has
// at least one row and one column. Both throw InvalidInput with file, line and cause.
Dataset parse_libsvm(std::string_view text, const std::string& source);
Dataset read_libsvm(const std::string& path);

}  // namespace secant::data
