// Counts a record's genotypes as they are read, so that none has to be kept.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "vcf/record.h"

namespace balletr {

// Alleles are numbered as in the record, with -1 for a missing one.
class Tally {
 public:
  explicit Tally(std::vector<std::uint8_t> roles);

  std::size_t samples() const { return roles_.size(); }

  void start(const std::vector<std::string_view>& alleles);

  void add_diploid(std::size_t sample, int first, int second) {
    ++pairs_[roles_[sample]][base(first)][base(second)];
    ploidy_[sample] = 2;
  }

  void add(std::size_t sample, const std::vector<int>& alleles);

  Counts finish() const;

 private:
  static constexpr int kAbsent = 5;  // the partner of an allele that is not one of a diploid pair

  int base(int allele) const {
    const auto index = static_cast<std::size_t>(allele) + 1;
    if (index >= bases_.size()) throw RecordError("has a genotype with an allele that ALT lacks");
    return bases_[index];
  }

  std::vector<std::uint8_t> roles_, distinct_roles_;
  std::vector<std::uint8_t> bases_;
  std::vector<int> ploidy_;  // when last seen, for genotypes that are a lone "."
  std::array<std::array<std::array<int, 8>, 8>, 8> pairs_{};
};

}  // namespace balletr
