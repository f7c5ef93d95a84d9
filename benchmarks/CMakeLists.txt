add_executable(nsfr_benchmark limits.cc)
set_target_properties(nsfr_benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_options(nsfr_benchmark PRIVATE ${NSFR_KERNEL_OPTIONS})
target_link_libraries(nsfr_benchmark PRIVATE nsfr_library)

add_executable(nsfr_subgrid_cost EXCLUDE_FROM_ALL subgrid_cost.cc)
target_include_directories(nsfr_subgrid_cost PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(nsfr_subgrid_cost PRIVATE nsfr_library)
