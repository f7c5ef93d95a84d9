# What `cmake --install` copies, and the Debian package of the same files.
# The places are fixed within the prefix, because nsfr-plot finds its modules from its own.

# Keep finding a deal.II in a place of the user's own.
set_target_properties(nsfr-solver PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS nsfr nsfr-solver DESTINATION bin)
install(PROGRAMS scripts/nsfr-plot DESTINATION bin)
install(DIRECTORY python DESTINATION share/nsfr PATTERN __pycache__ EXCLUDE)
install(DIRECTORY prm DESTINATION share/nsfr PATTERN output EXCLUDE)
install(DIRECTORY examples DESTINATION share/nsfr PATTERN build EXCLUDE)
install(DIRECTORY doc DESTINATION share/doc/nsfr)
install(FILES README.md CITATION.cff LICENSE DESTINATION share/doc/nsfr)

# What is installed in include/ is promised for good, so it is two headers.
include(cmake/InstallEquations.cmake)
include(CMakePackageConfigHelpers)
configure_file(cmake/nsfrConfig.cmake.in package/nsfrConfig.cmake @ONLY)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/package/nsfrConfigVersion.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(TARGETS nsfr_library DESTINATION lib)
install(FILES include/nsfr/simulation.h DESTINATION include/nsfr)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION lib/cmake/nsfr)

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The nsfr developers")
set(CPACK_PACKAGE_DESCRIPTION
    "A high-order, entropy-stable solver that runs in parallel on curved meshes.
It comes with nsfr-plot, a library, a manual and example cases.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# For mpirun and nsfr-plot. CPack adds the shared libraries.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, python3, python3-numpy, python3-matplotlib (>= 3.6)")
# For the examples' meshes, and for programs that use the library.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gmsh, libdeal.ii-dev, libcgns-dev, libxsimd-dev, libboost-program-options-dev, cmake, g++")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS paraview)
set(CPACK_NSFR_ARCH "${NSFR_ARCH} ${CMAKE_CXX_FLAGS}")
set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_SOURCE_DIR}/cmake/RefuseNativePackage.cmake)
include(CPack)
