#include "io/fasta.h"

#include <algorithm>

namespace balletr {
namespace {

// A whole chromosome may be on one line, which is not copied at once.
constexpr std::size_t kPiece = std::size_t{1} << 16;

// The first word, but "22" of Ensembl's "ANCESTOR_for_chromosome:GRCh37:22:1:51304566:1".
std::string_view sequence_name(const LineReader& reader, std::string_view line) {
  std::string_view name = trim(line.substr(1));
  name = name.substr(0, name.find_first_of(" \t"));
  if (name.substr(0, 13) == "ANCESTOR_for_" && std::count(name.begin(), name.end(), ':') == 5) {
    const std::size_t begin = name.find(':', name.find(':') + 1) + 1;
    const std::size_t end = name.find(':', begin);
    if (name.substr(end, 3) == ":1:") name = name.substr(begin, end - begin);
  }
  if (name.empty()) reader.fail("starts a sequence that has no name");
  return name;
}

class Record {
 public:
  Record(const LineReader& reader, Alignment::Chromosome& chromosome, Alignment* reference)
      : chromosome_(chromosome), line_(reader.number()) {
    if (chromosome.has_sequence) {
      reader.fail("starts a second sequence for chromosome " + excerpt(chromosome.name));
    }
    chromosome.has_sequence = true;
    if (reference == nullptr || !chromosome.wanted) return;
    ingroup_ = reference->find(chromosome.name);
    chromosome.wanted = ingroup_ != nullptr;
    if (ingroup_ != nullptr) ingroup_bases_ = ingroup_->builder.finish();
  }

  void add(const LineReader& reader, std::string_view letters) {
    count_bases(reader, letters);
    for (std::size_t i = 0; chromosome_.wanted && i < letters.size(); i += kPiece) {
      const std::string_view piece = letters.substr(i, kPiece);
      const std::int64_t begin = chromosome_.length + static_cast<std::int64_t>(i);
      if (ingroup_ != nullptr) {
        ingroup_bases_.spell(begin, piece.size(), row_);
      } else {
        // A gap keeps its position here, unlike one in the ingroup's row of an alignment.
        row_ = piece;
        for (char& letter : row_) letter = letter_code(letter) == kGap ? 'N' : letter;
      }
      chromosome_.builder.add(begin, row_, piece);
    }
    chromosome_.length += static_cast<std::int64_t>(letters.size());
  }

  void check_length() const {
    if (chromosome_.length == 0) throw InputError(line_, "starts a sequence that has no bases");
    if (ingroup_ == nullptr || ingroup_->length == chromosome_.length) return;
    throw InputError(line_,
                     "starts a sequence of " + std::to_string(chromosome_.length) +
                         " bases where the reference has " + std::to_string(ingroup_->length) +
                         ", so a file is truncated or the two are not in the same coordinates");
  }

 private:
  Alignment::Chromosome& chromosome_;
  std::int64_t line_;
  Alignment::Chromosome* ingroup_ = nullptr;
  AlignedTrack ingroup_bases_;
  std::string row_;
};

}  // namespace

void read_fasta(LineReader& reader, Alignment* reference, Alignment& alignment) {
  std::string_view line;
  bool more = next_content(reader, line);
  while (more) {
    if (line.front() != '>') reader.fail("has " + excerpt(line) + " in place of FASTA's '>name'");
    Record record(reader, alignment[sequence_name(reader, line)], reference);
    while ((more = next_content(reader, line)) && line.front() != '>') record.add(reader, line);
    record.check_length();
  }
}

}  // namespace balletr
