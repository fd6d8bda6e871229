/* pagmo's de, sade, de1220 and cmaes on the benchmark's problems. install.sh describes the command line.
 *
 * The choices that keep the comparison fair:
 * - pagmo asks for one fitness at a time, so the stencil's is vectorised over the points, with several
 * partial sums, and the order conditions are unrolled at compile time without their structural zeros.
 * - de and sade use rand/1/bin. All start uniformly in [-1, 1], as the engine does. sade adapts F and CR
 * by the jDE rule. de cannot adapt, and gets F = 0.4 and CR = 0.9, which reach a target far sooner here than
 *   pagmo's default F = 0.8 or the paper's starting values.
 * - pagmo needs bounds. They hold the best stencil, and the usual tableaux, with room to spare.
 * - Both tolerances are 0, so only the generation count or the target ends a run. Nothing is polished.
 * - Each call of evolve copies the population. Without a target there is one call, and with a target one for
 *   every few generations, with what the algorithm has learnt kept in between.
 * - On rk6-squares the fitness is the weighted squares that --strategy shade minimises, the target is on the
 *   residual, and a population that creeps is given up, so that the caller can start another. The seconds are
 *   then processor time. */
#include <pagmo/algorithm.hpp>
#include <pagmo/algorithms/cmaes.hpp>
#include <pagmo/algorithms/de.hpp>
#include <pagmo/algorithms/de1220.hpp>
#include <pagmo/algorithms/sade.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <experimental/simd>
#include <random>
#include <stdexcept>
#include <string>
#include <utility>

namespace {

using pagmo::vector_double;
using simd = std::experimental::native_simd<double>;
using box = std::pair<vector_double, vector_double>;

constexpr unsigned RAND_1_BIN = 7, JDE = 1, GENERATIONS_PER_CHECK = 10;
constexpr double SCALE = 0.4, RATE = 0.9, STENCIL_BOUND = 2, TABLEAU_BOUND = 4;
/* cmaes's first step, as a share of the box's side: about the deviation of the starting points. */
constexpr double FIRST_STEP = 0.06;
/* A population creeps when this many generations leave this share of its fitness. cmaes arrived soonest so,
 * among stalls from 100 to 1,000 and populations from 16 to 100. */
constexpr unsigned CMAES_STALL = 300, DE_STALL = 3000;
constexpr double CREEPING = 0.7;

box cube(size_t dimensions, double bound) {
    return {vector_double(dimensions, -bound), vector_double(dimensions, bound)};
}

struct central6 {
    static constexpr int WEIGHTS = 6, POINTS = 800, LANES = simd::size(), PARTIAL_SUMS = 4;
    static_assert(POINTS % (LANES * PARTIAL_SUMS) == 0);
    static constexpr int REACH = 3, OFFSETS[WEIGHTS] = {-3, -2, -1, 1, 2, 3};
    /* Neighbouring points share their samples. Stored once, they fit in the first-level cache. */
    alignas(simd) double samples[POINTS + 2 * REACH], negated_slopes[POINTS];

    central6() {
        const long double h = 8.0L / POINTS;
        for (int n = -REACH; n < POINTS + REACH; n++) {
            const long double x = -4 + n * h, bell = 1.5L * std::exp(-x * x / 2);
            samples[n + REACH] = static_cast<double>(bell / h);
            if (n >= 0 && n < POINTS)
                negated_slopes[n] = static_cast<double>(x * bell);
        }
    }

    [[gnu::flatten]] vector_double fitness(const vector_double &w) const {
        constexpr auto unaligned = std::experimental::element_aligned;
        simd sums[PARTIAL_SUMS] = {};
        for (int first = 0; first < POINTS; first += PARTIAL_SUMS * LANES)
#pragma GCC unroll 4
            for (int k = 0; k < PARTIAL_SUMS; k++) {
                const int n = first + k * LANES;
                simd defect(negated_slopes + n, unaligned);
                for (size_t j = 0; j < WEIGHTS; j++)
                    defect += w[j] * simd(samples + REACH + n + OFFSETS[j], unaligned);
                sums[k] += abs(defect);
            }
        return {reduce((sums[0] + sums[1]) + (sums[2] + sums[3]))};
    }

    box get_bounds() const {
        return cube(WEIGHTS, STENCIL_BOUND);
    }
};

/* A value for each stage, of which the leading FIRST are known to be zero. */
template <int STAGES, int FIRST> struct stage_values {
    double at[STAGES];

    template <int OTHER> auto operator*(const stage_values<STAGES, OTHER> &other) const {
        stage_values<STAGES, std::max(FIRST, OTHER)> product{};
        for (int i = std::max(FIRST, OTHER); i < STAGES; i++)
            product.at[i] = at[i] * other.at[i];
        return product;
    }

    /* The product with the strictly lower triangle `a`. */
    auto coupled(const double *a) const {
        stage_values<STAGES, FIRST + 1> product{};
#pragma GCC unroll 8
        for (int i = FIRST + 1; i < STAGES; i++)
#pragma GCC unroll 8
            for (int j = FIRST; j < i; j++)
                product.at[i] += a[i * (i - 1) / 2 + j] * at[j];
        return product;
    }

    template <bool SQUARES> double defect(const double *b, double density) const {
        double sum = -1 / density;
        for (int i = FIRST; i < STAGES; i++)
            sum += b[i] * at[i];
        return SQUARES ? density * sum * sum : std::abs(sum);
    }
};

/* Order 4 or 5, on the vector (a21, a31, a32, ..., b1 ... bs). */
template <int STAGES, int ORDER, bool SQUARES = false> struct tableau {
    [[gnu::flatten]] vector_double fitness(const vector_double &x) const {
        const double *a = x.data(), *b = a + STAGES * (STAGES - 1) / 2;
        stage_values<STAGES, 0> one;
        std::fill_n(one.at, STAGES, 1.0);
        const auto c = one.coupled(a), c2 = c * c, c3 = c2 * c;
        const auto ac = c.coupled(a), cac = c * ac, ac2 = c2.coupled(a);
        const auto aac = ac.coupled(a);
        const auto defect = [b](const auto &g, double density) { return g.template defect<SQUARES>(b, density); };
        double sum = (defect(one, 1) + defect(c, 2) + defect(c2, 3) + defect(ac, 6)) +
                     (defect(c3, 4) + defect(cac, 8) + defect(ac2, 12) + defect(aac, 24));
        if constexpr (ORDER == 5)
            sum += (defect(c * c3, 5) + defect(c * cac, 10) + defect(c * ac2, 15)) +
                   (defect(c * aac, 30) + defect(ac * ac, 20) + defect(c3.coupled(a), 20)) +
                   (defect(cac.coupled(a), 40) + defect(ac2.coupled(a), 60) + defect(aac.coupled(a), 120));
        return {sum};
    }

    box get_bounds() const {
        return cube(STAGES * (STAGES + 1) / 2, TABLEAU_BOUND);
    }
};

pagmo::problem problem_named(const std::string &name) {
    if (name == "central6")
        return pagmo::problem(central6());
    if (name == "rk4")
        return pagmo::problem(tableau<4, 4>());
    if (name == "rk6")
        return pagmo::problem(tableau<6, 5>());
    if (name == "rk6-squares")
        return pagmo::problem(tableau<6, 5, true>());
    throw std::invalid_argument("PROBLEM is central6, rk4, rk6 or rk6-squares, not " + name);
}

pagmo::algorithm algorithm_named(const std::string &name, unsigned generations, unsigned seed) {
    if (name == "de")
        return pagmo::algorithm(pagmo::de(generations, SCALE, RATE, RAND_1_BIN, 0, 0, seed));
    if (name == "sade")
        return pagmo::algorithm(pagmo::sade(generations, RAND_1_BIN, JDE, 0, 0, true, seed));
    if (name == "de1220")
        return pagmo::algorithm(
            pagmo::de1220(generations, pagmo::de1220_statics<void>::allowed_variants, JDE, 0, 0, true, seed));
    if (name == "cmaes") /* -1 selects its own learning rates */
        return pagmo::algorithm(
            pagmo::cmaes(generations, -1, -1, -1, -1, FIRST_STEP, 0, 0, true, false, seed));
    throw std::invalid_argument("ALGORITHM is de, sade, de1220 or cmaes, not " + name);
}

template <typename Number> Number parse(const std::string &name, const std::string &text) {
    Number value{};
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (failure != std::errc() || *end || text[0] == '-' || !std::isfinite(value))
        throw std::invalid_argument(name + " cannot be " + text);
    return value;
}

void run(const std::string &algorithm, const pagmo::problem &problem, unsigned size, unsigned generations,
         unsigned seed, double target) {
    if (size < 7)
        throw std::invalid_argument("POPULATION is at least 7");
    std::mt19937_64 random(seed);
    std::uniform_real_distribution<double> uniform(-1, 1);
    pagmo::population population(problem, 0, seed);
    vector_double x(problem.get_nx());
    const unsigned stride = target > 0 ? std::min(generations, GENERATIONS_PER_CHECK) : generations;
    const pagmo::algorithm search = algorithm_named(algorithm, stride, seed);
    const bool squares = problem.is<tableau<6, 5, true>>();
    const auto residual = [&] {
        return squares ? tableau<6, 5>().fitness(population.champion_x())[0] : population.champion_f()[0];
    };

    const auto start = std::chrono::steady_clock::now();
    const std::clock_t first_tick = std::clock();
    for (unsigned i = 0; i < size; i++) {
        std::generate(x.begin(), x.end(), [&] { return uniform(random); });
        population.push_back(x);
    }
    /* With a target, the generation count is rounded up to a whole number of checks. */
    double earlier = INFINITY;
    for (size_t done = 0; done < generations && !(target > 0 && residual() <= target); done += stride) {
        if (squares && done % (algorithm == "cmaes" ? CMAES_STALL : DE_STALL) == 0) {
            if (population.champion_f()[0] > CREEPING * earlier)
                break;
            earlier = population.champion_f()[0];
        }
        population = search.evolve(population);
    }
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    const double busy_seconds = static_cast<double>(std::clock() - first_tick) / CLOCKS_PER_SEC;
    std::printf("%.9f %llu %.17g\n", squares ? busy_seconds : seconds.count(),
                population.get_problem().get_fevals(), residual());
}

} // namespace

int main(int argc, char **argv) try {
    if (argc != 7)
        throw std::invalid_argument("expected ALGORITHM PROBLEM POPULATION GENERATIONS SEED TARGET");
    run(argv[1], problem_named(argv[2]), parse<unsigned>("POPULATION", argv[3]),
        parse<unsigned>("GENERATIONS", argv[4]), parse<unsigned>("SEED", argv[5]),
        parse<double>("TARGET", argv[6]));
    return 0;
} catch (const std::exception &error) {
    std::fprintf(stderr, "pagmo: %s\n", error.what());
    return 2;
}
