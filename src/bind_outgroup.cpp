#include "bind_text.h"
#include "io/axt.h"
#include "io/fasta.h"
#include "io/maf.h"

namespace {

// What is kept from one file to the next.
struct OutgroupReading {
  balletr::Alignment alignment, reference;
  balletr::MafSpecies species;
};

Rcpp::List to_list(const balletr::AlignedTrack& track) {
  const auto runs = static_cast<R_xlen_t>(track.runs.size());
  Rcpp::NumericVector start = Rcpp::no_init(runs), end = Rcpp::no_init(runs);
  for (R_xlen_t i = 0; i < runs; ++i) {
    start[i] = static_cast<double>(track.runs[i].begin + 1);
    end[i] = static_cast<double>(track.runs[i].end);
  }
  Rcpp::RawVector bases = Rcpp::no_init((track.bases.size() + 3) / 4);
  track.bases.write_bytes(bases.begin());
  const auto count = static_cast<R_xlen_t>(track.differences.size());
  Rcpp::NumericVector pos = Rcpp::no_init(count);
  Rcpp::RawVector ingroup = Rcpp::no_init(count), outgroup = Rcpp::no_init(count);
  for (R_xlen_t i = 0; i < count; ++i) {
    pos[i] = static_cast<double>(track.differences[i].position) + 1;
    ingroup[i] = track.differences[i].ingroup;
    outgroup[i] = track.differences[i].outgroup;
  }
  return Rcpp::List::create(Rcpp::Named("start") = start, Rcpp::Named("end") = end,
                            Rcpp::Named("bases") = bases, Rcpp::Named("pos") = pos,
                            Rcpp::Named("ingroup") = ingroup, Rcpp::Named("outgroup") = outgroup);
}

std::vector<std::string> names_of(balletr::Alignment& alignment) {
  std::vector<std::string> names;
  for (const auto& chromosome : alignment.chromosomes()) names.push_back(chromosome.name);
  return names;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP cpp_outgroup_start(const std::vector<std::string>& chrom, const std::string& ingroup,
                        const std::string& outgroup) {
  return Rcpp::XPtr<OutgroupReading>(new OutgroupReading{
      balletr::Alignment(chrom), balletr::Alignment(chrom), {ingroup, outgroup, {}, {}}});
}

// `format` is "reference" for the ingroup's FASTA, which must come first.
// [[Rcpp::export(rng = false)]]
void cpp_outgroup_read(SEXP reading, const Rcpp::Function& source, const std::string& format) {
  OutgroupReading& state = *Rcpp::XPtr<OutgroupReading>(reading);
  balletr::LineReader reader(balletr::make_byte_source(source));
  if (format == "axt") {
    balletr::read_axt(reader, state.alignment);
  } else if (format == "maf") {
    balletr::read_maf(reader, state.species, state.alignment);
  } else if (format == "reference") {
    balletr::read_fasta(reader, nullptr, state.reference);
  } else {
    const bool compare = !state.reference.chromosomes().empty();
    balletr::read_fasta(reader, compare ? &state.reference : nullptr, state.alignment);
  }
}

// The names met so far.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_outgroup_names(SEXP reading) {
  OutgroupReading& state = *Rcpp::XPtr<OutgroupReading>(reading);
  return Rcpp::List::create(Rcpp::Named("chrom") = names_of(state.alignment),
                            Rcpp::Named("reference") = names_of(state.reference),
                            Rcpp::Named("ingroups") = state.species.ingroups,
                            Rcpp::Named("others") = state.species.others);
}

// A track for each chromosome met, NULL if it is not wanted. Each is freed as R gets its copy.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_outgroup_finish(SEXP reading) {
  OutgroupReading& state = *Rcpp::XPtr<OutgroupReading>(reading);
  state.reference = balletr::Alignment();
  auto& chromosomes = state.alignment.chromosomes();
  Rcpp::List tracks(chromosomes.size());
  double covered_twice = 0;
  for (R_xlen_t i = 0; i < tracks.size(); ++i) {
    Rcpp::checkUserInterrupt();
    if (!chromosomes[i].wanted) continue;
    const balletr::AlignedTrack track = chromosomes[i].builder.finish();
    covered_twice += static_cast<double>(track.covered_twice);
    tracks[i] = to_list(track);
  }
  return Rcpp::List::create(Rcpp::Named("tracks") = tracks,
                            Rcpp::Named("covered_twice") = covered_twice);
}

// R's collector does not see this memory, so it would be slow to free it after an error.
// [[Rcpp::export(rng = false)]]
void cpp_outgroup_free(SEXP reading) { Rcpp::XPtr<OutgroupReading>(reading).release(); }
