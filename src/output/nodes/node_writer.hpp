#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "options/measures/measures.hpp"
#include "output/state_file.hpp"

namespace fvfeec {

/// Writes values on the nodes: on all of them, or on a slice. On a curved grid it adds what a viewer needs to
/// draw them, since XDMF's readers can neither turn a vector nor close a circle. All is collective.
class NodeWriter {
 public:
  NodeWriter(const Grid& grid, std::optional<Slice> slice, bool single_precision);

  /// The grid of the file. A slice has one cell of no width along its axis.
  const GridSpec& stored() const { return stored_; }
  /// Whether fields need a layer of ghosts.
  bool needs_ghosts() const { return slice_ || is_closed_; }
  /// An upper bound on all that it writes.
  std::int64_t bytes(std::int64_t field_bytes_per_node) const;

  void write_places(Hdf5Writer& file) const;
  /// A scalar, or the three components of a vector.
  void write(Hdf5Writer& file, const std::string& name, const std::vector<const Array*>& components) const;

 private:
  /// As the file stores the nodes, or as they are drawn: with the first of a closed circle again at its end.
  enum class Layout { stored, drawn };

  /// `values(at)` gives the `count` numbers of a local index.
  template <class Values>
  void write_dataset(Hdf5Writer& file, const std::string& name, Layout layout, int count,
                     bool single_precision, const Values& values) const;
  Real3 position(const Index3& at) const;
  Real3 values_at(std::span<const Array* const> components, const Index3& at) const;

  const Grid& grid_;
  std::optional<Slice> slice_;
  bool single_precision_;
  GridSpec stored_;
  bool is_closed_;
  NodeLines lines_;
  int below_ = 0;        ///< the local index of the nodes below a slice
  double fraction_ = 0;  ///< of the way from those to the next
};

}  // namespace fvfeec
