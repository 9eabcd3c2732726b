#pragma once

#include <string>
#include <vector>

namespace secant::harness {

// Text that a POSIX shell reads back as exactly this word, or these words.
std::string shell_word(const std::string& word);
std::string shell_words(const std::vector<std::string>& words);

}  // namespace secant::harness
