// A plain forward Wright-Fisher population on the interval (0, 1), with a selected site at 0.5.
// [[Rcpp::plugins(cpp17)]]
#include <Rcpp.h>

#include <algorithm>
#include <map>
#include <random>
#include <vector>

namespace {

struct Genome {
  std::vector<double> mutations;
  int allele = 0;
};
using Population = std::vector<Genome>;

struct Model {
  double s, h, mutation, recombination;  // the rates are for a whole genome
  std::mt19937_64 random;

  double uniform() { return std::uniform_real_distribution<double>()(random); }

  Genome gamete(const Genome* a, const Genome* b) {
    if (uniform() < 0.5) std::swap(a, b);
    std::vector<double> cuts(std::poisson_distribution<int>(recombination)(random));
    for (double& cut : cuts) cut = uniform();
    if (cuts.empty()) return *a;
    const auto from_a = [&](double at) {
      return std::count_if(cuts.begin(), cuts.end(), [at](double cut) { return cut < at; }) % 2 ==
             0;
    };
    Genome child{{}, from_a(0.5) ? a->allele : b->allele};
    for (const Genome* parent : {a, b}) {
      for (const double at : parent->mutations) {
        if (from_a(at) == (parent == a)) child.mutations.push_back(at);
      }
    }
    return child;
  }

  // Returns the copies of the selected allele.
  int reproduce(Population& population) {
    const double fitnesses[] = {1, 1 + h * s, 1 + s};
    std::vector<double> weights;
    for (std::size_t i = 0; i < population.size(); i += 2) {
      weights.push_back(fitnesses[population[i].allele + population[i + 1].allele]);
    }
    std::discrete_distribution<int> parents(weights.begin(), weights.end());
    Population children(population.size());
    int copies = 0;
    for (Genome& child : children) {
      const int parent = parents(random);
      child = gamete(&population[2 * parent], &population[2 * parent + 1]);
      for (int k = std::poisson_distribution<int>(mutation)(random); k > 0; --k) {
        child.mutations.push_back(uniform());
      }
      copies += child.allele;
    }
    population.swap(children);
    return copies;
  }
};

}  // namespace

// The positions and counts of the mutations in a sample of n, when the allele has lasted `age`
// generations.
// [[Rcpp::export]]
Rcpp::List wright_fisher(int size, int n, double s, double h, int age, double theta, double rho,
                         int seed) {
  Model model{s, h, theta / (4 * size), rho / (4 * size), std::mt19937_64(seed)};
  Population start(2 * size), population;
  for (int generation = 0; generation < 12 * size; ++generation) model.reproduce(start);
  for (int lasted = 0; lasted < age;) {
    population = start;
    population[model.random() % population.size()].allele = 1;
    for (lasted = 0; lasted < age && model.reproduce(population) > 0;) ++lasted;
  }
  std::map<double, int> counts;
  for (int i = 0; i < n; ++i) {
    for (const double at : population[i].mutations) ++counts[at];
  }
  std::vector<double> pos, derived;
  for (const auto& [at, count] : counts) {
    pos.push_back(at);
    derived.push_back(count);
  }
  return Rcpp::List::create(Rcpp::_["pos"] = pos, Rcpp::_["derived"] = derived);
}
