#pragma once

#include <string>
#include <vector>

namespace fvfeec {

/// Starts MPI unless the caller has, and ends it if it started it.
class MpiSession {
 public:
  MpiSession();
  MpiSession(const MpiSession&) = delete;
  MpiSession& operator=(const MpiSession&) = delete;
  ~MpiSession();

 private:
  bool owns_mpi_ = false;
};

/// Starts MPI and PETSc unless the caller has, and ends what it started. Make one, first thing in main.
class Session {
 public:
  /// `petsc_options` are words such as {"-log_view"}, for options that PETSc reads as it starts.
  explicit Session(const std::vector<std::string>& petsc_options = {});
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

 private:
  MpiSession mpi_;
  std::vector<std::string> words_;  // PETSc keeps pointers to these
  std::vector<char*> arguments_;
  bool owns_petsc_ = false;
};

}  // namespace fvfeec
