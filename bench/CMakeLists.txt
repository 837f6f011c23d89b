find_package(benchmark REQUIRED)

# Each NAME_bench.cpp is a program of its own, DIR/bench/NAME_bench; --benchmark_filter picks a
# family within it. A file may define `main`, and gets Google Benchmark's otherwise.
add_custom_target(fairknap_benchmarks)
file(GLOB sources CONFIGURE_DEPENDS *_bench.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  fairknap_compile_options(${name})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(${name} PRIVATE FAIRKNAP_COMMAND="$<TARGET_FILE:fairknap_cli>")
  target_link_libraries(${name} PRIVATE fairknap benchmark::benchmark_main TBB::tbb fmt::fmt)
  add_dependencies(fairknap_benchmarks ${name})
endforeach()
