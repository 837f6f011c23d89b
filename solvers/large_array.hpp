#pragma once

#include <cstddef>
#include <memory>

namespace fairknap::solvers {

/// Asks the system to back a large block with huge pages, where it has them. Touching and freeing
/// it then take a fraction of the time, and freeing is done by one thread while the rest wait.
void prefer_huge_pages(void* memory, std::size_t bytes);

/// Left uninitialised, so that it is first touched by the threads that fill it.
template <class T>
[[nodiscard]] std::unique_ptr<T[]> make_large_array(std::size_t count) {
    auto array = std::make_unique_for_overwrite<T[]>(count);
    prefer_huge_pages(array.get(), count * sizeof(T));
    return array;
}

}  // namespace fairknap::solvers
