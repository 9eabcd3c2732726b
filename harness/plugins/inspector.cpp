#include <secant/harness/plugins/inspector.hpp>

#include <fmt/format.h>
#include <poll.h>

namespace secant::harness {

std::string memory_limit_cause(std::uint64_t limit_bytes) {
  return fmt::format("went over the memory limit of {:.0f} MB", static_cast<double>(limit_bytes) / 1e6);
}

std::variant<wire::Reply, Lost> Inspector::ask(const wire::Request& request, const Allowance& allowance) {
  auto answer = ask_once(request, allowance);
  // A crash may be the doing of a plugin that was asked earlier, or of a kill from outside. A fresh process tells.
  if (const auto* lost = std::get_if<Lost>(&answer); lost != nullptr && lost->status == Status::crashed) {
    answer = ask_once(request, allowance);
  }
  return answer;
}

std::variant<wire::Reply, Lost> Inspector::ask_once(const wire::Request& request, const Allowance& allowance) {
  if (!worker_) {
    worker_.emplace(1, nullptr);
  }
  wire::Channel& channel = worker_->channel(0);
  channel.send(request);
  const std::int64_t began = wire::monotonic_nanoseconds();
  std::optional<Lost> lost;
  while (!lost) {
    pollfd waited[] = {{channel.descriptor(), POLLIN, 0}, {worker_->output_descriptor(), POLLIN, 0}};
    poll(waited, 2, 20);
    worker_->pass_on_output();
    const bool has_ended = worker_->has_ended();
    const wire::Channel::Arrival arrival = channel.fill(false);
    if (auto reply = channel.take<wire::Reply>()) {
      return std::move(*reply);
    }
    const double seconds = 1e-9 * static_cast<double>(wire::monotonic_nanoseconds() - began);
    if (arrival == wire::Channel::Arrival::closed || has_ended) {
      lost = {Status::crashed, worker_->end().cause};
    } else if (allowance.seconds && seconds > *allowance.seconds) {
      lost = {Status::timeout, fmt::format("did not finish within {} s", *allowance.seconds)};
    } else if (allowance.memory_bytes && worker_->resident_bytes() > *allowance.memory_bytes) {
      lost = {Status::crashed, memory_limit_cause(*allowance.memory_bytes)};
    }
  }
  worker_.reset();
  return *lost;
}

}  // namespace secant::harness
