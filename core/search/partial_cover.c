#include "search/partial_cover.h"

#include <math.h>
#include <string.h>

enum { GAP_BITS = 40 };

static bool allocate(struct partial_cover *cover, int64_t candidates) {
    struct budget *budget = cover->budget;
    if ((size_t)candidates * sizeof(struct candidate) > budget_room(budget) / 8) return false;
    cover->candidates = BUDGET_RAW(budget, struct candidate, candidates);
    cover->left = BUDGET_RAW(budget, int32_t, cover->row_count);
    return !budget_spend(budget, 200 + 2 * candidates);
}

/* Shorter patterns come first, so that loops over entries are foreseeable. */
static void list_patterns(struct partial_cover *cover, const struct enumeration *enumeration,
                          struct pick *entries) {
    int32_t total = cover->candidate_count + enumeration->pattern_count;
    for (int32_t length = 1; cover->candidate_count < total; length++) {
        budget_spend(cover->budget, enumeration->pattern_count);
        for (int32_t number = 0; number < enumeration->pattern_count; number++) {
            if (enumeration_entries(enumeration, number) != length) continue;
            cover->candidates[cover->candidate_count++] = (struct candidate){
                entries, length, number, .loss = enumeration->patterns[number].loss};
            for (int32_t at = 0; at < length; at++)
                *entries++ = enumeration_entry(enumeration, number, at);
        }
    }
}

bool partial_cover_open(struct budget *budget, const struct enumeration *enumeration,
                        int32_t most_taken, struct partial_cover *cover) {
    int32_t rows = enumeration->row_count;
    int64_t entry_count = rows + enumeration_entry_total(enumeration);
    if ((size_t)entry_count * sizeof(struct pick) > budget_room(budget) / 4) return false;
    struct pick *entries = BUDGET_RAW(budget, struct pick, entry_count);
    *cover = (struct partial_cover){.budget = budget,
                                    .row_count = rows,
                                    .choices = BUDGET_RAW(budget, int32_t, rows),
                                    .gap = enumeration->gap,
                                    .taken = BUDGET_RAW(budget, struct pick, rows + most_taken)};
    if (!allocate(cover, rows + enumeration->pattern_count)) return false;
    memcpy(cover->left, enumeration->supply, (size_t)rows * sizeof *cover->left);
    for (int32_t row = 0; row < enumeration->item_rows; row++) {
        if (enumeration->skip[row] == UNSKIPPABLE) continue;
        entries[row] = (struct pick){row, 1};
        cover->candidates[cover->candidate_count++] =
            (struct candidate){&entries[row], 1, NO_PATTERN, .loss = enumeration->skip[row]};
    }
    list_patterns(cover, enumeration, entries + rows);
    return !budget_spend(budget, 5 * entry_count);
}

bool partial_cover_clone(const struct partial_cover *original, struct partial_cover *cover) {
    *cover = *original;
    if (!allocate(cover, cover->candidate_count)) return false;
    memcpy(cover->left, original->left, (size_t)cover->row_count * sizeof *cover->left);
    memcpy(cover->candidates, original->candidates,
           (size_t)cover->candidate_count * sizeof *cover->candidates);
    return true;
}

static bool fits(const struct partial_cover *cover, const struct candidate *candidate,
                 int64_t times) {
    bool fit = (wide)times * candidate->loss <= cover->gap;
    for (int32_t at = 0; at < candidate->entry_count; at++)
        fit &= times * candidate->entries[at].copies <= cover->left[candidate->entries[at].item];
    return fit;
}

bool partial_cover_take(struct partial_cover *cover, const struct candidate *candidate,
                        int32_t times) {
    if (!fits(cover, candidate, times)) return false;
    cover->gap -= times * candidate->loss;
    for (int32_t at = 0; at < candidate->entry_count; at++)
        cover->left[candidate->entries[at].item] -= times * candidate->entries[at].copies;
    if (candidate->pattern != NO_PATTERN)
        cover->taken[cover->taken_count++] = (struct pick){candidate->pattern, times};
    return true;
}

static void drop_misfits(struct partial_cover *cover) {
    int32_t kept = 0;
    memset(cover->choices, 0, (size_t)cover->row_count * sizeof *cover->choices);
    for (int32_t number = 0; number < cover->candidate_count; number++) {
        struct candidate candidate = cover->candidates[number];
        if (!fits(cover, &candidate, 1)) continue;
        for (int32_t at = 0; at < candidate.entry_count; at++)
            cover->choices[candidate.entries[at].item]++;
        cover->candidates[kept++] = candidate;
    }
    budget_spend(cover->budget, cover->row_count + 10 * (int64_t)cover->candidate_count);
    cover->candidate_count = kept;
}

/* Uses up every row that has one choice. False if one cannot be. */
static bool take_last_choices(struct partial_cover *cover) {
    for (int32_t number = 0; number < cover->candidate_count; number++) {
        const struct candidate *candidate = &cover->candidates[number];
        for (int32_t at = 0; at < candidate->entry_count; at++) {
            struct pick entry = candidate->entries[at];
            int32_t left = cover->left[entry.item];
            if (cover->choices[entry.item] == 1 && left > 0 &&
                (left % entry.copies || !partial_cover_take(cover, candidate, left / entry.copies)))
                return false;
        }
    }
    return true;
}

bool partial_cover_propagate(struct partial_cover *cover) {
    while (cover->gap >= 0) {
        drop_misfits(cover);
        int32_t fewest = INT32_MAX;
        for (int32_t row = 0; row < cover->row_count; row++)
            if (cover->left[row] > 0) fewest = min32(fewest, cover->choices[row]);
        if (fewest != 1) return fewest > 1;
        if (!take_last_choices(cover)) return false;
    }
    return false;
}

static int64_t saturated(wide loss) {
    return loss < 0 ? 0 : loss > INT64_MAX ? INT64_MAX : (int64_t)loss;
}

/* Rounding both sides down keeps the inequality, since the left one is a whole number. */
static double rescale(struct partial_cover *cover, wide gap) {
    int up = 0, down = 0;
    while (gap > 0 && gap << up < (wide)1 << (GAP_BITS - 1)) up++;
    while (gap >> down >= (wide)1 << GAP_BITS) down++;
    cover->gap = gap < 0 ? -1 : (int64_t)(gap << up >> down);
    for (int32_t number = 0; up != down && number < cover->candidate_count; number++) {
        int64_t *loss = &cover->candidates[number].loss;
        *loss = saturated((wide)*loss << up >> down);
    }
    return ldexp(1, up - down);
}

double partial_cover_reprice(struct partial_cover *cover, const int64_t *prices) {
    wide gap = cover->gap;
    for (int32_t row = 0; row < cover->row_count; row++)
        gap += (wide)prices[row] * cover->left[row];
    for (int32_t number = 0; number < cover->candidate_count; number++) {
        struct candidate *candidate = &cover->candidates[number];
        wide loss = candidate->loss;
        for (int32_t at = 0; at < candidate->entry_count; at++)
            loss += (wide)prices[candidate->entries[at].item] * candidate->entries[at].copies;
        /* A gain is credited as often as it could be had. */
        if (loss < 0) gap -= loss * (cover->left[candidate->entries->item]);
        candidate->loss = saturated(loss);
    }
    budget_spend(cover->budget, 10 * (int64_t)cover->candidate_count);
    return rescale(cover, gap);
}
