# nsfr_add_equation(NAME CLASS HEADER [DIMENSIONS 1 2 3])
#
# Makes the program NAME: all of nsfr, with the equation that CLASS in HEADER describes. A program
# that uses nsfr/simulation.h gets the equation by linking the target NAME_equation.
function(nsfr_add_equation name class header)
  cmake_parse_arguments(PARSE_ARGV 3 given "" "" DIMENSIONS)
  if(NOT given_DIMENSIONS)
    set(given_DIMENSIONS 1 2 3)
  endif()
  if(given_UNPARSED_ARGUMENTS OR NOT "${given_DIMENSIONS}" MATCHES "^[123](;[123])*$")
    message(FATAL_ERROR "Write nsfr_add_equation(NAME CLASS HEADER), and perhaps DIMENSIONS "
                        "with some of 1 2 3.")
  endif()
  list(JOIN given_DIMENSIONS ", " dimensions)
  get_filename_component(header_path "${header}" ABSOLUTE)
  set(source "${CMAKE_CURRENT_BINARY_DIR}/${name}_equation.cc")
  configure_file("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/user_equation.cc.in" "${source}" @ONLY)

  add_library(${name}_equation OBJECT "${source}")
  target_link_libraries(${name}_equation PUBLIC nsfr::nsfr PRIVATE nsfr::kernels)
  add_executable(${name})
  target_link_libraries(${name} PRIVATE ${name}_equation nsfr::program)
endfunction()
