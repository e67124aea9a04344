#include "sides/kinds.hpp"

#include "sides/kinds/axis.hpp"
#include "sides/kinds/fixed.hpp"
#include "sides/kinds/noslip_wall.hpp"
#include "sides/kinds/outflow.hpp"
#include "sides/kinds/slip_wall.hpp"

namespace fvfeec {

std::vector<SideKind>& side_kinds() {
  static std::vector<SideKind> kinds{
      {"periodic"},
      side_kind<Outflow>("outflow"),
      side_kind<Fixed>("fixed"),
      side_kind<SlipWall>("wall"),
      side_kind<NoSlipWall>("noslip"),
      side_kind<AxisSide>("axis"),
  };
  return kinds;
}

SideTraits Boundary::traits() const {
  SideTraits traits = side_kinds().at(static_cast<std::size_t>(kind)).traits;
  traits.holds_field = traits.holds_field || (holds_field && traits.conducting);
  traits.conducting = traits.conducting && !holds_field;
  return traits;
}

std::shared_ptr<const SideCondition> make_condition(const Grid& grid, const Side& side) {
  return side_kinds().at(static_cast<std::size_t>(side.boundary.kind)).make(grid, side);
}

}  // namespace fvfeec
