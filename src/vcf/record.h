// One record of a VCF or BCF file, with its genotypes reduced to counts.
#pragma once

#include <array>
#include <cstdint>
#include <stdexcept>
#include <string_view>
#include <vector>

namespace balletr {

using Position = std::int64_t;

// Bases are 0 to 3 for A, C, G and T.
constexpr int kUnknown = 4;

constexpr int base_code(char letter) {
  switch (letter | 0x20) {
    case 'a':
      return 0;
    case 't':
      return 3;
    case 'c':
      return 1;
    case 'g':
      return 2;
    default:
      return kUnknown;
  }
}

// A fault of a record. The text continues the sentence "Line 12 of 'file' ...".
struct RecordError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A sample's roles are a sum of these.
enum Role : std::uint8_t { kIngroup = 1, kHardyWeinberg = 2, kOutgroup = 4 };

using BaseCounts = std::array<int, 4>;

struct Counts {
  BaseCounts ingroup{}, outgroup{};
  BaseCounts file{};  // in every sample but the outgroup's
  // Fully called diploid genotypes for the Hardy-Weinberg test, the smaller base first.
  std::array<BaseCounts, 4> genotypes{};
  int genomes = 0;  // of the ingroup, called or not
};

struct Record {
  std::string_view chrom;
  Position pos = 0;
  Position end = 0;  // the END tag, else the last base of REF
  std::vector<std::string_view> alleles;
  bool passes = true;
  std::string_view ancestral;  // the value of the ancestral tag
  Counts counts;
};

}  // namespace balletr
