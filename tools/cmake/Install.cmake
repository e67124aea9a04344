# cmake --install, the library for find_package, and the Debian package.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(data_dir ${CMAKE_INSTALL_DATADIR}/fvfeec)
install(TARGETS fvfeec-mpi)
install(DIRECTORY inputs jobscripts DESTINATION ${data_dir} USE_SOURCE_PERMISSIONS)
install(FILES README.md TYPE DOC OPTIONAL)
install(DIRECTORY docs TYPE DOC)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/fvfeec)
install(TARGETS fvfeec EXPORT fvfeec INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/fvfeec)
install(DIRECTORY src/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/fvfeec FILES_MATCHING PATTERN *.hpp)
install(EXPORT fvfeec NAMESPACE fvfeec:: FILE fvfeecTargets.cmake DESTINATION ${config_dir})
write_basic_package_version_file(fvfeecConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES tools/cmake/fvfeecConfig.cmake tools/cmake/Dependencies.cmake
              ${PROJECT_BINARY_DIR}/fvfeecConfigVersion.cmake
        DESTINATION ${config_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The fvfeec project" CACHE STRING "Who answers for the package")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "libpetsc-real-dev, libhdf5-openmpi-dev, libfftw3-dev, libmuparser-dev, libfmt-dev, pkg-config")
set(CPACK_PACKAGE_DESCRIPTION "An MPI program, its example problems and its library.")
if(NOT FVFEEC_PORTABLE)
  string(APPEND CPACK_PACKAGE_DESCRIPTION "\nThis build needs a CPU like the one that it was built on.")
endif()
include(CPack)
