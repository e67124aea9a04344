#include "mesh/array_pool.hpp"

#include <petscdm.h>

#include "parallel/error.hpp"
#include "parallel/handle.hpp"

namespace fvfeec {
namespace {

constexpr std::size_t kLine = 8;    // doubles in a cache line
constexpr std::size_t kPage = 512;  // and in a page
// Several arrays share an allocation, so that small ones lie in huge pages too.
constexpr std::size_t kArraysPerChunk = 32;

}  // namespace

struct ArrayPool::Block {
  Handle<Vec, VecDestroy> vector;
  double* array = nullptr;
};

ArrayPool::ArrayPool(DM dmda, std::ptrdiff_t length, std::ptrdiff_t origin)
    : dmda_(dmda), length_(length), origin_(origin) {}

ArrayPool::~ArrayPool() = default;

double* ArrayPool::take() {
  if (!free_.empty()) {
    double* array = free_.back();
    free_.pop_back();
    return array;
  }
  // The margins let a pack read past either end.
  const std::size_t room = (length_ + 2 * kPage - 1) / kPage * kPage + 2 * kPage;
  const std::size_t place = blocks_.size() % kArraysPerChunk;
  auto block = std::make_unique<Block>();
  if (place == 0) chunks_.emplace_back(kArraysPerChunk * room * sizeof(double));
  double* start = chunks_.back().as<double>() + place * room;
  // Arrays that began at the same place in a page would compete for the same few cache sets.
  block->array = start + (origin_ + kLine + kPage - 1) / kPage * kPage + blocks_.size() * 11 * kLine % kPage;

  check_petsc(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, static_cast<PetscInt>(length_),
                                    block->array - origin_, block->vector.put()));
  check_petsc(VecSetDM(block->vector, dmda_));
  blocks_.push_back(std::move(block));
  free_.reserve(blocks_.size());
  return blocks_.back()->array;
}

Vec ArrayPool::local_vector(const double* array) const {
  for (const auto& block : blocks_) {
    if (block->array == array) return block->vector;
  }
  return nullptr;
}

}  // namespace fvfeec
