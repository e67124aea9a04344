#pragma once

#include "solvers/linear_operator.hpp"
#include "solvers/profile/stencil.hpp"

// The formulas of derham/cross_product.hpp and derham/strain.hpp, as stencils of a velocity. `mirror` is that
// of its component along the profile axis.
namespace fvfeec::profile {

/// v x B, with B on the faces.
Stencils cross(const Stencils& flow, const std::array<Profile, 3>& field, Multiplies where,
               const Mirror& mirror);

/// The transpose of b -> J x b applied to v, on the faces.
Stencils cross_on_faces(const Stencils& flow, const std::array<Profile, 3>& current, Multiplies where,
                        const Mirror& mirror);

/// On the nodes. They add up to the divergence.
Stencils normal_strains(const Stencils& flow, const Mirror& mirror);
/// On the faces.
Stencils shear_strains(const Stencils& flow);

}  // namespace fvfeec::profile
