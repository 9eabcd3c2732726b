// Stands in for a peer that was not built, so that `secant list` can say how to get it.

#include <secant/peers/peer.hpp>

namespace secant::peers {
namespace {

struct Missing : Peer {
  static void describe(SolverInfo<Missing>& info) {
    describe_peer(info, PEER_NAME, "", "Not built");
    info.unavailable(PEER_REMEDY ", and build Secant again");
  }

  static void minimize(Run& /*run*/, const VectorRef& /*x*/) { throw Unsupported("it was not built"); }
};

}  // namespace
}  // namespace secant::peers

SECANT_PLUGIN(secant::peers::Missing)
