cmake_minimum_required(VERSION 3.25)
project(vortex LANGUAGES C CXX)

find_package(nsfr REQUIRED)
add_executable(vortex vortex.cc)
target_link_libraries(vortex nsfr::nsfr)
