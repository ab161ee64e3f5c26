#include <map>
#include <memory>
#include <tuple>
#include <utility>

#include "bind.h"
#include "vcf/chromosome.h"
#include "vcf/file.h"
#include "vcf/hardy_weinberg.h"

namespace {

using balletr::borrow;
using balletr::Position;
using balletr::Record;
using Rcpp::_;

// One file's records. A fault goes to the R function `refuse`, which words it and does not return.
class Records {
 public:
  explicit Records(const Rcpp::List& input) : refuse_(input["refuse"]) {
    guard([&] { file_ = balletr::open_vcf(input["path"], input["is_text"]); });
  }

  balletr::VcfFile* file() { return file_.get(); }

  // Calls use(record) until it returns false or the records end.
  template <class Use>
  void each(const std::string& tag, balletr::Tally& tally, const Use& use) {
    guard([&] {
      while (file_->next(tag, tally, record_)) {
        if (!use(record_)) break;
      }
    });
  }

  template <class Work>
  void guard(const Work& work) {
    try {
      work();
    } catch (const balletr::RecordError& error) {
      refuse_(error.what(), static_cast<double>(file_->line()), std::string(record_.chrom),
              static_cast<double>(record_.pos));
    } catch (const std::runtime_error& error) {
      refuse_(error.what());
    }
  }

 private:
  Rcpp::Function refuse_;
  std::unique_ptr<balletr::VcfFile> file_;
  Record record_;
};

balletr::Ranges as_ranges(SEXP ranges) {
  if (Rf_isNull(ranges)) return {};
  const Rcpp::List list(ranges);
  const double* start = borrow<REALSXP>(list, "start");
  if (!list.containsElementNamed("start")) return {};
  return {start, borrow<REALSXP>(list, "end"), static_cast<std::size_t>(Rf_xlength(list["start"]))};
}

// `known` is a result of the function that chromosome_facts() makes.
balletr::Reference as_reference(const Rcpp::List& known) {
  balletr::Reference reference{as_ranges(known["region"]),
                               as_ranges(known["mask"]),
                               as_ranges(known["usable"]),
                               !Rf_isNull(known["track"]),
                               {}};
  if (reference.has_outgroup) {
    const Rcpp::List track = known["track"];
    const double* pos = borrow<REALSXP>(track, "pos");
    const auto differences =
        pos == nullptr ? 0 : static_cast<std::size_t>(Rf_xlength(track["pos"]));
    reference.outgroup = {as_ranges(track),
                          borrow<RAWSXP>(track, "bases"),
                          differences,
                          pos,
                          borrow<RAWSXP>(track, "ingroup"),
                          borrow<RAWSXP>(track, "outgroup")};
  }
  return reference;
}

balletr::Rules as_rules(const Rcpp::List& rules) {
  return {static_cast<balletr::Polariser>(Rcpp::as<int>(rules["polariser"])),
          rules["substitutions"],
          rules["knows_reference"],
          rules["all_sites"],
          rules["pass_only"],
          rules["min_n"],
          rules["indel_distance"],
          rules["hwe"],
          static_cast<balletr::Transitions>(Rcpp::as<int>(rules["transitions"]))};
}

// The walks of all chromosomes, in the order in which they were met.
class Genome {
 public:
  Genome(const Rcpp::List& rules, const Rcpp::Function& facts)
      : rules_(as_rules(rules)), facts_(facts) {}

  void add(const Record& record) {
    if (current_ == nullptr || record.chrom != current_->name) current_ = find(record.chrom);
    current_->walk.add(record);
  }

  Rcpp::List finish(bool with_bases) {
    std::vector<std::string> names;
    std::vector<double> sizes;
    R_xlen_t rows = 0;
    for (Chromosome& chromosome : chromosomes_) {
      chromosome.walk.finish();
      names.push_back(chromosome.name);
      sizes.push_back(static_cast<double>(chromosome.walk.sites().size()));
      rows += static_cast<R_xlen_t>(chromosome.walk.sites().size());
    }
    Rcpp::NumericVector pos(Rcpp::no_init(rows));
    Rcpp::IntegerVector count(Rcpp::no_init(rows)), n(Rcpp::no_init(rows));
    Rcpp::IntegerVector ancestral(with_bases ? rows : 0), derived(with_bases ? rows : 0);
    R_xlen_t row = 0;
    for (Chromosome& chromosome : chromosomes_) {
      for (auto& sites = chromosome.walk.sites(); !sites.empty(); sites.pop_front(), ++row) {
        const balletr::Site& site = sites.front();
        pos[row] = static_cast<double>(site.pos);
        count[row] = site.count;
        n[row] = site.n;
        if (!with_bases) continue;
        ancestral[row] = site.ancestral + 1;
        derived[row] = site.derived + 1;
      }
    }
    const auto& s = summary_;
    const auto real = [](Position value) { return static_cast<double>(value); };
    return Rcpp::List::create(
        _["chroms"] = names, _["sizes"] = sizes, _["pos"] = pos, _["count"] = count, _["n"] = n,
        _["ancestral"] = ancestral, _["derived"] = derived,
        _["dropped"] = std::vector<double>(s.dropped.begin(), s.dropped.end()),
        _["records"] = real(s.records), _["compared"] = real(s.compared),
        _["callable"] = real(s.callable), _["polymorphisms"] = real(s.polymorphisms),
        _["singletons"] = real(s.singletons), _["most_called"] = s.most_called,
        _["rarest"] = s.rarest);
  }

 private:
  struct Chromosome {
    std::string name;
    Rcpp::List facts;  // keeps alive what the walk borrows
    balletr::ChromosomeWalk walk;
  };

  Chromosome* find(std::string_view name) {
    Chromosome*& found = by_name_[std::string(name)];
    if (found == nullptr) {
      const Rcpp::List facts = facts_(std::string(name));
      chromosomes_.push_back({std::string(name), facts, {as_reference(facts), rules_, summary_}});
      found = &chromosomes_.back();
    }
    return found;
  }

  balletr::Rules rules_;
  Rcpp::Function facts_;
  balletr::VcfSummary summary_;
  std::deque<Chromosome> chromosomes_;
  std::map<std::string, Chromosome*> by_name_;
  Chromosome* current_ = nullptr;
};

}  // namespace

// [[Rcpp::export(rng = false)]]
bool cpp_has_htslib() { return balletr::has_htslib(); }

// The samples, the chromosomes of the index and a summary of the first records. NULL if htslib
// cannot read the file.
// [[Rcpp::export(rng = false)]]
SEXP cpp_peek_vcf(const Rcpp::List& input, bool use_index) {
  Records records(input);
  if (records.file() == nullptr) return R_NilValue;
  const std::vector<std::string>& samples = records.file()->samples();
  int seen = 0, invariant = 0, adjacent = 0;
  std::string chrom;
  Position first = 0, end = -1;
  balletr::Tally tally(std::vector<std::uint8_t>(samples.size(), 0));
  if (!samples.empty()) {
    records.each("", tally, [&](const Record& record) {
      if (seen == 0) std::tie(chrom, first) = std::pair(record.chrom, record.pos);
      if (balletr::is_reference_call(record)) ++invariant;
      if (record.pos == std::exchange(end, record.end) + 1) ++adjacent;
      return ++seen < 200;
    });
  }
  // Variants of other samples can leave many invariant records too, but not side by side.
  const bool all_sites = 4 * invariant >= seen && 2 * adjacent >= seen;
  return Rcpp::List::create(
      _["samples"] = samples, _["chrom"] = chrom, _["first"] = static_cast<double>(first),
      _["seen"] = seen, _["all_sites"] = all_sites,
      _["indexed"] = use_index ? records.file()->load_index() : std::vector<std::string>());
}

// Each input has its samples' `roles`, and `queries` if it is to be read through its index.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_read_vcf(const Rcpp::List& inputs, const Rcpp::List& rules,
                        const Rcpp::Function& facts, const Rcpp::Function& report) {
  const std::string tag = rules["tag"];
  Genome genome(rules, facts);
  double records_read = 0;
  std::size_t work = 0;
  for (const Rcpp::List input : inputs) {
    Records records(input);
    balletr::Tally tally(Rcpp::as<std::vector<std::uint8_t>>(input["roles"]));
    if (records.file() == nullptr || records.file()->samples().size() != tally.samples()) {
      Rcpp::stop("A VCF file changed while it was being read.");
    }
    const auto read_after = [&](double seen) {
      records.each(tag, tally, [&](const Record& record) {
        if (static_cast<double>(record.pos) > seen) genome.add(record);
        ++records_read;
        work += tally.samples() + 100;
        if (work > 20000000) {
          work = 0;
          Rcpp::checkUserInterrupt();
          report(records_read);
        }
        return true;
      });
    };
    if (!input.containsElementNamed("queries")) {
      read_after(-1);
      continue;
    }
    const Rcpp::List queries = input["queries"];
    const std::vector<std::string> chrom = queries["chrom"];
    const Rcpp::NumericVector start = queries["start"], end = queries["end"];
    records.file()->load_index();
    for (R_xlen_t i = 0; i < start.size(); ++i) {
      records.guard([&] {
        records.file()->seek(chrom[i], static_cast<Position>(start[i]),
                             static_cast<Position>(end[i]));
      });
      // A long record that reaches into this range from the last was read there.
      read_after(i > 0 && chrom[i] == chrom[i - 1] ? end[i - 1] : -1);
    }
  }
  return genome.finish(rules["bases"]);
}

// [[Rcpp::export(rng = false)]]
double cpp_excess_heterozygotes(int homozygotes1, int heterozygotes, int homozygotes2) {
  return balletr::excess_heterozygotes(homozygotes1, heterozygotes, homozygotes2);
}
