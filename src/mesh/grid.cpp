#include "mesh/grid.hpp"

#include <petscdmda.h>

#include "mesh/array_pool.hpp"
#include "mesh/layer_exchange.hpp"
#include "parallel/error.hpp"
#include "parallel/handle.hpp"

namespace fvfeec {
namespace {

Index3 wanted_ranks() {
  constexpr std::array kNames{"-da_processors_x", "-da_processors_y", "-da_processors_z"};
  Index3 wanted{};
  for (int axis = 0; axis < 3; ++axis) {
    PetscInt value = 0;
    check_petsc(PetscOptionsGetInt(nullptr, nullptr, kNames[axis], &value, nullptr));
    wanted[axis] = static_cast<int>(value);
  }
  return wanted;
}

DMBoundaryType dmda_boundary(const GridSpec& spec, int axis) {
  // x always has ghosts, because kernels take its stride to be 1.
  if (axis > 0 && !spec.active(axis)) return DM_BOUNDARY_NONE;
  // A DMDA cannot wrap a direction that is narrower than its stencil; our exchange can.
  return spec.periodic(axis) && spec.count(axis) >= kGhostWidth ? DM_BOUNDARY_PERIODIC : DM_BOUNDARY_GHOSTED;
}

}  // namespace

struct Grid::Dmda {
  Handle<DM, DMDestroy> handle;
};

Grid::Grid(const GridSpec& spec, const Communicator& comm)
    : spec_(spec),
      comm_(comm),
      ranks_(split_ranks(spec, comm.size(), wanted_ranks())),
      dmda_(std::make_unique<Dmda>()) {
  place_ = {comm.rank() % ranks_[0], comm.rank() / ranks_[0] % ranks_[1],
            comm.rank() / ranks_[0] / ranks_[1]};
  create_dmda();
  describe_boundaries();
  describe_cells();
  for (int axis = 0; axis < 3; ++axis) {
    exchanges_[axis] = std::make_unique<LayerExchange>(*this, stride_, axis, size_[axis],
                                                       std::array{neighbour(axis, 0), neighbour(axis, 1)});
  }
  for (const Side& side : sides_) conditions_.push_back(make_condition(*this, side));
}

Grid::~Grid() = default;

DM Grid::dmda() const { return dmda_->handle; }

void Grid::create_dmda() {
  check_petsc(DMDACreate3d(comm_.get(), dmda_boundary(spec_, 0), dmda_boundary(spec_, 1),
                           dmda_boundary(spec_, 2), DMDA_STENCIL_BOX, spec_.count(0), spec_.count(1),
                           spec_.count(2), ranks_[0], ranks_[1], ranks_[2], 1, kGhostWidth, nullptr, nullptr,
                           nullptr, dmda_->handle.put()));
  check_petsc(DMSetUp(dmda()));

  std::array<const PetscInt*, 3> widths{};
  check_petsc(DMDAGetOwnershipRanges(dmda(), &widths[0], &widths[1], &widths[2]));
  std::array<PetscInt, 3> ghosted{};
  check_petsc(DMDAGetGhostCorners(dmda(), nullptr, nullptr, nullptr, &ghosted[0], &ghosted[1], &ghosted[2]));

  std::ptrdiff_t length = 1;
  for (int axis = 0; axis < 3; ++axis) {
    cuts_[axis] = {0};
    for (int n = 0; n < ranks_[axis]; ++n) {
      cuts_[axis].push_back(cuts_[axis].back() + static_cast<int>(widths[axis][n]));
    }
    size_[axis] = static_cast<int>(widths[axis][place_[axis]]);
    ghosts_[axis] = static_cast<int>(ghosted[axis] - size_[axis]) / 2;
    stride_[axis] = ghosts_[axis] > 0 ? length : 0;
    length *= ghosted[axis];
  }
  pool_ = std::make_unique<ArrayPool>(dmda(), length, offset(ghosts_));
}

void Grid::describe_boundaries() {
  constexpr int kPadding = 2 * kGhostWidth + 8;  // a kernel reads whole packs
  for (int axis = 0; axis < 3; ++axis) {
    for (std::vector<double>& part : parts_[axis]) {
      part.assign(size_[axis] + kPadding, 0.0);
      std::fill_n(part.begin() + kGhostWidth, size_[axis], 1.0);
    }
    for (int end = 0; end < 2; ++end) {
      if (neighbour(axis, end) != MPI_PROC_NULL) continue;
      const int node = end * (size_[axis] - 1);
      sides_.push_back({axis, end, 2 * end - 1, node, node - end, spec_.boundary[axis][end]});
      parts_[axis][0][kGhostWidth + node] = 0.5;
      if (end == 1) parts_[axis][1][kGhostWidth + node] = 0;
    }
  }
}

void Grid::describe_cells() {
  metric_ = std::make_unique<Metric>(spec_, Index3{start(0), start(1), start(2)});
  is_mapped_ = spec_.is_mapped();
  shares_ = parts_;
  for (int axis = 0; axis < 3; ++axis) {
    inverse_spacing_[axis] = spec_.active(axis) ? 1 / spec_.length(axis) : 0;
    for (int n = 0; n < size_[axis] && is_mapped_; ++n) {
      shares_[axis][0][kGhostWidth + n] *= metric_->relative_volume(axis, n, kNode);
      shares_[axis][1][kGhostWidth + n] *= metric_->relative_volume(axis, n, kCell);
    }
  }
}

int Grid::neighbour(int axis, int end) const {
  Index3 other = place_;
  other[axis] += 2 * end - 1;
  if (!spec_.periodic(axis) && (other[axis] < 0 || other[axis] == ranks_[axis])) return MPI_PROC_NULL;
  other[axis] = (other[axis] + ranks_[axis]) % ranks_[axis];
  return other[0] + ranks_[0] * (other[1] + ranks_[1] * other[2]);
}

Box Grid::box(int below, int above) const {
  Box result{{}, size_};
  for (int axis = 0; axis < 3; ++axis) {
    if (ghosts_[axis] == 0) continue;
    result.lo[axis] -= below;
    result.hi[axis] += above;
  }
  return result;
}

Box Grid::owned(Stagger stagger) const {
  Box result = box();
  for (int axis = 0; axis < 3; ++axis) {
    result.hi[axis] = std::min(size_[axis], spec_.count(axis, stagger) - start(axis));
  }
  return result;
}

Real3 Grid::position(const Index3& at, Stagger stagger) const {
  Real3 place{};
  for (int axis = 0; axis < 3; ++axis) place[axis] = spec_.coordinate(axis, start(axis) + at[axis], stagger);
  return place;
}

}  // namespace fvfeec
