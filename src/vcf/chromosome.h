// Walks along one chromosome, merging its records with the outgroup's differences.
#pragma once

#include <array>
#include <deque>
#include <optional>

#include "vcf/record.h"
#include "vcf/reference.h"
#include "vcf/site.h"

namespace balletr {

struct VcfSummary {
  std::array<Position, kKept> dropped{};
  Position records = 0;
  Position compared = 0;  // positions where REF could be checked against the outgroup's file
  Position callable = 0;
  // Of all samples in the file, to see whether rare alleles were removed from it:
  Position polymorphisms = 0, singletons = 0;
  int most_called = 0;
  double rarest = 1;
};

// Whether the record names no variant.
bool is_reference_call(const Record& record);

class ChromosomeWalk {
 public:
  ChromosomeWalk(Reference reference, const Rules& rules, VcfSummary& summary);

  // Records must come in order of position.
  void add(const Record& record);

  void finish();

  std::deque<Site>& sites() { return sites_; }

 private:
  void add_single_base(const Record& record);
  void add_block(const Record& record);
  void exclude(Position first, Position last, Reason reason);
  void settle_before(Position pos);
  void settle(Evidence evidence, bool recorded);
  void compare_with_outgroup(Evidence& evidence, bool recorded);
  void count_callable(const Evidence& evidence, Position last);
  void note_frequency(const BaseCounts& counts);

  Reference reference_;
  const Rules& rules_;
  VcfSummary& summary_;
  std::deque<Site> sites_;
  std::optional<Evidence> pending_;
  std::size_t difference_ = 0;  // the first that has not been settled
  Position last_pos_ = 0, counted_to_ = 0;
  int genomes_ = 0;
  Position near_indel_to_ = 0, multi_base_to_ = 0, excluded_to_ = 0;
  Evidence block_;  // the last run of reference calls, as a gVCF has
  Position block_end_ = 0;
};

}  // namespace balletr
