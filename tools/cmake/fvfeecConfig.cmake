# find_package(fvfeec) gives the target fvfeec::fvfeec.
if(NOT TARGET fvfeec::fvfeec)
  enable_language(C)  # FindHDF5 needs it
  include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)
  include(${CMAKE_CURRENT_LIST_DIR}/fvfeecTargets.cmake)
endif()
