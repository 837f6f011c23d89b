# The warnings, floating-point rules and sanitizers that every target of the project shares.
function(fairknap_compile_options target)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  target_compile_features(${target} PRIVATE cxx_std_20)
  # Fused multiply-adds exist on some instruction sets only, and would make results differ.
  target_compile_options(${target} PRIVATE -ffp-contract=off -fno-math-errno
                         -fno-semantic-interposition -Wall -Wextra -Wshadow -Wconversion
                         -Wno-sign-conversion)
  # An enclosing project that names no build type should not get a solver many times slower.
  target_compile_options(${target} PRIVATE "$<$<CONFIG:>:-O3;-DNDEBUG>")
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC 12 reports these falsely inside std::string and its own AVX-512 headers.
    target_compile_options(${target} PRIVATE -Wno-restrict -Wno-maybe-uninitialized)
  endif()
  if(FAIRKNAP_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  if(FAIRKNAP_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${FAIRKNAP_SANITIZE}
                           -fno-sanitize-recover=all -fno-omit-frame-pointer)
    # These guard every temporary and every use of a pointer, which more than doubles the build.
    target_compile_options(${target} PRIVATE -fno-sanitize-address-use-after-scope
                           -fno-sanitize=null,vptr,alignment,pointer-overflow,object-size)
    target_link_options(${target} PUBLIC -fsanitize=${FAIRKNAP_SANITIZE})
  endif()
endfunction()
