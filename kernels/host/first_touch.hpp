#pragma once

// A page lies in the memory next to the core that first writes to it. These size an array without
// writing to it from the calling thread alone.

#include <algorithm>

#include "kernels/host/aligned_vector.hpp"
#include "kernels/host/threads.hpp"

namespace forcebench {

// Leaves the values undefined. It keeps room to spare, as sizes vary from one search to the next.
template <class T>
void resize_for_overwrite(AlignedVector<T>& array, std::size_t size) {
  if (size > array.capacity()) {
    AlignedVector<T>().swap(array);
    array.reserve(size + size / 8);
  }
  array.resize(size);
}

template <class T>
void assign_in_parallel(AlignedVector<T>& array, std::size_t size, std::type_identity_t<T> value) {
  resize_for_overwrite(array, size);
  if (size == 0) return;
  for_each_share(size, [&](std::size_t begin, std::size_t end) {
    std::fill(array.data() + begin, array.data() + end, value);
  });
}

// A plain vector sets its new elements, so the threads touch its pages before it does.
template <class T>
void resize_for_overwrite(std::vector<T>& array, std::size_t size) {
  if (size > array.capacity()) {
    std::vector<T>().swap(array);
    array.reserve(size + size / 8);
    volatile char* const bytes = reinterpret_cast<char*>(array.data());
    for_each_share(size * sizeof(T), [&](std::size_t begin, std::size_t end) {
      for (std::size_t at = begin; at < end; at += page_bytes) bytes[at] = 0;
    });
  }
  array.resize(size);
}

}  // namespace forcebench
