#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "mesh/field.hpp"

namespace fvfeec {

/// A symmetric positive definite operator on packed vectors: one component after another, each over the
/// slots of `grid.box()` with x fastest and no ghosts. On a mapped grid it is symmetric once its rows are
/// multiplied by their volumes, which the solver does.
class LinearOperator {
 public:
  LinearOperator() = default;
  LinearOperator(const LinearOperator&) = delete;
  LinearOperator& operator=(const LinearOperator&) = delete;
  virtual ~LinearOperator() = default;

  /// y = A x. Collective.
  virtual void apply(const double* x, double* y) const = 0;
  /// Where a component lives.
  virtual Stagger stagger(int /*component*/) const { return kNode; }

  /// The diagonal, or a positive stand-in for it.
  virtual void diagonal(double* entries) const = 0;
  /// z = r / diagonal. An operator that is solved in every step does it in one pass.
  virtual void divide_by_diagonal(std::span<const double> r, double* z) const {
    diagonal(z);
    for (std::size_t n = 0; n < r.size(); ++n) z[n] = r[n] / z[n];
  }
  /// The same without the terms that reach far, for the matrix that PETSc's preconditioners are given.
  virtual void apply_nearby(const double* x, double* y) const { apply(x, y); }
  /// A row of that has no entry more than this many indices away along any axis.
  virtual int reach() const = 0;
  /// Zeroes the slots that hold no unknown. Their rows are the identity's, and their right-hand side is zero.
  virtual void clear_given(double* /*values*/) const {}
  /// Whether a solve's last residual becomes part of the state, for the next solve to meet multiplied by the
  /// stiffness. The default tolerance is then at most 1 / stiffness.
  virtual bool feeds_residual_back() const { return false; }
};

/// An operator that is close to mass - div(weight grad) on each component. All our preconditioners serve it.
class DiffusionOperator : public LinearOperator {
 public:
  /// A stiffness is the largest eigenvalue of the second term over the first: 4 times the sum over the axes
  /// of the squared wave Courant number.
  struct Survey {
    double mass = 1;             ///< its mean
    Real3 stiffness{};           ///< of the mean coefficients, by axis
    double least_stiffness = 0;  ///< of the coefficients at any point
    double most_stiffness = 0;
    double misfit = 1;  ///< the condition number that is left by an exact inverse without the cross terms
  };

  /// The weights along each axis are to be multiplied by `scale`. Multigrid fills the ghosts.
  struct Graph {
    NodeField* mass;
    EdgeField* weight;
    Real3 scale{1, 1, 1};
  };

  /// Of mass - div(factor weight grad) on a scalar, or on the faces of
  /// 1 + curl(factor weight curl) - of_divergence grad div. A null field is 1.
  struct Coefficients {
    const NodeField* mass = nullptr;
    const EdgeField* weight = nullptr;
    double factor = 1;
    double of_divergence = 0;
    bool halved_on_sides = false;       ///< the fields are scaled as the rows are
    std::unique_ptr<EdgeField> kept{};  ///< a weight that the operator does not hold
    /// Where conduction follows a field, `weight` only stands in for `isotropic` and the square of
    /// along . grad in the cells.
    const VectorField<kCell, kCell, kCell>* along = nullptr;
    const EdgeField* isotropic = nullptr;
  };

  /// Both are collective.
  virtual Survey survey() const = 0;
  virtual Coefficients coefficients() const = 0;

  /// The sign with which a component continues beyond a side as its own mirror image, or 0 if it does not.
  virtual int mirror_sign(int component, int axis, int end) const = 0;
  /// Multigrid takes the operator as a graph, in one of two ways. `write_graph` gives, on `grid.box()`, the
  /// mass of each point and the weight of the edge above it along each axis up to the grid's dimension, such
  /// that (A x)_i = mass_i x_i + sum over edges of weight (x_i - x_neighbour).
  virtual void write_graph(int /*component*/, NodeField& /*mass*/, EdgeField& /*weight*/) const {}
  /// An operator that holds such fields lends them, which saves their memory.
  virtual std::optional<Graph> stored_graph() const { return std::nullopt; }
};

/// Where a cross product multiplies: the compact, the orthogonal and the balanced one.
enum class Multiplies { on_faces, on_nodes, on_edges };

/// An operator on edges that is close to rho + dt^2 (P^T C^T R C P + G K G^T), with P v = v x B: the inertia
/// of the gas, the tension of the field, and the gas's resistance to compression.
class TensionOperator : public LinearOperator {
 public:
  /// What the terms of the current and the pressure's slope need, each with a layer of ghosts. They are what
  /// keeps a mere shift of gas and field from meeting a force.
  struct Gradients {
    const EdgeField& J;
    const EdgeField& push;   ///< grad p + rho g
    const NodeField& share;  ///< K over the gas's whole modulus
    /// About the part of a correction that an operator without them gets wrong.
    double steepness = 0;
  };

  /// Both have a layer of ghosts.
  virtual const NodeField& density() const = 0;
  virtual const FaceField& field() const = 0;
  virtual Multiplies multiplies() const = 0;
  /// B as a product on the nodes takes it, and null for the others.
  virtual const NodeVectorField* projected_field() const { return nullptr; }
  virtual double dt() const = 0;
  /// K, or null if it is zero.
  virtual const NodeField* modulus() const { return nullptr; }
  /// Null if it lacks those terms.
  virtual const Gradients* gradients() const { return nullptr; }
  /// dt eta in R = (1 + dt eta C C^T)^-1.
  virtual double diffusion() const { return 0; }
  /// eta, if it varies. `diffusion` is then a typical value.
  virtual const EdgeField* resistivity() const { return nullptr; }
  /// The dynamic viscosity whose stress it also holds, with a layer of ghosts, or null.
  virtual const NodeField* viscosity() const { return nullptr; }
  Stagger stagger(int component) const override { return edge(component); }

  /// The velocity that a 1 in each slot stands for, which is less where a side brakes it. Empty if none does.
  virtual std::vector<double> units() const { return {}; }
  /// Whether one may, on any rank.
  virtual bool may_brake() const { return false; }
  /// Whether `clear_given` would zero this slot.
  virtual bool is_given(std::ptrdiff_t slot) const = 0;
  /// z = r + reference (reference / rho - 1) z, with the second term scaled as the rows are.
  virtual void add_density_defect(double reference, const double* r, double* z) const = 0;
  bool feeds_residual_back() const override { return true; }
};

}  // namespace fvfeec
