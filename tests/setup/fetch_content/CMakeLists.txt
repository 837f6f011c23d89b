cmake_minimum_required(VERSION 3.22)
project(enclosing LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(fairknap GIT_REPOSITORY ${REPOSITORY} GIT_TAG ${COMMIT})
FetchContent_MakeAvailable(fairknap)

add_executable(choose_projects ${fairknap_SOURCE_DIR}/examples/library/choose_projects.cpp)
target_link_libraries(choose_projects PRIVATE fairknap::fairknap)
