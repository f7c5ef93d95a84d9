# Gathers our compiler flags in the target nsfr_options.

# Only the kernels gain from -O3, and it would double the build time of the rest.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
# They view arrays of doubles as arrays of SIMD batches and of states, hence no strict aliasing.
set(NSFR_KERNEL_OPTIONS $<$<CONFIG:Release>:-O3> -ffp-contract=fast -fno-math-errno
                        -fno-strict-aliasing)
# Left alone, the compiler copies an AVX-512 batch in halves, which stalls the next load of it.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND NSFR_KERNEL_OPTIONS -mprefer-vector-width=512)
endif()

# GCC's attribute flatten inlines all that a loop calls. Clang's stops at the first level.
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  list(APPEND NSFR_KERNEL_OPTIONS -mllvm -inline-threshold=3000)
endif()

add_library(nsfr_options INTERFACE)
target_include_directories(nsfr_options INTERFACE
                           ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/source)
target_compile_options(nsfr_options INTERFACE -Wall -Wextra -Wpedantic -Wshadow)
if(NSFR_WARNINGS_AS_ERRORS)
  target_compile_options(nsfr_options INTERFACE -Werror)
endif()
if(NSFR_ARCH)
  target_compile_options(nsfr_options INTERFACE -march=${NSFR_ARCH})
endif()
target_link_options(nsfr_options INTERFACE LINKER:--as-needed)
# With deal.II's 200 libraries, the default linker takes ten times as long.
include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=gold NSFR_HAS_GOLD)
target_link_options(nsfr_options INTERFACE $<$<BOOL:${NSFR_HAS_GOLD}>:-fuse-ld=gold>)

find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE_PROGRAM})
endif()
