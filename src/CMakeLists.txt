file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(fvfeec STATIC ${sources})
add_library(fvfeec::fvfeec ALIAS fvfeec)
fvfeec_compile_options(fvfeec)
target_include_directories(fvfeec PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_link_libraries(fvfeec
  PUBLIC MPI::MPI_CXX PkgConfig::PETSC
  PRIVATE HDF5::HDF5 PkgConfig::MUPARSER PkgConfig::FFTW fvfeec_lapack fmt::fmt ${CMAKE_DL_LIBS}
          $<BUILD_INTERFACE:CLI11::CLI11> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_compile_definitions(fvfeec PRIVATE FVFEEC_VERSION="${PROJECT_VERSION}")
fvfeec_mark_kernels(state/*.cpp sides/*.cpp terms/*.cpp diagnostics/*.cpp initial/make_state.cpp
                    formula/state_fields.cpp solvers/nested/bound.cpp
                    time/advice.cpp time/imex.cpp time/pace.cpp time/product_choice.cpp time/rest.cpp time/theta.cpp)
