cmake_minimum_required(VERSION 3.22)
project(fairknap VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Exact fair, diverse and individually best knapsacks")

option(FAIRKNAP_WERROR "Treat compiler warnings as errors" OFF)
option(FAIRKNAP_BENCHMARKS "Build the programs in bench/" OFF)
set(FAIRKNAP_SANITIZE "" CACHE STRING "A value for -fsanitize, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests" ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

find_package(Threads REQUIRED)
find_package(TBB 2021 REQUIRED)
find_package(xsimd REQUIRED)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(Iconv REQUIRED)

include(cmake/compile_options.cmake)
include(cmake/kernels.cmake)

add_library(fairknap STATIC)
add_library(fairknap::fairknap ALIAS fairknap)
foreach(layer IN ITEMS model kernels parallel solvers io batch)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "\\.simd\\.cpp$")
  target_sources(fairknap PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${layer})
endforeach()
fairknap_compile_options(fairknap)
fairknap_add_kernels(fairknap)
set_target_properties(fairknap PROPERTIES UNITY_BUILD_MODE GROUP)
target_compile_features(fairknap PUBLIC cxx_std_20)
target_compile_definitions(fairknap PRIVATE FAIRKNAP_VERSION="${PROJECT_VERSION}")
target_include_directories(fairknap
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(fairknap PRIVATE
  TBB::tbb fmt::fmt ZLIB::ZLIB Iconv::Iconv Threads::Threads
  $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

add_subdirectory(cli)
if(FAIRKNAP_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
