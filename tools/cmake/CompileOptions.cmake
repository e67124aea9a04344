# Warnings and code generation for one of our own targets.
function(fvfeec_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wpedantic -Wno-psabi
                         $<$<BOOL:${FVFEEC_WERROR}>:-Werror>)
  # Intel's icpx has fast math by default, which may remove the checks for NaN. Later flags refine this one.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:IntelLLVM>:-fp-model=precise>)
  # Neither flag reorders arithmetic or assumes that numbers are finite, as -ffast-math would.
  target_compile_options(${target} PRIVATE -fno-math-errno -fno-trapping-math)
  # The kernels are vectorised by construction, so -O3 would only lengthen the build. A project that takes
  # us in without a build type gets optimised kernels too.
  target_compile_options(${target} PRIVATE $<$<OR:$<CONFIG:Release>,$<CONFIG:>>:-O2>)
  # An expression is a large struct. Unless g++ may break it up, it loads and divides once per mention.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=sra-max-scalarization-size-Ospeed=8192>)
  # Left in the order of the source, a kernel's loads crowd the registers.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fschedule-insns -fsched-pressure>)
  if(NOT FVFEEC_PORTABLE)
    target_compile_options(${target} PRIVATE -march=native)
  endif()
  if(FVFEEC_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all
                           -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
    # These checks keep every temporary of an expression in memory, and one kernel then takes g++ many minutes
    # and gigabytes. The address sanitizer still catches a null or wild pointer when it is used.
    target_compile_options(${target} PRIVATE -fno-sanitize-address-use-after-scope
                           -fno-sanitize=null,nonnull-attribute,alignment,vptr,object-size,pointer-overflow)
    target_link_options(${target} PUBLIC -fsanitize=address,undefined)
  endif()
endfunction()

# With checks of undefined behaviour in their arithmetic, the largest kernels take g++ more than 16 GB.
function(fvfeec_mark_kernels)
  if(FVFEEC_SANITIZE)
    file(GLOB_RECURSE kernels ${ARGN})
    set_source_files_properties(${kernels} PROPERTIES
                                COMPILE_OPTIONS "-O2;-g0;-fno-sanitize=undefined;-U_GLIBCXX_ASSERTIONS")
  endif()
endfunction()
