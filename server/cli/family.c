/* Instances in the shapes that people bring; see family.h. docs/cli.md has them as a table. */
#include "cli/family.h"

#include <stdlib.h>

#include "cli/draw.h"

enum { MOST_LENGTHS = 40, NOMINAL = 1000000 };

static int64_t sum_of(const int64_t *numbers, int64_t count) {
    int64_t sum = 0;
    for (int64_t i = 0; i < count; i++) sum += numbers[i];
    return sum;
}

static int64_t pick(struct stream *stream, const int64_t *choices, int64_t count) {
    return choices[draw_uniform(stream, 0, count - 1)];
}

/* A cutting order repeats a few lengths: a quarter as many as it has items, up to MOST_LENGTHS. */
static void draw_lengths(struct sample *sample, struct stream *stream) {
    int64_t lengths[MOST_LENGTHS];
    int64_t count = (sample->item_count + 3) / 4;
    if (count > MOST_LENGTHS) count = MOST_LENGTHS;
    for (int i = 0; i < MOST_LENGTHS; i++) lengths[i] = draw_uniform(stream, 300, 2900);
    for (int64_t i = 0; i < sample->item_count; i++)
        sample->weights[i] = pick(stream, lengths, count);
}

static int64_t draw_weight(enum family family, struct stream *stream) {
    static const int64_t megabytes[] = {512,  1024, 2048,  3840,  4096,
                                        7680, 8192, 15360, 16384, 32768};
    static const int64_t seconds[] = {10, 15, 15, 20, 30, 30, 30, 45, 60};
    switch (family) {
    case FAMILY_FILES:
        return draw_log_normal(stream, 180000000, 80);
    case FAMILY_INVOICES:
        return draw_log_normal(stream, 60000, 110);
    case FAMILY_FREIGHT:
        return draw_triangular(stream, 2000, 8000, 40000);
    case FAMILY_PROJECTS:
        return draw_log_normal(stream, 270000, 90);
    case FAMILY_MACHINES:
        return pick(stream, megabytes, sizeof megabytes / sizeof *megabytes);
    case FAMILY_ADVERTS:
        return pick(stream, seconds, sizeof seconds / sizeof *seconds);
    case FAMILY_PARCELS:
        return draw_log_normal(stream, 4900, 50);
    default:
        return draw_uniform(stream, 200, 9000);
    }
}

static int64_t draw_profit(enum family family, struct stream *stream, int64_t weight) {
    switch (family) {
    case FAMILY_FREIGHT:
        return 5000 + draw_log_normal(stream, 12 * weight, 25);
    case FAMILY_PROJECTS:
        return draw_uniform(stream, weight * 21 / 20, weight * 8 / 5);
    case FAMILY_MACHINES:
        return draw_uniform(stream, weight * 7 / 10, weight * 13 / 10);
    case FAMILY_ADVERTS:
        return draw_log_normal(stream, 150 * weight, 40);
    case FAMILY_PARCELS:
        return 1;
    case FAMILY_TARIFF:
        return 40 + 9 * ((weight + 49) / 50);
    default:
        return weight;
    }
}

/* A knapsack's size beside the others'. */
static int64_t draw_relative_size(enum family family, struct stream *stream, int64_t knapsack) {
    switch (family) {
    case FAMILY_FREIGHT:
        return 3 + 2 * (knapsack % 3);
    case FAMILY_PROJECTS:
        return draw_log_normal(stream, NOMINAL, 50);
    case FAMILY_MACHINES:
        return draw_log_normal(stream, NOMINAL, 40);
    case FAMILY_ADVERTS:
        return draw_log_normal(stream, NOMINAL, 30);
    case FAMILY_PARCELS:
        return draw_log_normal(stream, NOMINAL, 20);
    default:
        return 1;
    }
}

/* Capacities are rounded down to a multiple of this. */
static int64_t capacity_step(enum family family) {
    switch (family) {
    case FAMILY_FREIGHT:
        return 100;
    case FAMILY_PROJECTS:
        return 1000;
    case FAMILY_ADVERTS:
        return 15;
    default:
        return 1;
    }
}

static void divide_room(enum family family, struct sample *sample, struct stream *stream,
                        int64_t room) {
    for (int64_t i = 0; i < sample->knapsack_count; i++)
        sample->capacities[i] = draw_relative_size(family, stream, i);
    int64_t total_size = sum_of(sample->capacities, sample->knapsack_count);
    int64_t step = capacity_step(family);
    for (int64_t i = 0; i < sample->knapsack_count; i++) {
        int64_t steps = scaled(room, sample->capacities[i], total_size) / step;
        sample->capacities[i] = step * (steps > 0 ? steps : 1);
    }
}

/* Each payment settles one invoice, and further invoices join payments at random while the room
 * allows. So the optimum is the sum of the payments. A shuffle then hides who paid what. */
static void pay_invoices(struct sample *sample, struct stream *stream, int64_t room) {
    int64_t *amounts = sample->weights;
    for (int64_t i = 0; i < sample->item_count; i++) {
        bool opens = i < sample->knapsack_count;
        if (!opens && amounts[i] > room) continue;
        sample->capacities[opens ? i : draw_uniform(stream, 0, sample->knapsack_count - 1)] +=
            amounts[i];
        room -= amounts[i];
    }
    for (int64_t i = sample->item_count - 1; i > 0; i--) {
        int64_t other = draw_uniform(stream, 0, i);
        int64_t amount = amounts[i];
        amounts[i] = amounts[other];
        amounts[other] = amount;
    }
}

bool family_draw(enum family family, struct sample *sample) {
    sample->profits = calloc((size_t)sample->item_count + 1, sizeof(int64_t));
    sample->weights = calloc((size_t)sample->item_count + 1, sizeof(int64_t));
    sample->capacities = calloc((size_t)sample->knapsack_count, sizeof(int64_t));
    if (!sample->profits || !sample->weights || !sample->capacities) return false;

    struct stream stream = draw_open(sample->seed, DRAW_WEIGHTS);
    if (family == FAMILY_CUTS)
        draw_lengths(sample, &stream);
    else
        for (int64_t i = 0; i < sample->item_count; i++)
            sample->weights[i] = draw_weight(family, &stream);

    stream = draw_open(sample->seed, DRAW_CAPACITIES);
    int64_t room = scaled(sum_of(sample->weights, sample->item_count), sample->share, WHOLE_SHARE);
    if (family == FAMILY_INVOICES)
        pay_invoices(sample, &stream, room);
    else
        divide_room(family, sample, &stream, room);

    stream = draw_open(sample->seed, DRAW_PROFITS);
    for (int64_t i = 0; i < sample->item_count; i++)
        sample->profits[i] = draw_profit(family, &stream, sample->weights[i]);
    return true;
}

void family_free(struct sample *sample) {
    free(sample->profits);
    free(sample->weights);
    free(sample->capacities);
}
