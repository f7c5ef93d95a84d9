# Adds source/processor_check.cc to the program, and tells it which extensions the build uses.

if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux" OR NOT CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  return()
endif()

separate_arguments(flags NATIVE_COMMAND "${CMAKE_CXX_FLAGS}")
if(NSFR_ARCH)
  list(APPEND flags -march=${NSFR_ARCH})
endif()
execute_process(COMMAND ${CMAKE_CXX_COMPILER} ${flags} -dM -E -x c++ /dev/null
                OUTPUT_VARIABLE macros COMMAND_ERROR_IS_FATAL ANY)

# Those that both GCC and Clang can ask for. The others that a compiler uses come with one of them.
set(features "")
foreach(feature sse2 sse3 ssse3 sse4.1 sse4.2 sse4a popcnt avx avx2 fma fma4 xop bmi bmi2 avx512f
                avx512vl avx512bw avx512dq avx512cd avx512vbmi avx512vbmi2 avx512vnni avx512ifma
                avx512bitalg avx512vpopcntdq avx512bf16 gfni)
  string(TOUPPER "__${feature}__" macro)
  string(REPLACE "." "_" macro ${macro})
  if(macros MATCHES "#define ${macro} ")
    string(APPEND features "REQUIRE(\"${feature}\") ")
  endif()
endforeach()

add_library(nsfr_processor_check OBJECT source/processor_check.cc)
# It also runs before a sanitizer has started.
target_compile_options(nsfr_processor_check PRIVATE -march=x86-64 -fno-sanitize=all
                       "-DNSFR_FEATURES=${features}" "-DNSFR_ARCH=\"${NSFR_ARCH}\"")
target_link_libraries(nsfr-solver PRIVATE nsfr_processor_check)
