file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(fvfeec STATIC ${sources})
add_library(fvfeec::fvfeec ALIAS fvfeec)
fvfeec_compile_options(fvfeec)
target_include_directories(fvfeec PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_link_libraries(fvfeec
  PUBLIC MPI::MPI_CXX PkgConfig::PETSC
  PRIVATE HDF5::HDF5 PkgConfig::MUPARSER PkgConfig::FFTW fmt::fmt ${CMAKE_DL_LIBS}
          $<BUILD_INTERFACE:CLI11::CLI11> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_compile_definitions(fvfeec PRIVATE FVFEEC_VERSION="${PROJECT_VERSION}")

# With checks of undefined behaviour in their arithmetic, the largest kernels take g++ more than 16 GB.
if(FVFEEC_SANITIZE)
  file(GLOB kernels terms/*.cpp time/imex.cpp time/theta.cpp)
  set_source_files_properties(${kernels} PROPERTIES
                              COMPILE_OPTIONS "-O2;-g0;-fno-sanitize=undefined;-U_GLIBCXX_ASSERTIONS")
endif()
