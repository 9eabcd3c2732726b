#pragma once

#include <string>
#include <string_view>

namespace secant {

bool is_utf8(std::string_view bytes);

// Replaces each byte that is not part of a valid sequence, and each NUL, by U+FFFD.
std::string to_valid_utf8(std::string_view bytes);

// The number of code points, which is near enough the width on a terminal.
std::size_t utf8_length(std::string_view text);

}  // namespace secant
