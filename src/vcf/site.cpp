#include "vcf/site.h"

#include <algorithm>
#include <numeric>

#include "vcf/hardy_weinberg.h"
#include "vcf/text_record.h"

namespace balletr {
namespace {

int total(const BaseCounts& counts) { return std::accumulate(counts.begin(), counts.end(), 0); }

int present(const BaseCounts& counts) {
  return static_cast<int>(4 - std::count(counts.begin(), counts.end(), 0));
}

// The commonest base but `except`.
int commonest(const BaseCounts& counts, int except = kUnknown) {
  int best = except == 0 ? 1 : 0;
  for (int base = 1; base < 4; ++base) {
    if (base != except && counts[base] > counts[best]) best = base;
  }
  return best;
}

// With more than two alleles, the test is of the two commonest.
double test_hardy_weinberg(const std::array<BaseCounts, 4>& genotypes) {
  BaseCounts alleles{};
  for (int a = 0; a < 4; ++a) {
    for (int b = a; b < 4; ++b) {
      alleles[a] += genotypes[a][b];
      alleles[b] += genotypes[a][b];
    }
  }
  const int a = commonest(alleles);
  const int b = commonest(alleles, a);
  return excess_heterozygotes(genotypes[a][a], genotypes[std::min(a, b)][std::max(a, b)],
                              genotypes[b][b]);
}

bool is_dropped_transition(const Site& site, Transitions rule) {
  const bool transition = (site.ancestral ^ site.derived) == 2;
  const bool from_strong = site.ancestral == base_code('C') || site.ancestral == base_code('G');
  return transition &&
         (rule == Transitions::kDropAll || (rule == Transitions::kDropStrongToWeak && from_strong));
}

}  // namespace

Evidence evidence_of(const Record& record, const Rules& rules) {
  const Counts& counts = record.counts;
  Evidence evidence{record.pos, base_code(record.alleles[0][0]), counts.ingroup};
  for (std::size_t i = 1; i < record.alleles.size(); ++i) {
    if (!record.alleles[i].empty()) evidence.alternatives |= 1U << base_code(record.alleles[i][0]);
  }
  evidence.alternatives &= 0xF;
  if (rules.hardy_weinberg > 0) evidence.hardy_weinberg = test_hardy_weinberg(counts.genotypes);
  if (rules.polariser == Polariser::kTag) {
    std::string_view value = record.ancestral;
    value = cut(value, '|');
    if (value.size() == 1) evidence.ancestral = base_code(value[0]);
  } else if (rules.polariser == Polariser::kSamples && present(counts.outgroup) > 0) {
    evidence.ancestral = commonest(counts.outgroup);
    if (present(counts.outgroup) > 1) evidence.fault = kOutgroupDisagrees;
  }
  if (rules.pass_only && !record.passes) evidence.fault = kFailsFilter;
  return evidence;
}

void merge(const Evidence& other, Evidence& evidence) {
  const auto note = [&](Reason reason) { evidence.fault = std::min(evidence.fault, reason); };
  note(other.fault);
  if ((other.alternatives & evidence.alternatives) != 0) note(kRepeated);
  evidence.alternatives |= other.alternatives;
  evidence.hardy_weinberg = std::min(evidence.hardy_weinberg, other.hardy_weinberg);
  const int ref = evidence.ref;
  if (other.ref != ref || ref == kUnknown) return note(kMismatch);

  // A split record shows the carriers of the other records' alleles as REF, or as missing.
  if (evidence.ancestral == kUnknown ||
      (evidence.ancestral == ref && other.ancestral != kUnknown)) {
    evidence.ancestral = other.ancestral;
  } else if (other.ancestral != ref && other.ancestral != kUnknown &&
             other.ancestral != evidence.ancestral) {
    note(kOutgroupDisagrees);
  }
  const int ours = total(evidence.ingroup);
  const int theirs = total(other.ingroup);
  const bool both_vary = ours > evidence.ingroup[ref] && theirs > other.ingroup[ref];
  const int fewest_ref = std::min(evidence.ingroup[ref], other.ingroup[ref]);
  for (int base = 0; base < 4; ++base) evidence.ingroup[base] += other.ingroup[base];
  evidence.ingroup[ref] = 0;
  const int left = std::max(ours, theirs) - total(evidence.ingroup);
  if (both_vary && fewest_ref > 0 && (ours != theirs || left < 0)) note(kManyAlleles);
  evidence.ingroup[ref] = std::max(left, 0);
}

Reason judge(const Evidence& evidence, const Rules& rules, Site& site) {
  const BaseCounts& counts = evidence.ingroup;
  const int n = total(counts);
  const bool polarised = rules.polariser != Polariser::kNone;
  if (evidence.fault < kTooFew) return evidence.fault;
  if (polarised && evidence.ancestral == kUnknown) return kUnaligned;
  if (n < rules.min_n) return kTooFew;

  const int ancestral = polarised ? evidence.ancestral : commonest(counts);
  const int derived = commonest(counts, ancestral);
  // An outgroup base that a variable record does not name is a third allele, whichever of the
  // record's alleles this sample happens to have.
  const bool unnamed = evidence.alternatives != 0 && ancestral != evidence.ref &&
                       (evidence.alternatives & (1U << ancestral)) == 0;
  if (evidence.fault == kManyAlleles || unnamed || counts[ancestral] + counts[derived] < n) {
    return kManyAlleles;
  }
  if (counts[derived] == 0 || (counts[derived] == n && !rules.substitutions)) return kInvariant;
  if (evidence.hardy_weinberg < rules.hardy_weinberg) return kHeterozygous;
  site = {evidence.pos, static_cast<std::uint16_t>(counts[derived]), static_cast<std::uint16_t>(n),
          static_cast<std::uint8_t>(ancestral), static_cast<std::uint8_t>(derived)};
  return is_dropped_transition(site, rules.transitions) ? kTransition : kKept;
}

}  // namespace balletr
