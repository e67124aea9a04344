cmake_minimum_required(VERSION 3.21)
project(fvfeec VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Semi-implicit solver for compressible magnetohydrodynamics")

option(FVFEEC_PORTABLE "Build for any CPU of this architecture instead of the host's" OFF)
option(FVFEEC_WERROR "Treat compiler warnings as errors" ${PROJECT_IS_TOP_LEVEL})
option(FVFEEC_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(tools/cmake/Dependencies.cmake)
include(tools/cmake/CompileOptions.cmake)

add_subdirectory(src)
if(FVFEEC_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
