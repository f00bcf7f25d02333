#include "packing/remnant.h"

struct cutting {
    int64_t *profit, *weight, *room;
    int32_t *pieces, *knapsacks; /* the latter is 1 for an opened bin */
    int32_t count;
};

static void list_entries(const struct problem *whole, const int32_t *packing, const bool *freed,
                         struct cutting *cutting, struct remnant *remnant) {
    for (int32_t size = 0; size < whole->size_count; size++)
        for (int32_t bin = whole->first_bin[size]; bin < whole->first_bin[size + 1]; bin++)
            cutting->room[bin] = whole->capacity[size];
    for (int32_t item = 0, piece = 0; item < whole->item_count; item++)
        for (; piece < whole->first_piece[item + 1]; piece++) {
            if (freed[piece]) {
                cutting->profit[cutting->count] = whole->profit[item];
                cutting->weight[cutting->count] = whole->weight[item];
                cutting->pieces[cutting->count++] = piece;
            } else if (packing[piece] != UNPACKED) {
                cutting->room[packing[piece]] -= whole->weight[item];
                remnant->fixed_profit += whole->profit[item];
            }
        }
}

bool remnant_cut(struct budget *budget, const struct problem *whole, const int32_t *packing,
                 const bool *freed, const bool *opened, struct remnant *remnant) {
    int32_t count = 0, bins = whole->bin_count;
    for (int32_t piece = 0; piece < whole->piece_count; piece++) count += freed[piece];
    struct cutting cutting = {
        BUDGET_RAW(budget, int64_t, count), BUDGET_RAW(budget, int64_t, count),
        BUDGET_RAW(budget, int64_t, bins),  BUDGET_RAW(budget, int32_t, count),
        BUDGET_RAW(budget, int32_t, bins),  0};
    *remnant = (struct remnant){.packing = BUDGET_RAW(budget, int32_t, count)};
    if (!cutting.profit || !cutting.weight || !cutting.room || !cutting.pieces ||
        !cutting.knapsacks || !remnant->packing)
        return false;
    list_entries(whole, packing, freed, &cutting, remnant);
    for (int32_t bin = 0; bin < bins; bin++) cutting.knapsacks[bin] = opened[bin];

    struct problem_source source = {count, cutting.profit, cutting.weight,   NULL,
                                    bins,  cutting.room,   cutting.knapsacks};
    struct problem_origin origin;
    if (!problem_build(budget, &source, &remnant->problem, &origin)) return false;
    for (int32_t entry = 0; entry < cutting.count; entry++) {
        int32_t bin = packing[cutting.pieces[entry]];
        remnant->packing[origin.first_piece[entry]] = bin == UNPACKED ? bin : origin.first_bin[bin];
    }
    budget_spend(budget, 4 * ((int64_t)whole->piece_count + bins) + 50 * (int64_t)count);
    return true;
}
