#pragma once

// PETSc's own names for its objects, so that a header can pass them on without including PETSc.
// NOLINTBEGIN(bugprone-reserved-identifier)
using DM = struct _p_DM*;
using Vec = struct _p_Vec*;
// NOLINTEND(bugprone-reserved-identifier)
