#include <secant/host/solver.hpp>

#include <secant/host/message.hpp>

namespace secant::host {

Solver::Solver(SolverEntry entry, const Settings& settings)
    : entry_(std::move(entry)), arguments_(entry_.declaration, settings) {
  if (entry_.calls.validate != nullptr) {
    Message message;
    message.throw_unless_ok(entry_.calls.validate(entry_.original, arguments_.abi(), message.abi()));
  }
}

}  // namespace secant::host
