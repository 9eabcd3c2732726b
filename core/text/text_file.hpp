#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace secant {

// The message names the file and the cause.
struct UnreadableText : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Turns text as people save it into UTF-8 with "\n" line ends and no byte-order mark. It takes UTF-8, UTF-16 and
// UTF-32; anything else is read as Windows-1252, which keeps ASCII, and so all numbers, right in any code page.
std::string decode_text(std::string bytes, const std::string& name);

// The one way in for users' text files, which may also be gzipped. The limit is on the unpacked size.
std::string read_text_file(const std::string& path, std::uint64_t max_bytes);

}  // namespace secant
