# Finds deal.II, and names all that it lacks at once, because each new build of it takes long.

set(DEAL_II_DIR "" CACHE PATH "The prefix of your own deal.II; empty for the environment's")
# The environment's value stays out of the cache, where it would hide a later, corrected one.
if(NOT DEAL_II_DIR)
  set(DEAL_II_DIR "$ENV{DEAL_II_DIR}")
endif()

if(DEAL_II_DIR)
  # Never fall back on another deal.II, not even on one that was found before.
  unset(deal.II_DIR CACHE)
  find_package(deal.II 9.4 QUIET PATHS ${DEAL_II_DIR} NO_DEFAULT_PATH)
  if(NOT deal.II_FOUND)
    message(FATAL_ERROR "There is no deal.II 9.4 or later in ${DEAL_II_DIR}. Set DEAL_II_DIR to "
                        "the prefix that it was installed to, or to nothing for the system's.")
  endif()
else()
  find_package(deal.II 9.4 QUIET)
  if(NOT deal.II_FOUND)
    message(FATAL_ERROR "deal.II 9.4 or later was not found. Install libdeal.ii-dev, or set "
                        "DEAL_II_DIR to the prefix of your own build.")
  endif()
endif()
message(STATUS "Found deal.II ${DEAL_II_VERSION}: ${DEAL_II_PATH}")

set(lacks "")
foreach(feature MPI P4EST TRILINOS LAPACK ZLIB)
  if(NOT DEAL_II_WITH_${feature})
    string(APPEND lacks "\n  ${feature}: build it with -DDEAL_II_WITH_${feature}=ON")
  endif()
endforeach()
if(NOT DEAL_II_WITH_TRILINOS OR NOT DEAL_II_TRILINOS_WITH_SACADO)
  string(APPEND lacks "\n  Sacado: build its Trilinos with -DTrilinos_ENABLE_Sacado=ON")
endif()
# An older deal.II does not say whether its Trilinos has Belos.
if(DEAL_II_VERSION VERSION_GREATER_EQUAL 9.6 AND NOT DEAL_II_TRILINOS_WITH_BELOS)
  string(APPEND lacks "\n  Belos: build its Trilinos with -DTrilinos_ENABLE_Belos=ON")
endif()
if(NOT DEAL_II_TARGET_RELEASE)
  string(APPEND lacks "\n  an optimised library: build it with -DCMAKE_BUILD_TYPE=Release")
endif()
if(lacks)
  message(FATAL_ERROR "The deal.II in ${DEAL_II_PATH} lacks:${lacks}")
endif()

# deal.II's own set-up macro would impose its flags, which forbid our instruction set and hide
# warnings, so only its headers and its optimised library are taken.
include(${DEAL_II_TARGET_CONFIG})
