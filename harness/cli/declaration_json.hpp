#pragma once

#include <secant/harness/plugins/catalog.hpp>

namespace secant::cli {

// An offer as `list --json` and `describe --json` print it.
std::string offer_to_json(const harness::Offer& offer);

}  // namespace secant::cli
