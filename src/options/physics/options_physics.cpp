// The options for diffusion of all kinds, and for the forces beside gravity.

#include <fmt/format.h>

#include <algorithm>

#include "formula/text.hpp"
#include "options/option_table.hpp"
#include "physics/gas_law.hpp"

namespace fvfeec {
namespace {

constexpr std::string_view kDiffusivityPrefix = "diffusivity_";

/// One that varies is checked where it is sampled.
Formula read_coefficient(const GivenOption& option, FormulaBook& book) {
  Formula formula = book.compile_with_state(option);
  if (formula.is_constant() && formula({}).number < 0)
    option.refuse(fmt::format("must be at least 0, but is {}", formula({}).number));
  return formula;
}

void read_diffusivity(const GivenOption& option, FormulaBook& book, Config& config) {
  const std::string name = option.name.substr(kDiffusivityPrefix.size());
  if (std::ranges::count(config.scalar_names, name) == 0) {
    option.refuse(fmt::format("{0} is not a scalar (make it with -scalar_{0}){1}", text::excerpt(name),
                              text::suggestion(name, config.scalar_names, "-diffusivity_")));
  }
  config.problem.diffusivities[name] = read_coefficient(option, book);
}

void conduct_as_viscosity(double prandtl, FormulaBook& book, Config& config) {
  const double cp = GasLaw(config.gas).cp();
  config.gas.conductivity = config.gas.viscosity * cp / prandtl;
  if (!config.problem.viscosity.given()) return;
  GivenOption scaled = config.problem.viscosity.option();
  scaled.value = fmt::format("({})*{}/{}", scaled.value, cp, prandtl);
  config.problem.conductivity = book.compile_with_state(scaled);
}

}  // namespace

Option& OptionTable::coefficient(const std::string& name, double& constant, Formula& varying,
                                 const std::string& help) {
  Option& entry = state_formula(name, varying, help + " Must be at least 0.");
  entry.rule = [this, &constant, &varying](const GivenOption& option) {
    const Formula formula = read_coefficient(option, book_);
    if (formula.is_constant()) {
      constant = book_.constant(option, option.value);
    } else {
      varying = formula;
    }
  };
  entry.show = [name, &constant, &varying, as_formula = entry.show] {
    return varying.given() ? as_formula() : Lines{{name, write_number(constant)}};
  };
  return entry;
}

void OptionTable::declare_transport() {
  Gas& gas = config_.gas;
  Problem& problem = config_.problem;
  coefficient("viscosity", gas.viscosity, problem.viscosity, "Dynamic viscosity, mu.");
  coefficient("resistivity", gas.resistivity, problem.resistivity, "Magnetic diffusivity, eta.");
  coefficient("conductivity", gas.conductivity, problem.conductivity, "Heat conductivity, kappa.")
      .shown_if([this] { return !prandtl_; });
  number("prandtl", prandtl_, Range::above(0), "In place of -conductivity: kappa = mu gamma cv/Pr.")
      .then([this] {
        if (prandtl_) conduct_as_viscosity(*prandtl_, book_, config_);
      });
  state_formula("parallel_conductivity", problem.parallel_conductivity,
                "Further heat conductivity, along the magnetic field only. Must be at least 0.")
      .rule = [&](const GivenOption& option) {
    problem.parallel_conductivity = read_coefficient(option, book_);
  };
}

void OptionTable::declare_diffusivities() {
  add({.name = "diffusivity_NAME",
       .argument = "STATE_FORMULA",
       .help = "The diffusivity of the scalar NAME. Must be at least 0.",
       .fallback = "0",
       .rule = [this](const GivenOption& option) { read_diffusivity(option, book_, config_); },
       .show =
           [this] {
             Lines lines;
             for (const auto& [name, formula] : config_.problem.diffusivities)
               lines.push_back({formula.option().name, formula.option().value, formula.definition()});
             return lines;
           }})
      .recorded(Record::physics);
}

void OptionTable::declare_forces() {
  Problem& problem = config_.problem;
  state_formula("drag", problem.drag,
                "The rate at which the gas is brought to rest. Very large values make a solid. Must be at "
                "least 0.")
      .rule = [&](const GivenOption& option) { problem.drag = read_coefficient(option, book_); };
  for (int axis = 0; axis < 3; ++axis) {
    formula(fmt::format("e{}", kAxisNames[axis]), problem.electric_field[axis],
            fmt::format("Applied electric field along {}.{}", kAxisNames[axis],
                        axis > 0 ? "" : " E = -u x B + eta J - e."));
  }
  const auto store_rotation = [&](const GivenOption& option, const std::vector<double>& components) {
    if (components.size() != 3) option.refuse(fmt::format("takes 3 numbers, but has {}", components.size()));
    std::ranges::copy(components, problem.rotation.begin());
  };
  add({.name = "rotation",
       .argument = "OX,OY,OZ",
       .help = "The frame's angular velocity Omega, for the Coriolis acceleration -2 Omega x u. Its "
               "components are Cartesian on any grid.",
       .fallback = "0,0,0",
       .rule = NumberRule{.split = split_numbers, .store = store_rotation},
       .show =
           [&omega = problem.rotation] {
             return Lines{{"rotation", write_numbers({omega.begin(), omega.end()})}};
           }})
      .shown_if([&] { return problem.rotation != Real3{}; });
}

}  // namespace fvfeec
