// A VCF or BCF file, read through htslib.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "vcf/record.h"
#include "vcf/tally.h"

namespace balletr {

bool has_htslib();

class VcfFile {
 public:
  virtual ~VcfFile() = default;

  virtual const std::vector<std::string>& samples() const = 0;

  // The chromosomes of the index beside the file; none if there is no index.
  virtual std::vector<std::string> load_index() = 0;

  // Limits next() to the records that overlap a range. Needs the index.
  virtual void seek(const std::string& chrom, Position first, Position last) = 0;

  // The record's text is valid until the next call. `tag` is the INFO key of the ancestral allele.
  virtual bool next(const std::string& tag, Tally& tally, Record& record) = 0;

  // The line last read, or 0 where lines are not known.
  virtual Position line() const = 0;
};

// Null if htslib does not take the file for VCF or BCF. A fault of the whole file is a
// std::runtime_error whose text continues the sentence "File 'name' ...".
std::unique_ptr<VcfFile> open_vcf(const std::string& path, bool is_text);

}  // namespace balletr
