#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "mesh/box.hpp"
#include "mesh/decomposition.hpp"
#include "mesh/grid_spec.hpp"
#include "mesh/metric.hpp"
#include "parallel/communicator.hpp"
#include "parallel/petsc_types.hpp"

namespace fvfeec {

class ArrayPool;
class Grid;
class LayerExchange;
class SideCondition;

/// A side of the box that this rank touches.
struct Side {
  int axis;
  int end;      ///< 0 low, 1 high
  int outward;  ///< -1 low, +1 high
  int node;     ///< local index of the nodes on it
  int inner;    ///< local index of the staggered layer half a cell inside
  Boundary boundary;

  int number() const { return side_number(axis, end); }
  /// The layer of edges or faces half a cell inside a node on the side.
  Index3 inside(Index3 at) const {
    at[axis] = inner;
    return at;
  }
};

/// The object of the side's kind: see sides/condition.hpp.
std::shared_ptr<const SideCondition> make_condition(const Grid& grid, const Side& side);

/// This rank's share of the grid. All fields have the ghosted layout of one DMDA over the nodes, so along
/// an axis that is not periodic, a staggered field has a last slot that is a ghost in all but name.
class Grid {
 public:
  /// Honours PETSc's -da_processors_x, _y and _z.
  explicit Grid(const GridSpec& spec, const Communicator& comm = Communicator());
  Grid(const Grid&) = delete;
  Grid& operator=(const Grid&) = delete;
  ~Grid();

  const GridSpec& spec() const { return spec_; }
  const Communicator& comm() const { return comm_; }
  DM dmda() const;

  /// Ranks along each axis, and this rank's place among them. Ranks are numbered with x fastest.
  const Index3& ranks() const { return ranks_; }
  const Index3& place() const { return place_; }
  /// The rank next to this one, or MPI_PROC_NULL at a boundary.
  int neighbour(int axis, int end) const;
  /// The global index of the first point of each rank along an axis, and then the number of nodes.
  const std::vector<int>& cuts(int axis) const { return cuts_[axis]; }
  /// The global index of local index 0.
  int start(int axis) const { return cuts_[axis][place_[axis]]; }
  const std::vector<Side>& sides() const { return sides_; }
  /// One for each of those.
  const std::vector<std::shared_ptr<const SideCondition>>& conditions() const { return conditions_; }

  /// The slots this rank owns, and `layers` of ghosts around them.
  Box box(int layers = 0) const { return box(layers, layers); }
  Box box(int below, int above) const;
  /// The unknowns of one stagger that this rank owns.
  Box owned(Stagger stagger) const;

  int ghosts(int axis) const { return ghosts_[axis]; }
  /// Zero along y or z where the grid does not vary, so that a point is its own neighbour.
  std::ptrdiff_t stride(int axis) const { return stride_[axis]; }
  const std::array<std::ptrdiff_t, 3>& strides() const { return stride_; }
  std::ptrdiff_t offset(const Index3& at) const { return at[0] + at[1] * stride_[1] + at[2] * stride_[2]; }
  /// Of a typical cell. Zero where the grid does not vary.
  double inverse_spacing(int axis) const { return inverse_spacing_[axis]; }
  /// By local index.
  const Metric& metric() const { return *metric_; }
  bool is_mapped() const { return is_mapped_; }

  Real3 position(const Index3& at, Stagger stagger = kNode) const;

  /// By local index: each point's factor in its volume, over that of the mean cell. It is 0 outside the box
  /// and on other ranks.
  const double* shares(int axis, Stagger stagger) const {
    return shares_[axis][is_staggered(stagger, axis) ? 1 : 0].data() + kGhostWidth;
  }
  double share(const Index3& at, Stagger stagger = kNode) const {
    return shares(0, stagger)[at[0]] * shares(1, stagger)[at[1]] * shares(2, stagger)[at[2]];
  }

  /// The same as if the grid were uniform: 1, and 1/2 on a side.
  const double* parts(int axis, Stagger stagger) const {
    return parts_[axis][is_staggered(stagger, axis) ? 1 : 0].data() + kGhostWidth;
  }
  double part(const Index3& at, Stagger stagger = kNode) const {
    return parts(0, stagger)[at[0]] * parts(1, stagger)[at[1]] * parts(2, stagger)[at[2]];
  }

  ArrayPool& pool() const { return *pool_; }
  /// What brings ghosts from the ranks along an axis.
  const LayerExchange& exchange(int axis) const { return *exchanges_[axis]; }
  /// Room for the messages of an exchange or a transpose.
  std::vector<double>& message_buffer() const { return message_buffer_; }

 private:
  struct Dmda;
  void create_dmda();
  void describe_boundaries();
  void describe_cells();

  GridSpec spec_;
  Communicator comm_;
  Index3 ranks_{};
  Index3 place_{};
  Index3 size_{};
  Index3 ghosts_{};
  std::array<std::ptrdiff_t, 3> stride_{};
  std::array<std::vector<int>, 3> cuts_;
  std::array<std::array<std::vector<double>, 2>, 3> shares_;
  std::array<std::array<std::vector<double>, 2>, 3> parts_;
  std::unique_ptr<Metric> metric_;
  Real3 inverse_spacing_{};
  bool is_mapped_ = false;
  std::vector<Side> sides_;
  std::unique_ptr<Dmda> dmda_;
  std::unique_ptr<ArrayPool> pool_;
  std::vector<std::shared_ptr<const SideCondition>> conditions_;
  std::array<std::unique_ptr<LayerExchange>, 3> exchanges_;
  mutable std::vector<double> message_buffer_;
};

}  // namespace fvfeec
