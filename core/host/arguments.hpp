#pragma once

#include <secant/host/declaration.hpp>

namespace secant::host {

// Settings as the ABI passes them: checked, completed, and in the order of their declarations.
class Arguments {
 public:
  Arguments(const Declaration& declaration, const Settings& settings);
  Arguments(const Arguments&) = delete;
  Arguments& operator=(const Arguments&) = delete;

  const secant_value* const* abi() const { return pointers_.data(); }

 private:
  void fill(secant_value& abi, const Value& value);

  Settings settings_;
  std::vector<std::vector<const char*>> text_lists_;
  std::vector<secant_value> values_;
  std::vector<const secant_value*> pointers_;
};

}  // namespace secant::host
