cmake_minimum_required(VERSION 3.21)
project(fvfeec VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Semi-implicit solver for compressible magnetohydrodynamics")

option(FVFEEC_PORTABLE "Build for any CPU of this architecture instead of the host's" OFF)
option(FVFEEC_WERROR "Treat compiler warnings as errors" ${PROJECT_IS_TOP_LEVEL})
option(FVFEEC_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(FVFEEC_INSTALL "Add the install and package targets" ${PROJECT_IS_TOP_LEVEL})
option(FVFEEC_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(tools/cmake/Dependencies.cmake)
# These two are headers only, so users of the installed library do not need them.
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
include(tools/cmake/CompileOptions.cmake)

add_subdirectory(src)
add_subdirectory(apps)
if(FVFEEC_INSTALL)
  include(tools/cmake/Install.cmake)
endif()
if(FVFEEC_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
