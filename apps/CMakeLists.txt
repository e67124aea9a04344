add_executable(fvfeec-mpi fvfeec_mpi.cpp)
target_link_libraries(fvfeec-mpi PRIVATE fvfeec)
fvfeec_compile_options(fvfeec-mpi)
set_target_properties(fvfeec-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# On a cluster the libraries are not in the system's folders, so the installed program remembers where they are.
set_target_properties(fvfeec-mpi PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
