#pragma once

#include <string>

// PETSc's database of options. Names have no dash.
namespace fvfeec::petsc {

void set_option(const std::string& name, const std::string& value);
void clear_option(const std::string& name);
/// Whether any part of PETSc has asked for the option.
bool was_read(const std::string& name);

/// Starts the profile that -log_view prints at the end, unless it is running.
void start_profile();

/// Lets a scratch solver with this prefix read its options, as one nested in a preconditioner will when it is
/// set up. Throws a LibraryError for a value that PETSc does not take.
void read_as_nested_solver(const std::string& prefix);

/// The most entries that a vector can have in this build of PETSc.
double largest_index();

}  // namespace fvfeec::petsc
