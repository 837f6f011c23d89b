# Provides the target `fairknap_xsimd`. Releases before 8 have another interface, so a system with only one
# of those, or with none, gets the headers from the xsimd project.
find_package(xsimd QUIET)
if(xsimd_FOUND AND xsimd_VERSION VERSION_GREATER_EQUAL 8)
  add_library(fairknap_xsimd INTERFACE IMPORTED)
  target_link_libraries(fairknap_xsimd INTERFACE xsimd)
  return()
endif()

message(STATUS "xsimd 8 or later is not installed; fetching xsimd 8.1.0")
include(FetchContent)
# The folder named has no CMakeLists.txt, which keeps xsimd's own targets and install rules out.
FetchContent_Declare(xsimd GIT_REPOSITORY https://github.com/xtensor-stack/xsimd.git GIT_TAG 8.1.0
                     GIT_SHALLOW ON SOURCE_SUBDIR include)
FetchContent_MakeAvailable(xsimd)
add_library(fairknap_xsimd INTERFACE IMPORTED)
target_include_directories(fairknap_xsimd INTERFACE ${xsimd_SOURCE_DIR}/include)
