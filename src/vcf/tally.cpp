#include "vcf/tally.h"

#include <algorithm>
#include <set>
#include <utility>

namespace balletr {

Tally::Tally(std::vector<std::uint8_t> roles)
    : roles_(std::move(roles)), ploidy_(roles_.size(), 2) {
  const std::set<std::uint8_t> distinct(roles_.begin(), roles_.end());
  distinct_roles_.assign(distinct.begin(), distinct.end());
}

void Tally::start(const std::vector<std::string_view>& alleles) {
  bases_.assign(1, kUnknown);
  for (const std::string_view allele : alleles) {
    bases_.push_back(allele.empty() ? kUnknown : base_code(allele[0]));
  }
  for (const std::uint8_t role : distinct_roles_) pairs_[role] = {};
}

void Tally::add(std::size_t sample, const std::vector<int>& alleles) {
  auto& pairs = pairs_[roles_[sample]];
  if (alleles.size() == 2) {
    add_diploid(sample, alleles[0], alleles[1]);
  } else if (alleles.empty() || (alleles.size() == 1 && alleles[0] == -1)) {
    pairs[kUnknown][kAbsent] += ploidy_[sample];
  } else {
    for (const int allele : alleles) ++pairs[base(allele)][kAbsent];
    ploidy_[sample] = static_cast<int>(alleles.size());
  }
}

Counts Tally::finish() const {
  Counts counts;
  for (const std::uint8_t role : distinct_roles_) {
    std::array<int, kAbsent + 1> alleles{};
    for (int a = 0; a <= kUnknown; ++a) {
      for (int b = 0; b <= kAbsent; ++b) {
        const int count = pairs_[role][a][b];
        alleles[a] += count;
        alleles[b] += count;
        if ((role & kHardyWeinberg) != 0 && std::max(a, b) < kUnknown) {
          counts.genotypes[std::min(a, b)][std::max(a, b)] += count;
        }
      }
    }
    for (int a = 0; a <= kUnknown; ++a) {
      if ((role & kIngroup) != 0) counts.genomes += alleles[a];
      if (a == kUnknown) break;
      if ((role & kIngroup) != 0) counts.ingroup[a] += alleles[a];
      ((role & kOutgroup) != 0 ? counts.outgroup : counts.file)[a] += alleles[a];
    }
  }
  return counts;
}

}  // namespace balletr
