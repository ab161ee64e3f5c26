#include "sim/graph.h"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "sim/history.h"
#include "sim/pool.h"

namespace balletr {
namespace {

using Population = std::array<Pool, 2>;  // by allele

class Graph {
 public:
  Graph(const Design& design, Random& random, Workers& workers)
      : design_(design), random_(random), workers_(workers), to_mutation_(random.exponential()) {}

  // The sample, traced from the present back to the split.
  Population trace_sample(int genomes, bool outgroup, const std::vector<Epoch>& epochs) {
    time_ = 0;
    linked_ = epochs.back().frequency > 0 || epochs.front().frequency > 0;
    Population population;
    for (int i = 0; i < genomes; ++i) {
      Lineage lineage{{{0, design_.length, outgroup ? 0 : 1, outgroup}}};
      add(std::move(lineage), population[random_.uniform() < epochs.front().frequency ? 1 : 0]);
    }
    trace(population, epochs);
    return population;
  }

  void trace_ancestors(Population ingroup, Population outgroup, const std::vector<Epoch>& epochs) {
    linked_ = epochs.front().frequency > 0;
    Population joined;
    for (Population* population : {&ingroup, &outgroup}) {
      for (int allele = 0; allele < 2; ++allele) move_all((*population)[allele], joined[allele]);
    }
    trace(joined, epochs);
  }

  // A base mutates once: of several draws at one position, a random one is kept.
  std::vector<SimulatedSite> sites() {
    for (std::size_t i = sites_.size(); i > 1; --i) {
      std::swap(sites_[i - 1], sites_[random_.below(static_cast<std::int64_t>(i))]);
    }
    std::stable_sort(sites_.begin(), sites_.end(), [](auto& a, auto& b) { return a.pos < b.pos; });
    const auto same = [](auto& a, auto& b) { return a.pos == b.pos; };
    sites_.erase(std::unique(sites_.begin(), sites_.end(), same), sites_.end());
    sites_.shrink_to_fit();
    return std::move(sites_);
  }

 private:
  void trace(Population& population, const std::vector<Epoch>& epochs) {
    // One exponential draw is used up across epochs, most of which see no event.
    double to_event = random_.exponential();
    for (const Epoch& epoch : epochs) {
      while (population[0].size() + population[1].size() > 0) {
        std::array<double, 4> rates{};
        for (int allele = 0; allele < 2; ++allele) {
          const auto k = static_cast<double>(population[allele].size());
          rates[allele] = k * (k - 1) / 2 * epoch.coalesce[allele];
          rates[2 + allele] =
              static_cast<double>(population[allele].links()) * design_.recombination;
        }
        const double total = rates[0] + rates[1] + rates[2] + rates[3];
        const double room = total * (epoch.until - time_);
        if (to_event >= room) {
          to_event -= room;
          break;
        }
        time_ += to_event / total;
        to_event = random_.exponential();
        happen(choose(rates, total), epoch, population);
      }
      time_ = epoch.until;
      if (epoch.frequency > 0 && time_ == design_.selection->age) reach_origin(population);
    }
  }

  int choose(const std::array<double, 4>& rates, double total) {
    double left = random_.uniform() * total;
    int chosen = 0;
    for (int i = 0; i < 4 && left > 0; left -= rates[i++]) {
      if (rates[i] > 0) chosen = i;
    }
    return chosen;
  }

  void happen(int event, const Epoch& epoch, Population& population) {
    if (++events_ % 65536 == 0) workers_.checkpoint();
    if (event < 2) {
      coalesce(population[event]);
    } else {
      recombine(event - 2, epoch.meet[event - 2], population);
    }
  }

  // The first copy of the new allele is the ancestor of all, and arose on the old one.
  void reach_origin(Population& population) {
    while (population[1].size() > 1) coalesce(population[1]);
    linked_ = false;
    Pool all;
    for (Pool& pool : population) move_all(pool, all);
    population[0] = std::move(all);
  }

  void move_all(Pool& from, Pool& to) {
    while (from.size() > 0) add(from.take(from.size() - 1), to);
  }

  // While the selected allele exists, recombination between it and a lineage's bases matters too.
  std::int64_t first_base(const Lineage& lineage) const {
    const std::int64_t first = lineage.segments.front().left;
    return linked_ ? std::min(first, design_.selection->site) : first;
  }

  void add(Lineage lineage, Pool& pool) {
    if (lineage.segments.empty()) return recycle(lineage);
    std::int64_t last = lineage.segments.back().right - 1;
    if (linked_) last = std::max(last, design_.selection->site);
    lineage.links = last - first_base(lineage);
    pool.add(std::move(lineage));
  }

  void recombine(int allele, double meet, Population& population) {
    Pool& pool = population[allele];
    std::int64_t link = random_.below(pool.links());
    Lineage left = pool.take(pool.find(link));
    const std::int64_t cut = first_base(left) + link + 1;
    // The side away from the selected site comes from the parent's other chromosome.
    Pool& other = population[linked_ && random_.uniform() < meet ? 1 - allele : allele];
    auto& segments = left.segments;
    if (cut <= segments.front().left || cut >= segments.back().right)
      return add(std::move(left), other);

    Lineage right = new_lineage(left.since);
    auto from =
        std::find_if(segments.begin(), segments.end(), [cut](auto& s) { return s.right > cut; });
    right.segments.assign(from, segments.end());
    if (from->left < cut) (from++)->right = right.segments.front().left = cut;
    segments.erase(from, segments.end());
    const bool site_is_left = !linked_ || design_.selection->site < cut;
    add(std::move(left), site_is_left ? pool : other);
    add(std::move(right), site_is_left ? other : pool);
  }

  void coalesce(Pool& pool) {
    Lineage a = pool.take(random_.below(static_cast<std::int64_t>(pool.size())));
    Lineage b = pool.take(random_.below(static_cast<std::int64_t>(pool.size())));
    mutate(a);
    mutate(b);
    Lineage parent = new_lineage(time_);
    auto x = a.segments.begin(), y = b.segments.begin();
    auto x_end = a.segments.end(), y_end = b.segments.end();
    while (x != x_end && y != y_end) {
      if (y->left < x->left) {
        std::swap(x, y);
        std::swap(x_end, y_end);
      }
      Segment piece = *x;
      if (x->left < y->left) {
        piece.right = std::min(x->right, y->left);
      } else {
        piece = {x->left, std::min(x->right, y->right), x->ingroup + y->ingroup,
                 x->outgroup || y->outgroup};
        if ((y->left = piece.right) == y->right) ++y;
      }
      if ((x->left = piece.right) == x->right) ++x;
      append(piece, parent);
    }
    for (; x != x_end; ++x) append(*x, parent);
    for (; y != y_end; ++y) append(*y, parent);
    recycle(a);
    recycle(b);
    add(std::move(parent), pool);
  }

  // Bases that are ancestral to every genome have found their common ancestor, and are let go.
  void append(const Segment& piece, Lineage& lineage) const {
    if (piece.ingroup == design_.n && piece.outgroup) return;
    auto& segments = lineage.segments;
    if (!segments.empty() && segments.back().right == piece.left &&
        segments.back().ingroup == piece.ingroup && segments.back().outgroup == piece.outgroup) {
      segments.back().right = piece.right;
    } else {
      segments.push_back(piece);
    }
  }

  // Mutations are one Poisson process along all branches laid end to end. One that the outgroup
  // carries makes the other genomes look derived.
  void mutate(const Lineage& lineage) {
    const double rate = (time_ - lineage.since) * design_.mutation;
    for (const Segment& segment : lineage.segments) {
      const std::int64_t bases = segment.right - segment.left;
      for (to_mutation_ -= rate * static_cast<double>(bases); to_mutation_ < 0;
           to_mutation_ += random_.exponential()) {
        sites_.push_back({segment.left + random_.below(bases) + 1,
                          segment.outgroup ? design_.n - segment.ingroup : segment.ingroup});
      }
    }
  }

  Lineage new_lineage(double since) {
    Lineage lineage{{}, since};
    if (!spare_.empty()) {
      lineage.segments = std::move(spare_.back());
      spare_.pop_back();
    }
    return lineage;
  }

  void recycle(Lineage& lineage) {
    lineage.segments.clear();
    spare_.push_back(std::move(lineage.segments));
  }

  const Design& design_;
  Random& random_;
  Workers& workers_;
  double time_ = 0;
  double to_mutation_;
  bool linked_ = false;  // whether lineages have an allele at the selected site
  std::uint64_t events_ = 0;
  std::vector<SimulatedSite> sites_;
  std::vector<std::vector<Segment>> spare_;
};

}  // namespace

std::vector<SimulatedSite> simulate_replicate(const Design& design, Random& random,
                                              Workers& workers) {
  const History history = draw_history(design, random, workers);
  Graph graph(design, random, workers);
  Population ingroup = graph.trace_sample(design.n, false, history.ingroup);
  Population outgroup = graph.trace_sample(1, true, history.outgroup);
  graph.trace_ancestors(std::move(ingroup), std::move(outgroup), history.ancestor);
  return graph.sites();
}

}  // namespace balletr
