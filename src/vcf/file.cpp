#include "vcf/file.h"

#ifndef BALLETR_HTSLIB

namespace balletr {

bool has_htslib() { return false; }

std::unique_ptr<VcfFile> open_vcf(const std::string&, bool) { return nullptr; }

}  // namespace balletr

#else

#include <htslib/hfile.h>
#include <htslib/hts.h>
#include <htslib/tbx.h>
#include <htslib/vcf.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "vcf/text_record.h"

namespace balletr {
namespace {

template <auto Release>
struct Releaser {
  template <class T>
  void operator()(T* pointer) const {
    Release(pointer);
  }
};

template <class T, auto Release>
using Owned = std::unique_ptr<T, Releaser<Release> >;

void release_memory(void* pointer) { std::free(pointer); }

[[noreturn]] void fail_damaged() { throw std::runtime_error("is truncated or corrupt"); }

// Takes over the array, but not its strings, as htslib asks.
std::vector<std::string> to_names(const char** names, int count) {
  const Owned<const char*, release_memory> owned(names);
  return {names, names + count};
}

class HtsFile : public VcfFile {
 public:
  HtsFile(Owned<htsFile, hts_close> file, std::string path)
      : file_(std::move(file)), path_(std::move(path)) {}

  const std::vector<std::string>& samples() const override { return samples_; }

 protected:
  void start_query(hts_itr_t* query) {
    if (query == nullptr) throw std::runtime_error("has an index that cannot be searched");
    query_.reset(query);
  }

  Owned<htsFile, hts_close> file_;
  std::string path_;
  std::vector<std::string> samples_;
  Owned<hts_itr_t, hts_itr_destroy> query_;
};

class TextFile : public HtsFile {
 public:
  TextFile(Owned<htsFile, hts_close> file, std::string path)
      : HtsFile(std::move(file), std::move(path)) {
    std::string_view header;
    while (next_line(header) && header.substr(0, 6) != "#CHROM" && header[0] == '#') continue;
    if (header.substr(0, 7) != "#CHROM\t") {
      throw std::runtime_error(
          "is not VCF or BCF: it has no #CHROM line with tabs between columns");
    }
    for (int column = 0; !header.empty(); ++column) {
      const std::string_view name = cut(header, '\t');
      if (column >= 9) samples_.emplace_back(name);
    }
  }

  std::vector<std::string> load_index() override {
    if (hts_get_format(file_.get())->compression != bgzf) return {};
    index_.reset(tbx_index_load3(path_.c_str(), nullptr, HTS_IDX_SILENT_FAIL));
    if (!index_) return {};
    int count = 0;
    const char** names = tbx_seqnames(index_.get(), &count);
    return to_names(names, count);
  }

  void seek(const std::string& chrom, Position first, Position last) override {
    start_query(
        tbx_itr_queryi(index_.get(), tbx_name2id(index_.get(), chrom.c_str()), first - 1, last));
  }

  bool next(const std::string& tag, Tally& tally, Record& record) override {
    for (std::string_view text; next_line(text);) {
      // Files joined end to end repeat their header, perhaps with other samples.
      record.chrom = {};
      if (text.substr(0, 6) == "#CHROM") throw RecordError("is a second header");
      if (text[0] == '#') continue;
      parse_record(text, tag, tally, record);
      return true;
    }
    return false;
  }

  Position line() const override { return query_ ? 0 : line_; }

 private:
  // The next line that is not blank.
  bool next_line(std::string_view& text) {
    for (;;) {
      const int status = query_
                             ? tbx_itr_next(file_.get(), index_.get(), query_.get(), buffer_.get())
                             : hts_getline(file_.get(), '\n', buffer_.get());
      if (status < -1) fail_damaged();
      if (status < 0) return false;
      ++line_;
      text = {buffer_->s, buffer_->l};
      text = text.substr(0, text.find_last_not_of(" \t\r") + 1);
      if (!text.empty()) return true;
    }
  }

  kstring_t storage_{0, 0, nullptr};
  Owned<kstring_t, ks_free> buffer_{&storage_};
  Owned<tbx_t, tbx_destroy> index_;
  Position line_ = 0;
};

class BinaryFile : public HtsFile {
 public:
  BinaryFile(Owned<htsFile, hts_close> file, std::string path)
      : HtsFile(std::move(file), std::move(path)), header_(bcf_hdr_read(file_.get())) {
    if (!header_ || !record_) fail_damaged();
    samples_.assign(header_->samples, header_->samples + bcf_hdr_nsamples(header_));
  }

  std::vector<std::string> load_index() override {
    index_.reset(hts_idx_load3(path_.c_str(), nullptr, HTS_FMT_CSI, HTS_IDX_SILENT_FAIL));
    if (!index_) return {};
    int count = 0;
    const char** names = bcf_index_seqnames(index_.get(), header_.get(), &count);
    return to_names(names, count);
  }

  void seek(const std::string& chrom, Position first, Position last) override {
    start_query(bcf_itr_queryi(index_.get(), bcf_hdr_name2id(header_.get(), chrom.c_str()),
                               first - 1, last));
  }

  bool next(const std::string& tag, Tally& tally, Record& record) override {
    bcf1_t* const raw = record_.get();
    const int status = query_ ? bcf_itr_next(file_.get(), query_.get(), raw)
                              : bcf_read(file_.get(), header_.get(), raw);
    if (status == -1 && raw->errcode == 0) return false;
    if (status < 0 || raw->rid < 0 || raw->rid >= header_->n[BCF_DT_CTG] || raw->n_allele == 0 ||
        raw->n_sample != samples_.size() || bcf_unpack(raw, BCF_UN_ALL) < 0) {
      fail_damaged();
    }
    record.chrom = bcf_hdr_id2name(header_.get(), raw->rid);
    record.pos = raw->pos + 1;
    record.end = raw->pos + std::max<Position>(raw->rlen, 1);
    record.alleles.assign(raw->d.allele, raw->d.allele + raw->n_allele);
    record.passes = raw->d.n_flt == 0 || (raw->d.n_flt == 1 && raw->d.flt[0] == 0);
    const bcf_info_t* info = tag.empty() ? nullptr : bcf_get_info(header_.get(), raw, tag.c_str());
    record.ancestral = {};
    if (info != nullptr && info->type == BCF_BT_CHAR) {
      record.ancestral = {reinterpret_cast<const char*>(info->vptr), info->vptr_len};
      record.ancestral = cut(record.ancestral, '\0');
    }
    tally.start(record.alleles);
    count_genotypes(tally);
    record.counts = tally.finish();
    return true;
  }

  Position line() const override { return 0; }

 private:
  void count_genotypes(Tally& tally) {
    const bcf_fmt_t* field = bcf_get_fmt(header_.get(), record_.get(), "GT");
    if (field == nullptr) throw RecordError("has no GT field, so it holds no genotypes");
    if (field->type == BCF_BT_INT8) {
      count(reinterpret_cast<const std::int8_t*>(field->p), field->n, bcf_int8_vector_end, tally);
      return;
    }
    std::int32_t* values = nullptr;
    int room = 0;
    const int size = bcf_get_genotypes(header_.get(), record_.get(), &values, &room);
    const Owned<std::int32_t, release_memory> owned(values);
    if (size <= 0) fail_damaged();
    count(values, field->n, bcf_int32_vector_end, tally);
  }

  // A value is twice the allele plus two, plus one if phased. Short genotypes are padded.
  template <class Value>
  void count(const Value* values, int ploidy, int padding, Tally& tally) {
    for (std::size_t sample = 0, size = samples_.size(); sample < size;
         ++sample, values += ploidy) {
      if (ploidy == 2 && values[0] >= 0 && values[1] >= 0) {
        tally.add_diploid(sample, bcf_gt_allele(values[0]), bcf_gt_allele(values[1]));
        continue;
      }
      alleles_.clear();
      for (int i = 0; i < ploidy && values[i] != padding; ++i) {
        alleles_.push_back(values[i] < 0 ? -1 : bcf_gt_allele(values[i]));
      }
      tally.add(sample, alleles_);
    }
  }

  Owned<bcf_hdr_t, bcf_hdr_destroy> header_;
  Owned<bcf1_t, bcf_destroy> record_{bcf_init()};
  Owned<hts_idx_t, hts_idx_destroy> index_;
  std::vector<int> alleles_;
};

}  // namespace

bool has_htslib() { return true; }

std::unique_ptr<VcfFile> open_vcf(const std::string& path, bool is_text) {
  hts_set_log_level(HTS_LOG_OFF);  // Its failures become errors here, not lines on standard error.
  // The format is settled before hts_hopen(), which would follow the addresses in an htsget ticket.
  Owned<hFILE, hclose_abruptly> stream(hopen(path.c_str(), "r"));
  htsFormat format;
  if (!stream || hts_detect_format(stream.get(), &format) < 0) {
    throw std::runtime_error("cannot be opened");
  }
  const bool readable = format.compression == no_compression || format.compression == gzip ||
                        format.compression == bgzf;
  const bool known = format.format == vcf || format.format == bcf ||
                     (is_text && (format.format == text_format || format.format == bed));
  if (!readable || !known) return nullptr;

  Owned<htsFile, hts_close> file(hts_hopen(stream.get(), path.c_str(), "r"));
  if (!file) fail_damaged();
  static_cast<void>(stream.release());  // NOLINT(bugprone-unused-return-value): `file` owns it now
  if (format.compression == bgzf && hts_check_EOF(file.get()) == 0) {
    throw std::runtime_error("is truncated: it lacks the block that ends a bgzip file");
  }
  if (format.format == bcf) return std::make_unique<BinaryFile>(std::move(file), path);
  return std::make_unique<TextFile>(std::move(file), path);
}

}  // namespace balletr

#endif
