# A project that uses the library: an installed one, or the one at the git URL in FVFEEC_URL.
cmake_minimum_required(VERSION 3.21)
project(user_project CXX)

if(FVFEEC_URL)
  include(FetchContent)
  FetchContent_Declare(fvfeec GIT_REPOSITORY ${FVFEEC_URL} GIT_TAG main)
  FetchContent_MakeAvailable(fvfeec)
else()
  find_package(fvfeec 1.0 REQUIRED)
endif()

add_executable(drift drift.cpp)
target_link_libraries(drift PRIVATE fvfeec::fvfeec)
add_executable(release_1 release_1.cpp)
target_link_libraries(release_1 PRIVATE fvfeec::fvfeec)
