/* Benchmark instances from a seed; see recipe.h. Weights, profits and capacities each have a stream
 * of random numbers, so the four profit classes of a seed share their weights and capacities. */
#include "cli/recipe.h"

#include <inttypes.h>

const char *const recipe_names[] = {"fk", "paper", NULL};
const char *const profit_class_names[] = {"uncorrelated", "weak", "strong", "subset_sum", NULL};

__extension__ typedef __int128 wide;

enum stream { STREAM_WEIGHTS, STREAM_PROFITS, STREAM_CAPACITIES };

/* SplitMix64 (Steele, Lea and Flood). */
static uint64_t next_random(uint64_t *state) {
    uint64_t mixed = *state += UINT64_C(0x9e3779b97f4a7c15);
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94d049bb133111eb);
    return mixed ^ mixed >> 31;
}

static uint64_t open_stream(const struct recipe *recipe, enum stream stream) {
    uint64_t state = (uint64_t)recipe->seed;
    state = next_random(&state) + stream;
    return next_random(&state);
}

static int64_t uniform(uint64_t *state, int64_t least, int64_t most) {
    return least + (int64_t)((wide)next_random(state) * (most - least + 1) >> 64);
}

static int64_t draw_weight(const struct recipe *recipe, uint64_t *state) {
    return uniform(state, recipe->min_weight, recipe->max_weight);
}

static int64_t draw_profit(const struct recipe *recipe, uint64_t *state, int64_t weight) {
    int64_t spread = recipe->spread;
    switch (recipe->profit_class) {
    case PROFITS_UNCORRELATED:
        return draw_weight(recipe, state);
    case PROFITS_WEAK:
        return uniform(state, weight > spread ? weight - spread : 1, weight + spread);
    case PROFITS_STRONG:
        return weight + spread;
    default:
        return weight;
    }
}

static void put(FILE *out, int64_t index, int64_t number) {
    fprintf(out, "%s%" PRId64, index > 0 ? "," : "", number);
}

/* Each is 0.4 to 0.6 of the weight per knapsack, and the last brings the total to half the weight.
 * They are drawn again while that would leave the last too small for any item. */
static void write_fk_capacities(const struct recipe *recipe, int64_t total_weight, FILE *out) {
    int64_t count = recipe->knapsack_count;
    int64_t least = (int64_t)((wide)total_weight * 2 / 5 / count);
    int64_t most = (int64_t)((wide)total_weight * 3 / 5 / count);
    int64_t least_last = recipe->min_weight < least ? recipe->min_weight : least;
    uint64_t state = open_stream(recipe, STREAM_CAPACITIES);
    uint64_t accepted = 0;
    int64_t last = 0;
    do {
        accepted = state;
        last = total_weight / 2;
        for (int64_t i = 0; i < count - 1; i++) last -= uniform(&state, least, most);
    } while (last < least_last);
    for (int64_t i = 0; i < count - 1; i++) put(out, i, uniform(&accepted, least, most));
    put(out, count - 1, last);
}

/* Two get 0.3 and 0.2 of the weight. More fall evenly in that ratio, and also share half of it. */
static void write_paper_capacities(int64_t count, int64_t total_weight, FILE *out) {
    if (count == 1) put(out, 0, total_weight / 2);
    for (int64_t i = 0; count > 1 && i < count; i++)
        put(out, i,
            (int64_t)((wide)total_weight * (3 * (count - 1) - i) / (5 * count * (count - 1))));
}

void recipe_write(const struct recipe *recipe, FILE *out) {
    fprintf(out, "{\"name\":\"%s-%s-%" PRId64 "x%" PRId64 "-seed%" PRId64 "\",\"profits\":[",
            recipe_names[recipe->kind], profit_class_names[recipe->profit_class],
            recipe->item_count, recipe->knapsack_count, recipe->seed);
    uint64_t weights = open_stream(recipe, STREAM_WEIGHTS);
    uint64_t profits = open_stream(recipe, STREAM_PROFITS);
    for (int64_t i = 0; i < recipe->item_count; i++)
        put(out, i, draw_profit(recipe, &profits, draw_weight(recipe, &weights)));

    fputs("],\"weights\":[", out);
    weights = open_stream(recipe, STREAM_WEIGHTS);
    int64_t total_weight = 0;
    for (int64_t i = 0; i < recipe->item_count; i++) {
        int64_t weight = draw_weight(recipe, &weights);
        total_weight += weight;
        put(out, i, weight);
    }

    fputs("],\"capacities\":[", out);
    if (recipe->kind == RECIPE_FK)
        write_fk_capacities(recipe, total_weight, out);
    else
        write_paper_capacities(recipe->knapsack_count, total_weight, out);
    fputs("]}\n", out);
}
