find_package(GTest REQUIRED)

add_library(test_main OBJECT support/main.cpp)
target_link_libraries(test_main PUBLIC fvfeec GTest::gtest GTest::gmock fmt::fmt)
target_include_directories(test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
fvfeec_compile_options(test_main)

# Shared memory only, for a quick start; and more ranks than cores, also as root.
set(mpi_environment
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
    OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1
    OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader)

# One program per folder of src/, each run on one rank and on several.
foreach(folder parallel io mesh kernel derham physics solvers state sides terms diagnostics time formula options initial
        output)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(sources)
    add_executable(test_${folder} ${sources})
    target_link_libraries(test_${folder} PRIVATE test_main)
    fvfeec_compile_options(test_${folder})
    target_compile_options(test_${folder} PRIVATE -O1)
    foreach(ranks 1 4)
      add_test(NAME ${folder}_on_${ranks}
               COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:test_${folder}>)
      set_tests_properties(${folder}_on_${ranks} PROPERTIES ENVIRONMENT "${mpi_environment}" TIMEOUT 600)
    endforeach()
  endif()
endforeach()

# The packaging tests build these from outside. The target only tells clang-tidy how to read them.
add_library(user_project OBJECT EXCLUDE_FROM_ALL packaging/user_project/drift.cpp packaging/user_project/release_1.cpp)
target_link_libraries(user_project PRIVATE fvfeec)

fvfeec_mark_kernels(derham/*.cpp terms/*.cpp)

find_package(rapidcheck REQUIRED)
target_link_libraries(test_options PRIVATE rapidcheck)

# tools/test runs these on build/. With the sanitizers, `ctest --preset sanitize` is the whole suite.
if(FVFEEC_SANITIZE)
  add_test(NAME end_to_end
           COMMAND bash -c "source tools/common.sh && run_module pytest -q -m 'not long' tests/end_to_end"
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(end_to_end PROPERTIES ENVIRONMENT FVFEEC_PROGRAM=$<TARGET_FILE:fvfeec-mpi> TIMEOUT 7200)
endif()
