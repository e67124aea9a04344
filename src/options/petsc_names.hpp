#pragma once

#include <string>
#include <vector>

#include "formula/given_option.hpp"
#include "options/value_rule.hpp"

// What can be said of PETSc's options before PETSc has read them.
namespace fvfeec {

/// The prefix of one of our solvers that a name starts with, as in "alfven_"; empty if there is none.
std::string solver_prefix(const std::string& name);
/// Whether a name is in one of PETSc's families. Whether it is spelt right shows only when PETSc reads it.
bool is_petsc_option(const std::string& name);
/// Candidates for a suggestion.
const std::vector<std::string>& common_petsc_options();

/// The rule that rewrites this option's value as PETSc reads it. It refuses a missing or malformed value
/// where the name tells the type, since PETSc would pass over the one and may misread the other.
ValueRule petsc_rule(GivenOption& target);

}  // namespace fvfeec
