#pragma once

#include <secant/wire/channel.hpp>
#include <secant/wire/slot.hpp>
#include <secant/worker/instances.hpp>

namespace secant::worker {

// Answers requests one after another until the harness closes the channel.
void serve_lane(wire::Channel& channel, wire::Slot& slot, Instances& instances);

}  // namespace secant::worker
