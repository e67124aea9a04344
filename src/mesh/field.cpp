#include "mesh/field.hpp"

#include <algorithm>

#include "mesh/array_pool.hpp"

namespace fvfeec {

Array::Array(const Grid& grid, Stagger stagger)
    : grid_(&grid), stagger_(stagger), data_(grid.pool().take()) {}

Array::~Array() {
  if (data_ != nullptr) grid_->pool().give_back(data_);
}

void Array::fill(double value) {
  const Box all = grid_->box(kGhostWidth);
  std::fill_n(data_ + grid_->offset(all.lo), all.size(), value);
}

void Array::copy_from(const Array& other) {
  const Box all = grid_->box(kGhostWidth);
  std::copy_n(other.data_ + grid_->offset(all.lo), all.size(), data_ + grid_->offset(all.lo));
}

}  // namespace fvfeec
