#pragma once

#include <secant/abi/secant.h>
#include <secant/host/errors.hpp>
#include <secant/text/utf8.hpp>

#include <array>
#include <cstring>

namespace secant::host {

// The buffer into which a plugin writes why a call failed.
class Message {
 public:
  Message() { text_[0] = '\0'; }
  Message(const Message&) = delete;
  Message& operator=(const Message&) = delete;

  secant_message* abi() { return &abi_; }

  std::string text_or(const char* fallback) const {
    return text_[0] != '\0' ? to_valid_utf8({text_.data(), strnlen(text_.data(), text_.size())}) : fallback;
  }

  void throw_unless_ok(secant_result result) const {
    if (result == SECANT_INVALID_INPUT) {
      throw BadInput(text_or("the plugin refused its input and gave no reason"));
    }
    if (result != SECANT_OK) {
      throw PluginFault(text_or("the plugin reported an error and gave no reason"));
    }
  }

 private:
  std::array<char, 8192> text_;
  secant_message abi_{sizeof(secant_message), text_.data(), text_.size()};
};

}  // namespace secant::host
