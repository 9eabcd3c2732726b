#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace secant::wire {

// XXH3 with 128 bits, in hexadecimal.
std::string hash_of(std::string_view bytes);

// Throws host::BadInput if the file cannot be read.
std::string hash_of_file(const std::string& path);

std::uint64_t short_hash_of(std::string_view bytes);

}  // namespace secant::wire
