#include "terms/stages/coupled_stage.hpp"

#include <cmath>
#include <limits>

#include "derham/complex.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "physics/energy.hpp"
#include "sides/conducting.hpp"
#include "sides/edges.hpp"
#include "solvers/tension_survey.hpp"
#include "terms/diffusion/viscosity.hpp"
#include "terms/stages/leftover.hpp"
#include "terms/stages/numerical_heat.hpp"
#include "terms/waves/force_operator.hpp"
#include "terms/waves/gas_response.hpp"
#include "terms/waves/induction.hpp"
#include "terms/waves/mean_rotation.hpp"

namespace fvfeec {
namespace {

constexpr double kTolerance = 1e-3;  // of the leftover
constexpr int kMostRounds = 12;
/// The part of that tolerance which a linear solve may use up.
constexpr double kSolveShare = 0.3;
/// An error in the Coriolis force has one sign from step to step, so it counts this many times.
constexpr double kOfTurning = 10;
/// Below this stiffness, neither a predicted pressure nor the operator's gradients change the answer.
constexpr double kMild = 0.5;
/// Below this one, the forces of the predicted state give the velocity, with no solve.
constexpr double kSlight = 0.12;

/// Between rounds, the field of `out` is the guess that the next one's velocity moves.
class CoupledStage {
 public:
  CoupledStage(const Stage& stage, LinearSystems& systems, StepSolves& solves, StageSources& sources,
               StageSides& sides, State& out)
      : stage_(stage),
        grid_(out.grid()),
        systems_(systems),
        solves_(solves),
        sources_(sources),
        heat_(sources.heat()),
        sides_(sides),
        out_(out),
        friction_(systems.constraints, sources.inertia(), stage.dt),
        gas_(stage, sides, sources.gas_terms()),
        rotation_(MeanRotation::of(stage, systems.constraints)),
        speed_(reference_speed(stage, stage.seen.mean_speed())) {
    start_ohmic_field(stage.old.B);
  }

  StageReport solve(EdgeField& u) {
    systems_.velocity.begin_stage(false);
    systems_.acoustic.solver().begin_stage(gas_.is_capped() && stage_.method.picard_p == 0 &&
                                           heat_ == nullptr);
    const bool slight = is_slight();
    predict(u, slight);
    const bool automatic = stage_.method.outer_iterations == kAutomaticRounds;
    double least = std::numeric_limits<double>::infinity();
    for (int round = 0;; ++round) {
      const bool may_end = round + 1 >= least_rounds();
      StageReport report = round == 0 && slight ? accelerate() : solve_velocity(u, round);
      // The acoustic solve takes the most memory, and a mild stage seldom has another round.
      if (gas_.stiffness() < kMild && least_rounds() == 1 && ohmic_ && !ohmic_->is_stiff()) ohmic_.reset();
      systems_.acoustic.advance(stage_, sides_, gas_.p(), *solved_,
                                may_end || heat_ != nullptr || sources_.depend_on_state(), u, out_,
                                sources_.gas_terms());
      if (heat_ != nullptr)
        report.leftover = std::max(report.leftover, kTolerance * heat_->review(out_.p, u, may_end));
      const double unturned = sources_.turn_with(u);
      const bool changed = (automatic || !may_end) && follow_sources(round);
      if (may_end && !changed) {
        const Leftover leftover = measure_leftover(stage_, *solved_, u);
        speed_ = leftover.speed;
        report.leftover = std::max(
            {weight_of_leftover() * leftover.value, kOfTurning * unturned / speed_, report.leftover});
        report.settled = report.leftover <= kTolerance;
        // While conduction seeks its capacity, a round may do worse than the one before.
        const double progress = heat_ != nullptr ? 2 : 0.9;
        const bool stuck = round + 1 >= kMostRounds || !(report.leftover < progress * least);
        if (report.settled || stuck || !automatic) return report;
        // The second round may do worse than the first, which started from a smooth velocity.
        if (round > 0) least = std::min(least, report.leftover);
      }
      if (changed) least = std::numeric_limits<double>::infinity();
      if (!ohmic_) start_ohmic_field(out_.B);
      gas_.accept(out_.p, *solved_, u);
      if (heat_ != nullptr) heat_->correct(out_.B);
      std::swap(u, *solved_);  // the next round's guess
      solved_.reset();
      systems_.velocity.settle_for(0.1 * residual_goal(stage_.seen.totals.min_rho));
    }
  }

 private:
  /// Only the acoustic solve finds the pressure of a capped gas, and the enthalpy flux must see it. What one
  /// round leaves at a strong shock, or along an open side, is too narrow to show in the leftover. Conduction
  /// and functions of the state are of second order only in two.
  int least_rounds() const {
    if (stage_.method.outer_iterations != kAutomaticRounds) return stage_.method.outer_iterations + 1;
    const bool lags = sources_.depend_on_state() || (heat_ != nullptr && heat_->conducts());
    return lags || gas_.is_capped() || stage_.seen.has_strong_shock() ||
                   (sides_.are_open() && grid_.spec().active_axes() > 1)
               ? 2
               : 1;
  }

  /// Whether the velocity's operator is little more than the density.
  bool is_slight() const {
    const Method& method = stage_.method;
    return gas_.stiffness() < kSlight && method.outer_iterations == kAutomaticRounds &&
           method.picard_b == 0 && method.picard_b_tol == 0 && least_rounds() == 1 && heat_ == nullptr &&
           sources_.viscosity() == nullptr && !(ohmic_ && ohmic_->is_stiff()) &&
           !systems_.constraints.may_brake() && !sides_.are_open() && !solves_.always;
  }

  /// Where the velocity solve does not hold the gas, the leftover mostly shows the expansion by a round's new
  /// heat, which is judged by itself.
  double weight_of_leftover() const {
    if (heat_ == nullptr || gas_.responds()) return 1;
    return heat_->conducts() && sources_.viscosity() == nullptr ? 0 : 0.05;
  }

  void start_ohmic_field(const FaceField& guess) {
    if (!stage_.fluid.resistivity.is_zero())
      ohmic_.emplace(stage_, systems_.face_rows, systems_.resistive, systems_.inner_resistive, guess);
  }

  bool follow_sources(int round) {
    if (!sources_.follow(out_, round)) return false;
    friction_ = WallFriction(systems_.constraints, sources_.inertia(), stage_.dt);
    if (stage_.fluid.resistivity.source().of_state) start_ohmic_field(out_.B);
    return true;
  }

  /// The norm of a momentum residual that uses up its share of the tolerance, in gas of this density.
  double residual_goal(double density) const {
    return kSolveShare * kTolerance * density * speed_ * std::sqrt(grid_.spec().cell_count());
  }

  double residual_goal() const {
    const GridSpec& spec = grid_.spec();
    const Totals& totals = stage_.seen.totals;
    return residual_goal(std::sqrt(totals.min_rho * totals.mass / (spec.cell_count() * spec.cell_volume())));
  }

  /// Sets B to the field that u induces, and returns the electric field. Unless it is stiff, the Ohmic field
  /// is brought up to date only if `solves`.
  EdgeField follow_field(const FieldProduct& product, const EdgeField& u, bool solves, int layers,
                         FaceField& B) {
    FVFEEC_PROFILE("Induction");
    EdgeField E(grid_);
    find_electric_field(stage_, product, u, 1, E);
    if (rotation_) rotation_->correct_electric_field(product, u, E);
    sides_.follow(product, u);
    if (const AppliedCurrent* applied = sources_.applied()) applied->subtract_from(E);
    if (ohmic_ && ohmic_->is_stiff()) {
      // An error in B comes back as an impulse, this many times as large.
      const double impulse = stage_.dt * std::sqrt(stage_.seen.most_B2 * largest_wave_number_squared(grid_));
      ohmic_->solve(E, {.residual = residual_goal() / impulse});
    } else if (ohmic_ && solves) {
      ohmic_->solve(E, {});
    }
    if (ohmic_) ohmic_->add_to(E);
    induce(stage_, E, layers, B);
    return E;
  }

  /// Adds its force to the momentum of `out_`, with a layer of ghosts.
  std::optional<ViscousStress> apply_viscous_force(const EdgeField& u) {
    if (sources_.viscosity() == nullptr) return std::nullopt;
    ViscousStress stress(stage_.fluid.viscosity, u);
    stress.add_force(stage_.dt, out_.m);
    fill_ghosts(1, {{out_.m, Beyond::flow}});
    return stress;
  }

  /// Moves the guesses of B and p with the gas. Without this, one round would be of first order. A mild
  /// stage that takes two anyway can do without.
  void predict(const EdgeField& u, bool slight) {
    FVFEEC_PROFILE("Predictor");
    if (least_rounds() > 1 && gas_.stiffness() < kMild && heat_ == nullptr) {
      if (&out_ != &stage_.old) out_.B.copy_from(stage_.old.B);
      return;
    }
    follow_field(FieldProduct(stage_.old.B, stage_.method.cross_product), u, slight, 3, out_.B);
    const bool moves_gas = slight || gas_.stiffness() >= kMild;
    if (!moves_gas && heat_ == nullptr) return;
    // The forces do no work on the internal energy, so they are left out.
    const Conserved& start = stage_.start;
    const double lag = stage_.method.energy == Energy::gas ? 0.5 : 0;
    const auto change = out_.B - start.B;
    compute(grid_, grid_.box(), set(out_.energy, start.energy + dot(out_.B - lag * change, change)));
    if (ohmic_) ohmic_->add_heat(out_.energy);
    if (const AppliedCurrent* applied = sources_.applied(); applied != nullptr && !grid_.sides().empty()) {
      EdgeField work = applied->work(u, nullptr);
      fill_beyond_boundaries(1, work);
      compute(grid_, grid_.box(), set(out_.energy, out_.energy + sum(to_nodes(work))));
    }
    if (sources_.viscosity() != nullptr)
      ViscousStress(stage_.fluid.viscosity, u).add_heat(stage_.dt, out_.energy);
    if (heat_ != nullptr) heat_->begin_stage(stage_, sides_);
    sources_.add_heat(gas_.p(), {out_.energy});
    if (heat_ != nullptr) {
      heat_->predict(gas_.p(), u, out_.B, gas_.surplus(u, start.m, out_.energy, out_.B));
      heat_->add_conducted(out_.energy, nullptr);
    }
    if (moves_gas) gas_.follow(u, start.m, out_.energy, out_.B);
  }

  /// Sets the momentum and energy of `out_` to what they are before the pressure acts, with the field of
  /// `out_` and its electric field E. All but the heat of the sources, that is. With `report`, also looks at
  /// the field's budget.
  void apply_forces(const EdgeField& u, const EdgeField& J, EdgeField E, StageReport* report) {
    out_.entered = stage_.start.entered;
    if (report != nullptr) count_work(stage_, sources_.pushed(), u, E, J, out_.B, out_);
    EdgeField& work = E;
    {
      const FieldProduct product(out_.B, stage_.method.cross_product, 1);
      apply_lorentz_force(stage_, product, J, sources_.pushed(), u, work, out_.m);
      if (rotation_) rotation_->correct_force(product, J, u, out_.m, &work);
    }
    if (const std::optional<EdgeField> other = sources_.other_work(u, &J)) {
      compute(grid_, grid_.box(1, 0), set(work, work + *other));
      out_.entered.energy[Budget::kSources] += reduce(grid_, grid_.box(), integral_of(grid_, *other))[0];
    }
    const bool total = stage_.method.energy == Energy::total;
    if (!total || (report != nullptr && stage_.seen.is_smooth_at_low_beta())) {
      EdgeField wanted(grid_);
      compute(grid_, grid_.box(1, 0), set(wanted, u * (out_.m - stage_.start.m)));
      if (ohmic_) compute(grid_, grid_.box(1, 0), set(wanted, wanted + stage_.dt * ohmic_->value() * J));
      if (const std::optional<EdgeField> other = sources_.other_work(u, nullptr))
        compute(grid_, grid_.box(1, 0), set(wanted, wanted + *other));
      if (total) {
        *report = measure_false_work(stage_, work, wanted, out_.B);
      } else {
        work = std::move(wanted);
      }
    }
    const std::optional<ViscousStress> stress = apply_viscous_force(u);
    add_work(stage_, systems_.constraints, out_.B, work, out_);
    if (stress) stress->add_work(stage_.dt, out_);
  }

  /// Sets `solved_`, the pressure that goes with it, and all of `out_` that the acoustic solve starts from.
  StageReport solve_velocity(const EdgeField& guess, int round) {
    FVFEEC_PROFILE("Alfvenic");
    PicardLoop picard(stage_.method, out_.B);
    for (const EdgeField* u = &guess;; u = &*solved_) {
      std::optional<FieldProduct> product(std::in_place, out_.B, stage_.method.cross_product);
      correct_velocity(*product, *u, round);
      EdgeField E = follow_field(*product, *solved_, false, kGhostWidth, out_.B);
      product.reset();
      if (picard.ends_with(out_.B)) return apply_final_forces(std::move(E));
    }
  }

  /// The same for a slight stage: one Jacobi iteration, whose residual is the predicted state's forces.
  StageReport accelerate() {
    FVFEEC_PROFILE("Alfvenic");
    std::optional<FieldProduct> product(std::in_place, out_.B, stage_.method.cross_product);
    solved_ = find_free_velocity(stage_, *product, find_current(sides_, out_.B, gas_.p()), sources_.pushed(),
                                 gas_.p(), sources_.inertia());
    systems_.constraints.pin_velocity(*solved_);
    fill_ghosts(2, {{*solved_, Beyond::flow}});
    ++systems_.velocity.iterations;
    EdgeField E = follow_field(*product, *solved_, false, kGhostWidth, out_.B);
    product.reset();
    return apply_final_forces(std::move(E));
  }

  StageReport apply_final_forces(EdgeField E) {
    StageReport report;
    apply_forces(*solved_, find_current(sides_, out_.B, gas_.p()), std::move(E), &report);
    sources_.add_heat(gas_.p(), {out_.energy, &out_.entered.energy});
    friction_.add_final_impulse(gas_.p(), out_.m);
    return report;
  }

  /// The field on an open side moves with the pressure, so its force is brought up to date too.
  void follow_gas(const EdgeField& u) {
    std::optional<NodeField> before;
    if (gas_.responds() && sides_.are_open() && stage_.seen.most_B2 > 0)
      before.emplace(grid_).copy_from(gas_.p());
    gas_.linearise(u, out_.m, out_.energy, out_.B);
    if (!before) return;
    apply_lorentz_force(stage_, FieldProduct(out_.B, stage_.method.cross_product, 1),
                        sides_.current_change(*before, gas_.p()), out_.m, out_.m);
  }

  /// The momentum that u lacks goes to the solver. Returns the current, unless the stage is mild.
  std::optional<EdgeField> find_residual(const FieldProduct& product, const EdgeField& u) {
    FVFEEC_PROFILE("AlfvenicResidual");
    FaceField guess(grid_);  // holds it while `out_` holds the field that u induces
    EdgeField E = follow_field(product, u, true, 2, guess);
    std::swap(guess, out_.B);
    std::optional<EdgeField> J = find_current(sides_, out_.B, gas_.p());
    if (gas_.responds()) {
      apply_forces(u, *J, std::move(E), nullptr);
      sources_.add_heat(gas_.p(), {out_.energy});
    } else {
      const FieldProduct induced(out_.B, stage_.method.cross_product, 1);
      apply_lorentz_force(stage_, induced, *J, sources_.pushed(), out_.m);
      if (rotation_) rotation_->correct_force(induced, *J, u, out_.m, nullptr);
      apply_viscous_force(u);
    }
    if (gas_.stiffness() < kMild) J.reset();
    const NodeField& rho = sources_.inertia();
    friction_.add_impulse(u, out_.m);
    for (const Pin& pin : systems_.constraints.pins()) {
      out_.m[pin.axis][pin.at] = edge_density(rho, pin.axis, pin.at) * pin.velocity +
                                 stage_.dt * edge_gradient(gas_.p(), pin.axis, pin.at);
    }
    fill_beyond_boundaries(1, {out_.m, Beyond::flow});
    follow_gas(u);
    std::swap(guess, out_.B);
    double* residual = systems_.velocity.rhs();
    compute(grid_, grid_.box(),
            set(packed<EdgeField>(grid_, residual), out_.m - stage_.dt * grad(gas_.p()) - to_edges(rho) * u));
    friction_.scale(residual);
    systems_.edge_rows.finish_rhs(residual);
    return J;
  }

  /// Sets `push` to grad p + rho g. Returns how steep that and the current are: see ForceOperator::Gradients.
  double find_push(const EdgeField& J, EdgeField& push) const {
    const double dt = stage_.dt;
    compute(grid_, grid_.box(1), set(push, grad(gas_.p()) + 1 / dt * (sources_.pushed() - stage_.start.m)));
    const auto of_gas =
        square(gas_.share()) * dot(push, push) / (*gas_.modulus() + 2 * magnetic_energy(out_.B) + 1e-300);
    return dt * std::sqrt(largest(grid_, (dot(J, J) + of_gas) / sources_.inertia())[0]);
  }

  /// Whether the velocity's operator is nearly that of the last solve. Only one of this step counts, so that
  /// a restart does the same.
  bool resembles_last(double steepness) const {
    // A stage moves the coefficients by up to half a cell.
    constexpr double kGentle = 0.2;
    if (sources_.depend_on_state() || heat_ != nullptr) return false;
    return has_solved_ ||
           (solves_.any_so_far && steepness < kGentle && stage_.seen.steepest_density < 1 + kGentle);
  }

  /// One step of Newton's method, from u to `solved_`. They may be the same.
  void correct_velocity(const FieldProduct& product, const EdgeField& u, int round) {
    const double* change = nullptr;
    {
      std::optional<EdgeField> J = find_residual(product, u);
      std::optional<EdgeField> push;
      const double steepness = J ? find_push(*J, push.emplace(grid_)) : 0;
      std::optional<ForceOperator::Gradients> gradients;
      if (J && !(steepness < (round == 0 ? 0.03 : 0.003))) {
        clear_sides(&SideTraits::impermeable, *J);  // with that of an insulating wall they are not symmetric
        gradients.emplace(ForceOperator::Gradients{*J, *push, gas_.share(), steepness});
      } else {
        J.reset();
        push.reset();
      }
      std::optional<ForceOperator::Viscous> viscous;
      // A field that first enters in this step shows only in the rounds that it takes.
      const bool has_field = stage_.seen.most_B2 > 0 || round > 1;
      if (const NodeField* values = sources_.viscosity())
        viscous.emplace(ForceOperator::Viscous{stage_.fluid.viscosity, *values, has_field});
      const ForceOperator matrix(sources_.inertia(), product, stage_.dt, systems_.constraints,
                                 systems_.edge_rows,
                                 {gas_.modulus(), gradients ? &*gradients : nullptr,
                                  ohmic_ && ohmic_->is_stiff() ? &ohmic_->diffusion() : nullptr,
                                  friction_.acts() ? &friction_ : nullptr,
                                  sides_.are_open() ? &sides_ : nullptr, viscous ? &*viscous : nullptr});
      change = systems_.velocity.solve(
          matrix, {.residual = residual_goal(), .resembles_last = resembles_last(steepness)});
      has_solved_ = solves_.any_so_far = true;
    }
    EdgeField next(grid_);
    if (!friction_.acts()) {
      compute(grid_, grid_.box(), set(next, u + packed<EdgeField>(grid_, change)));
    } else {
      unpack(change, next);
      friction_.scale(next);
      compute(grid_, grid_.box(), set(next, u + next));
    }
    systems_.constraints.pin_velocity(next);
    fill_ghosts(2, {{next, Beyond::flow}});
    gas_.answer(product, u, next);
    solved_ = std::move(next);
  }

  const Stage& stage_;
  const Grid& grid_;
  LinearSystems& systems_;
  StepSolves& solves_;
  StageSources& sources_;
  StiffHeat* heat_;  ///< null if none is solved for
  StageSides& sides_;
  State& out_;
  WallFriction friction_;
  GasResponse gas_;
  std::optional<MeanRotation> rotation_;
  std::optional<OhmicField> ohmic_;
  std::optional<EdgeField> solved_;  ///< the velocity
  double speed_;                     ///< that the leftover is relative to
  bool has_solved_ = false;
};

}  // namespace

StageReport solve_coupled(const Stage& stage, LinearSystems& systems, StepSolves& solves,
                          StageSources& sources, StageSides& sides, EdgeField& u, State& out) {
  return CoupledStage(stage, systems, solves, sources, sides, out).solve(u);
}

}  // namespace fvfeec
