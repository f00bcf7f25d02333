/* Times the table's kernels, and one whole round of pricing. Each figure is the best of many tries.
 *
 * The limit is measured, not looked up: a loop with a kernel's three loads and two stores for each
 * vector and no arithmetic, and the same with all loads aligned. The clock is estimated from a
 * chain of dependent operations of one cycle each.
 */
#include "knapsack/kernel.h"
#include "knapsack/knapsack.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

enum { PASSES = 64, HEAVIEST = 256, MOST_CELLS = 1 << 16, TRIES = 200 };

static _Alignas(KERNEL_ALIGNMENT) uint64_t rows[2 * (HEAVIEST + MOST_CELLS)];

static double nanoseconds(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return 1e9 * (double)time.tv_sec + (double)time.tv_nsec;
}

static double least(double a, double b) { return a < b ? a : b; }

static int64_t draw(uint64_t *seed, int64_t low, int64_t high) {
    *seed = *seed * UINT64_C(6364136223846793005) + 1;
    return low + (int64_t)(*seed >> 33U) % (high - low + 1);
}

static double cycles_per_nanosecond(void) {
    enum { LINKS = 100000 };
    double fastest = 1e18;
    for (int try = 0; try < TRIES; try++) {
        uint64_t chain = 1;
        double started = nanoseconds();
        for (uint64_t link = 0; link < LINKS; link++) {
            chain = (chain + link) ^ link;
            __asm__ volatile("" : "+r"(chain));
        }
        fastest = least(fastest, nanoseconds() - started);
    }
    return 2 * LINKS / fastest;
}

/* The textbook loop, without a branch to mispredict. */
#define SCALAR_LOOP(name, type)                                                                    \
    static void name(void *best_row, void *taken_row, int64_t first, int64_t end, int64_t weight,  \
                     uint64_t value, uint64_t bit) {                                               \
        typedef type cell_type;                                                                    \
        cell_type *best = best_row, *taken = taken_row;                                            \
        for (int64_t cell = end - 1; cell >= first; cell--) {                                      \
            cell_type with = best[cell - weight] + (cell_type)value, without = best[cell];         \
            __asm__("" : "+r"(with)); /* keeps the compiler from vectorising it */                 \
            best[cell] = with > without ? with : without;                                          \
            taken[cell] |= (cell_type)bit & -(cell_type)(with > without);                          \
        }                                                                                          \
    }
SCALAR_LOOP(scalar_narrow, uint32_t)
SCALAR_LOOP(scalar_broad, uint64_t)

/* Only the loads and stores. Its arguments count bytes. */
typedef void traffic(char *best, char *taken, int64_t first, int64_t end, int64_t weight);

#define TRAFFIC(name, bytes)                                                                       \
    void name(char *best, char *taken, int64_t first, int64_t end, int64_t weight) {               \
        typedef volatile uint32_t lanes                                                            \
            __attribute__((vector_size(bytes), aligned(4), may_alias));                            \
        for (int64_t at = end - (bytes); at >= first; at -= (bytes)) {                             \
            (void)*(lanes *)(best + at - weight);                                                  \
            *(lanes *)(best + at) = *(lanes *)(best + at);                                         \
            *(lanes *)(taken + at) = *(lanes *)(taken + at);                                       \
        }                                                                                          \
    }
static TRAFFIC(traffic_16, 16)
#ifdef __x86_64__
    __attribute__((target("avx2"))) static TRAFFIC(traffic_32, 32)
        __attribute__((target("avx512f"))) static TRAFFIC(traffic_64, 64) static traffic *const
    TRAFFIC_OF_KERNEL[KERNEL_KINDS] = {traffic_16, traffic_32, traffic_64};
#else
    static traffic *const TRAFFIC_OF_KERNEL[KERNEL_KINDS] = {traffic_16};
#endif

struct trial {
    int64_t cells, cell_bytes;
    kernel_pass *kernel; /* or else */
    traffic *traffic;
    bool aligned;
};

static double cells_per_nanosecond(struct trial trial) {
    int64_t bytes = trial.cell_bytes, end = HEAVIEST + trial.cells, weights[PASSES];
    char *best = (char *)rows, *taken = best + end * bytes;
    uint64_t seed = 1;
    for (int i = 0; i < PASSES; i++) {
        weights[i] = draw(&seed, KERNEL_BLOCK, HEAVIEST);
        if (trial.aligned) weights[i] -= weights[i] % KERNEL_BLOCK;
    }
    double fastest = 1e18;
    for (int try = 0; try < TRIES; try++) {
        memset(best, 0, (size_t)(2 * end * bytes));
        double started = nanoseconds();
        for (int i = 0; i < PASSES; i++)
            if (trial.kernel)
                trial.kernel(best, taken, HEAVIEST, end, weights[i], (uint64_t)(weights[i] + i % 7),
                             UINT64_C(1) << i % 32);
            else
                trial.traffic(best, taken, HEAVIEST * bytes, end * bytes, weights[i] * bytes);
        fastest = least(fastest, nanoseconds() - started);
    }
    return (double)(PASSES * trial.cells) / fastest;
}

static void print_kernels(int64_t cells, bool narrow, double clock) {
    struct kernel kernels[KERNEL_KINDS];
    int count = kernels_available(kernels), bits = narrow ? 32 : 64;
    struct trial trial = {cells, bits / 8, .kernel = narrow ? scalar_narrow : scalar_broad};
    double scalar = cells_per_nanosecond(trial);
    printf("| %ld | %d | scalar | 1.0 | %.2f | | |\n", (long)cells, bits, scalar / clock);
    for (int i = 0; i < count; i++) {
        trial.kernel = narrow ? kernels[i].narrow : kernels[i].broad;
        struct trial limit = {cells, bits / 8, .traffic = TRAFFIC_OF_KERNEL[i]};
        double speed = cells_per_nanosecond(trial), unaligned = cells_per_nanosecond(limit);
        limit.aligned = true;
        printf("| %ld | %d | %s | %.1f | %.2f | %.2f | %.2f |\n", (long)cells, bits,
               kernels[i].name, speed / scalar, speed / clock, unaligned / clock,
               cells_per_nanosecond(limit) / clock);
    }
}

static bool print_pricing(void) {
    enum { ITEMS = 150, CAPACITIES = 60, LARGEST = 1000 };
    int64_t value[ITEMS], weight[ITEMS], capacities[CAPACITIES];
    int32_t copies[ITEMS];
    struct knapsack_answer answers[CAPACITIES];
    uint64_t seed = 1;
    for (int item = 0; item < ITEMS; item++) {
        weight[item] = draw(&seed, 10, LARGEST);
        value[item] = weight[item] * draw(&seed, 990000, 1010000);
        copies[item] = 1;
    }
    for (int i = 0; i < CAPACITIES; i++) capacities[i] = LARGEST - 6 * (CAPACITIES - 1 - i);
    struct budget budget;
    budget_start(&budget, 1e9, SIZE_MAX);
    double fastest = 1e18;
    for (int try = 0; try < 10 * TRIES; try++) {
        double started = nanoseconds();
        if (!knapsack_solve_each(&budget, &(struct knapsack_items){ITEMS, value, weight, copies},
                                 capacities, CAPACITIES, (struct knapsack_effort){0}, answers))
            return false;
        budget_release(&budget, 0);
        fastest = least(fastest, nanoseconds() - started);
    }
    printf("\nPricing %d items in %d capacities up to %d, picks included: %.1f µs\n", ITEMS,
           CAPACITIES, LARGEST, fastest / 1000);
    return true;
}

int main(void) {
    double clock = cycles_per_nanosecond();
    printf("Clock: about %.2f GHz. The last three columns are in cells per cycle.\n\n", clock);
    puts("| cells | bits | kernel | times scalar | speed | load and store limit | if aligned |");
    puts("| ---: | ---: | --- | ---: | ---: | ---: | ---: |");
    for (int64_t cells = 2048; cells <= MOST_CELLS; cells *= 16) {
        print_kernels(cells, true, clock);
        print_kernels(cells, false, clock);
    }
    return !print_pricing();
}
