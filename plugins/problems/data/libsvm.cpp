#include <secant/data/libsvm.hpp>

#include <secant/sdk/errors.hpp>
#include <secant/text/text_file.hpp>
#include <secant/text/utf8.hpp>

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <optional>

namespace secant::data {
namespace {

// Takes the next word off the front of `line`. Empty at the end.
std::string_view take_word(std::string_view& line) {
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  const auto* begin = std::find_if_not(line.begin(), line.end(), is_blank);
  const auto* end = std::find_if(begin, line.end(), is_blank);
  line = {end, line.end()};
  return {begin, end};
}

// Short and free of control characters, since a file of the wrong kind may hold anything.
std::string quoted_word(std::string_view word) {
  constexpr std::size_t longest = 40;
  std::string shown(word.substr(0, longest));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c == 0x7f; }, '?');
  return fmt::format("\"{}{}\"", to_valid_utf8(shown), word.size() > longest ? "..." : "");
}

std::optional<double> finite_number(std::string_view word) {
  // from_chars takes no plus sign.
  if (word.starts_with('+') && !word.starts_with("+-")) {
    word.remove_prefix(1);
  }
  double number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  const bool valid = error == std::errc{} && end == word.data() + word.size() && std::isfinite(number);
  return valid ? std::optional(number) : std::nullopt;
}

class LibsvmParser {
 public:
  explicit LibsvmParser(const std::string& source) { dataset_.source = source; }

  Dataset parse(std::string_view text) && {
    while (!text.empty()) {
      const std::size_t length = std::min(text.find('\n'), text.size());
      ++line_number_;
      parse_line(text.substr(0, length));
      text.remove_prefix(std::min(length + 1, text.size()));
    }
    if (dataset_.features.column_count() == 0) {
      line_number_ = 1;
      refuse(fmt::format("the file has no {}; {}", dataset_.labels.empty() ? "rows" : "features", form));
    }
    return std::move(dataset_);
  }

 private:
  static constexpr const char* form = "a LIBSVM row reads like \"+1 3:0.5 7:1\"";

  void parse_line(std::string_view line) {
    const std::string_view first = take_word(line);
    if (first.empty()) {
      return;
    }
    const std::optional<double> label = finite_number(first);
    if (!label) {
      refuse(fmt::format("the label {} is not a finite number; {}", quoted_word(first), form));
    }
    std::uint32_t previous = 0;
    for (std::string_view word = take_word(line); !word.empty(); word = take_word(line)) {
      previous = parse_feature(word, previous);
    }
    dataset_.features.end_row();
    dataset_.labels.push_back(*label);
    dataset_.lines.push_back(line_number_);
  }

  // Returns its index.
  std::uint32_t parse_feature(std::string_view word, std::uint32_t previous) {
    const std::size_t colon = word.find(':');
    if (colon == std::string_view::npos) {
      refuse(fmt::format("{} is not index:value; {}", quoted_word(word), form));
    }
    const std::uint32_t index = parse_index(word.substr(0, colon));
    if (index == previous) {
      refuse(fmt::format("feature {} is given twice; keep one", index));
    }
    if (index < previous) {
      refuse(fmt::format("feature {} comes after feature {}; sort each row by index", index, previous));
    }
    const std::string_view written = word.substr(colon + 1);
    const std::optional<double> value = finite_number(written);
    if (!value) {
      refuse(fmt::format("the value {} of feature {} is not a finite number in double precision", quoted_word(written),
                         index));
    }
    dataset_.features.add_entry(index - 1, *value);
    return index;
  }

  std::uint32_t parse_index(std::string_view word) const {
    std::uint32_t index = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), index);
    if (error != std::errc{} || end != word.data() + word.size() || index < 1 || index > max_feature_index) {
      refuse(fmt::format("the feature index {} must be a whole number from 1 to {}", quoted_word(word),
                         max_feature_index));
    }
    return index;
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    throw InvalidInput(fmt::format("{}:{}: {}", dataset_.source, line_number_, cause));
  }

  Dataset dataset_;
  std::size_t line_number_ = 0;
};

}  // namespace

Dataset parse_libsvm(std::string_view text, const std::string& source) {
  return LibsvmParser(source).parse(text);
}

Dataset read_libsvm(const std::string& path) {
  try {
    return parse_libsvm(read_text_file(path, max_data_file_bytes), path);
  } catch (const UnreadableText& error) {
    throw InvalidInput(error.what());
  }
}

}  // namespace secant::data
