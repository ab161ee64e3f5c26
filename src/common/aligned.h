#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace balletr {

// Zeroed doubles that start on a cache line, so that no vector load straddles two.
class AlignedArray {
 public:
  explicit AlignedArray(std::size_t size = 0) : storage_(size + kLine / sizeof(double)) {}
  AlignedArray(AlignedArray&&) = default;
  AlignedArray& operator=(AlignedArray&&) = default;

  double* data() { return storage_.data() + padding(); }
  const double* data() const { return storage_.data() + padding(); }

 private:
  static constexpr std::size_t kLine = 64;

  std::size_t padding() const {
    return (kLine - reinterpret_cast<std::uintptr_t>(storage_.data()) % kLine) / sizeof(double);
  }

  std::vector<double> storage_;
};

}  // namespace balletr
