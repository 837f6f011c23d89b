cmake_minimum_required(VERSION 3.22)
project(choose_projects LANGUAGES CXX)

find_package(fairknap 0.1 REQUIRED)

add_executable(choose_projects choose_projects.cpp)
target_link_libraries(choose_projects PRIVATE fairknap::fairknap)
