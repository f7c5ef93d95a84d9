cmake_minimum_required(VERSION 3.25)

project(mhd)
find_package(nsfr REQUIRED)
nsfr_add_equation(mhd nsfr::Mhd mhd.h DIMENSIONS 2)
