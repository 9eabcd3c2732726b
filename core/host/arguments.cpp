#include <secant/host/arguments.hpp>

namespace secant::host {

Arguments::Arguments(const Declaration& declaration, const Settings& settings)
    : settings_(declaration.completed(settings)), values_(declaration.parameters.size()) {
  for (std::size_t k = 0; k < values_.size(); ++k) {
    values_[k].size = sizeof(secant_value);
    values_[k].text = "";
    if (const auto found = settings_.find(declaration.parameters[k].name); found != settings_.end()) {
      fill(values_[k], found->second);
    }
    pointers_.push_back(&values_[k]);
  }
}

void Arguments::fill(secant_value& abi, const Value& value) {
  abi.is_set = 1;
  if (const auto* boolean = std::get_if<bool>(&value)) {
    abi.integer = *boolean ? 1 : 0;
  } else if (const auto* integer = std::get_if<std::int64_t>(&value)) {
    abi.integer = *integer;
  } else if (const auto* real = std::get_if<double>(&value)) {
    abi.real = *real;
  } else if (const auto* text = std::get_if<std::string>(&value)) {
    abi.text = text->c_str();
  } else if (const auto* reals = std::get_if<std::vector<double>>(&value)) {
    abi.count = reals->size();
    abi.reals = reals->data();
  } else {
    std::vector<const char*>& list = text_lists_.emplace_back();
    for (const std::string& item : std::get<std::vector<std::string>>(value)) {
      list.push_back(item.c_str());
    }
    abi.count = list.size();
    abi.texts = list.data();
  }
}

}  // namespace secant::host
