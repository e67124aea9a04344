#pragma once

#include "sides/condition.hpp"

// What follows from SideTraits::conducting.
namespace fvfeec {

/// The deepest ghosts that the implicit terms compute on.
constexpr int kSideLayers = 2;

/// Zeroes the components of an electric field or a current that lie in a conducting side, ghosts included.
void clear_conducting_sides(EdgeField& field);
/// The same for the sides with any trait.
void clear_sides(bool SideTraits::*trait, EdgeField& field);

/// Calls `visit(axis, Index3)` for the own faces that lie in a conducting side, and so keep their flux.
template <class Visit>
void for_each_frozen_face(const Grid& grid, const Visit& visit) {
  for_each_node_of(&SideTraits::conducting, grid, grid.box(),
                   [&](const Side& side, const Index3& at) { visit(side.axis, at); });
}

/// The sign with which a component of a change of B continues beyond a side.
int field_mirror_sign(const Boundary& side, bool normal);

/// curl B on a layer of ghosts, with none in conducting sides, and mirrored beyond all sides.
EdgeField find_closed_current(const FaceField& B);

/// Takes an upwinding E away from the cells beside a wall that field lines cross. B's mirror image makes a
/// false kink there, whose heat would stir gas at low beta.
void spare_tied_layer(const FaceField& B, EdgeField& E);

/// Sets the components of E that lie in a side to -u x B, ghosts included.
void carry_field_in(const Side& side, const EdgeField& u, const FaceField& B, EdgeField& E);

}  // namespace fvfeec
