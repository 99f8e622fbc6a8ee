cmake_minimum_required(VERSION 3.16)
project(mcsat_examples C CXX)

find_package(mcsat 0.1 REQUIRED)

add_executable(circle circle.c)
target_link_libraries(circle mcsat::mcsat)

add_executable(interpolant interpolant.cpp)
target_link_libraries(interpolant mcsat::static)
