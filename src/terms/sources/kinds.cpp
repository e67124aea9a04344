#include "terms/sources/kinds.hpp"

#include "terms/sources/heating.hpp"
#include "terms/sources/sponge.hpp"

namespace fvfeec {

std::vector<SourceKind>& source_kinds() {
  static std::vector<SourceKind> kinds{
      source_kind<Heating>("heating", "Heat per volume and time."),
      source_kind<Sponge>(Sponge::kOption,
                          "The rate at which density, velocity, pressure and scalars relax to the initial "
                          "state. Must be at least 0.",
                          /*is_rate=*/true),
  };
  return kinds;
}

}  // namespace fvfeec
