# Finds the libraries that fvfeec links, for its own build and for users of the installed library.
set(MPI_CXX_SKIP_MPICXX ON CACHE BOOL "The removed C++ bindings of MPI are not used")
find_package(MPI REQUIRED COMPONENTS C CXX)
find_package(PkgConfig REQUIRED)

# A cluster's PETSc is named by PETSC_DIR and PETSC_ARCH, and wins over the system's.
if(DEFINED ENV{PETSC_DIR})
  set(ENV{PKG_CONFIG_PATH}
      "$ENV{PETSC_DIR}/$ENV{PETSC_ARCH}/lib/pkgconfig:$ENV{PETSC_DIR}/lib/pkgconfig:$ENV{PKG_CONFIG_PATH}")
endif()
pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET GLOBAL PETSc>=3.18)
find_file(fvfeec_petscconf petscconf.h PATHS ${PETSC_INCLUDE_DIRS} ${PETSC_INCLUDEDIR}
          NO_DEFAULT_PATH NO_CACHE)
if(fvfeec_petscconf)
  file(STRINGS "${fvfeec_petscconf}" fvfeec_petsc_scalar
       REGEX "^#define PETSC_USE_(COMPLEX|REAL_(SINGLE|__FLOAT128|__FP16))( |$)")
  if(fvfeec_petsc_scalar)
    string(REGEX MATCH "PETSC_[A-Z0-9_]+" fvfeec_petsc_scalar "${fvfeec_petsc_scalar}")
    message(FATAL_ERROR "fvfeec needs a PETSc that is real, in double precision, but ${fvfeec_petscconf} "
            "sets ${fvfeec_petsc_scalar}. Set PETSC_DIR and PETSC_ARCH to one that was configured with "
            "--with-scalar-type=real --with-precision=double, and remove the build folder.")
  endif()
endif()
pkg_check_modules(MUPARSER REQUIRED IMPORTED_TARGET GLOBAL muparser)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET GLOBAL fftw3 fftw3f)

# PETSc's header declares BLAS and LAPACK, so link those that it was built with, if it says which.
if(NOT TARGET fvfeec_lapack)
  find_file(fvfeec_petscvariables petscvariables PATHS ${PETSC_LIBDIR}/petsc/conf NO_DEFAULT_PATH NO_CACHE)
  if(fvfeec_petscvariables)
    file(STRINGS "${fvfeec_petscvariables}" fvfeec_lapack_flags REGEX "^BLASLAPACK_LIB *= *[^ ]")
    string(REGEX REPLACE "^[^=]*=" "" fvfeec_lapack_flags "${fvfeec_lapack_flags}")
    separate_arguments(fvfeec_lapack_flags UNIX_COMMAND "${fvfeec_lapack_flags}")
  endif()
  if(NOT fvfeec_lapack_flags)
    find_package(LAPACK REQUIRED)
    set(fvfeec_lapack_flags ${LAPACK_LINKER_FLAGS} ${LAPACK_LIBRARIES})
  endif()
  add_library(fvfeec_lapack INTERFACE IMPORTED GLOBAL)
  target_link_libraries(fvfeec_lapack INTERFACE ${fvfeec_lapack_flags})
endif()

set(HDF5_PREFER_PARALLEL ON)
if(CMAKE_CURRENT_BINARY_DIR MATCHES " ")
  # FindHDF5 asks h5pcc to compile a file in the build folder, and that script splits paths at spaces.
  set(fvfeec_binary_dir "${CMAKE_CURRENT_BINARY_DIR}")
  execute_process(COMMAND mktemp -d OUTPUT_VARIABLE fvfeec_scratch OUTPUT_STRIP_TRAILING_WHITESPACE
                  COMMAND_ERROR_IS_FATAL ANY)
  set(CMAKE_CURRENT_BINARY_DIR "${fvfeec_scratch}")
  find_package(HDF5 COMPONENTS C)
  set(CMAKE_CURRENT_BINARY_DIR "${fvfeec_binary_dir}")
  file(REMOVE_RECURSE "${fvfeec_scratch}")
endif()
if(NOT HDF5_FOUND)
  find_package(HDF5 REQUIRED COMPONENTS C)
endif()
if(NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR "The HDF5 in ${HDF5_INCLUDE_DIRS} is serial. Set HDF5_ROOT to one built with MPI.")
endif()

find_package(fmt REQUIRED)
