# Builds the solver once more, for AVX-512. The command nsfr starts it on a processor that has that,
# so one package is fast on both kinds.

include(ExternalProject)
set(second_build ${PROJECT_BINARY_DIR}/avx512)
ExternalProject_Add(nsfr_avx512 SOURCE_DIR ${PROJECT_SOURCE_DIR} BINARY_DIR ${second_build}
  CMAKE_ARGS -DNSFR_ARCH=x86-64-v4 -DNSFR_TESTS=OFF -DCMAKE_BUILD_TYPE=${CMAKE_BUILD_TYPE}
             -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER} -DDEAL_II_DIR=${DEAL_II_DIR}
             -DCMAKE_BUILD_WITH_INSTALL_RPATH=ON
  BUILD_COMMAND ${CMAKE_COMMAND} --build ${second_build} --target nsfr-solver
  # After the first solver, since two builds at once would each take all the cores and their memory.
  DEPENDS nsfr-solver BUILD_ALWAYS ON USES_TERMINAL_BUILD ON INSTALL_COMMAND "")
install(PROGRAMS ${second_build}/nsfr-solver DESTINATION bin RENAME nsfr-solver-avx512)
