#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace secant {

// The candidate that `name` is most likely a slip for, if any is close.
std::optional<std::string> nearest_name(std::string_view name, const std::vector<std::string>& candidates);

// The end of an error message about `name`: `; did you mean "memory"?`, or else the candidates if they are few.
std::string suggestion(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace secant
