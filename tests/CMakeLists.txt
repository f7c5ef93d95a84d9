# One GoogleTest program holds all C++ tests, because loading deal.II takes most of a second.
# ctest runs it once for each file, and on 2 and 3 ranks for the suites named *Parallel.
# Each Python file test_*.py tries the program itself. Those in validation/ are long.

find_package(GTest REQUIRED)
# Our formulas are checked against muparser's.
find_path(MUPARSER_INCLUDE_DIR muParser.h REQUIRED)
find_library(MUPARSER_LIBRARY muparser REQUIRED)

# Debian's numpy and VTK belong to its own Python, which need not be the first on the path.
function(has_test_modules result candidate)
  execute_process(COMMAND ${candidate} -c "import numpy, matplotlib, meshio, vtkmodules"
                  RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
  if(NOT status EQUAL 0)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
find_program(NSFR_PYTHON python3 VALIDATOR has_test_modules)

# Open MPI otherwise refuses to run as root, or on more ranks than cores.
set(test_environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
                     OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1
                     OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_pml=ob1
                     NSFR_SHARED_DIR=${NSFR_SHARED_DIR} NSFR_SOURCE_DIR=${PROJECT_SOURCE_DIR}
                     NSFR=${PROJECT_BINARY_DIR}/nsfr MPIEXEC=${MPIEXEC_EXECUTABLE}
                     PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support PYTHONDONTWRITEBYTECODE=1)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cc)
list(REMOVE_ITEM test_sources support/fault_injector.cc)
add_executable(nsfr_tests ${test_sources})
set_target_properties(nsfr_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(nsfr_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(nsfr_tests SYSTEM PRIVATE ${MUPARSER_INCLUDE_DIR})
target_link_libraries(nsfr_tests PRIVATE nsfr_library GTest::gtest GTest::gmock ${MUPARSER_LIBRARY})
target_compile_options(nsfr_tests PRIVATE $<$<CONFIG:Release>:-O1>)

add_library(nsfr_fault_injector MODULE support/fault_injector.cc)
set_target_properties(nsfr_fault_injector PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(nsfr_fault_injector PRIVATE nsfr_options MPI::MPI_CXX ${CMAKE_DL_LIBS})
target_compile_options(nsfr_fault_injector PRIVATE -fno-sanitize=all)
add_dependencies(nsfr_tests nsfr_fault_injector)

# The examples are built against an installed prefix, by a test. This only shows them to clang-tidy.
file(GLOB_RECURSE example_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*/*.cc)
add_library(nsfr_examples OBJECT EXCLUDE_FROM_ALL ${example_sources})
target_link_libraries(nsfr_examples PRIVATE nsfr_library)

function(nsfr_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment}" TIMEOUT 900)
  if(name MATCHES "^validation/")
    set_tests_properties(${name} PROPERTIES LABELS validation TIMEOUT 14400)
  endif()
endfunction()

foreach(source IN LISTS test_sources)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
  file(STRINGS ${source} suites REGEX "^TEST(_F)?\\(")
  if(NOT suites)
    continue()
  endif()
  list(TRANSFORM suites REPLACE "^TEST(_F)?\\(([A-Za-z0-9]+),.*" "\\2.*")
  list(REMOVE_DUPLICATES suites)
  string(REPLACE "_test.cc" "" name ${source})
  list(JOIN suites ":" filter)
  nsfr_test(${name} $<TARGET_FILE:nsfr_tests> --gtest_filter=${filter})

  list(FILTER suites INCLUDE REGEX "Parallel")
  list(JOIN suites ":" filter)
  foreach(ranks 2 3)
    if(suites)
      nsfr_test(${name}/${ranks}_ranks ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks}
                $<TARGET_FILE:nsfr_tests> --gtest_filter=${filter})
    endif()
  endforeach()
endforeach()

if(NOT NSFR_PYTHON)
  message(WARNING "No python3 has numpy, matplotlib, meshio and VTK, so the Python tests are left out")
  return()
endif()
file(GLOB_RECURSE python_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
foreach(script IN LISTS python_tests)
  string(REGEX REPLACE "test_(.*)\\.py" "\\1" name ${script})
  nsfr_test(${name} ${NSFR_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/${script} -v)
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped=")
endforeach()
