#include "search/subset_row.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_FOUND = 2048, ROWS = 3, NONE = -1 };

struct cut {
    int32_t rows[ROWS];
    float violation;
};

/* Twice a cut's violation is 1, less its rows' slack, less the level of the patterns that use an
 * odd number of their units; and the rows' limits must add up to an odd number. */
struct separator {
    struct pattern_lp *lp;
    int32_t size;
    float *odd;  /* for each row: its slack, and the level of the patterns that use it an odd number
                    of times */
    float *both; /* for each pair: the level of those that use both so */
    struct cut *found;
    int32_t found_count;
};

static bool uses_oddly(const struct enumeration *enumeration, int32_t number, int32_t row) {
    for (int32_t at = 0; at <= enumeration->patterns[number].pick_count; at++) {
        struct pick entry = enumeration_entry(enumeration, number, at);
        if (entry.item == row) return entry.copies % 2;
    }
    return false;
}

static void tabulate(struct separator *separator) {
    const struct pattern_lp *lp = separator->lp;
    const struct enumeration *enumeration = lp->enumeration;
    for (int32_t row = 0; row < separator->size; row++)
        separator->odd[row] = (float)((double)lp->rows[row].limit - lp->rows[row].activity);
    for (const int32_t *number = lp->support; number < lp->support + lp->support_count; number++)
        for (int32_t first = 0; first <= enumeration->patterns[*number].pick_count; first++) {
            struct pick one = enumeration_entry(enumeration, *number, first);
            if (one.copies % 2 == 0) continue;
            separator->odd[one.item] += (float)lp->level[*number];
            for (int32_t second = 0; second <= enumeration->patterns[*number].pick_count;
                 second++) {
                struct pick other = enumeration_entry(enumeration, *number, second);
                if (other.copies % 2 && second != first)
                    separator->both[one.item * separator->size + other.item] +=
                        (float)lp->level[*number];
            }
        }
}

/* `odd` leaves out the patterns that hold all three rows, which count four times. */
static void consider(struct separator *separator, struct cut cut, float odd) {
    const struct pattern_lp *lp = separator->lp;
    int64_t limit = 0;
    for (int at = 0; at < ROWS && cut.rows[at] != NONE; at++) limit += lp->rows[cut.rows[at]].limit;
    if (limit % 2 == 0 || separator->found_count == MOST_FOUND) return;
    for (const int32_t *number = lp->support;
         cut.rows[1] != NONE && number < lp->support + lp->support_count; number++)
        if (uses_oddly(lp->enumeration, *number, cut.rows[0]) &&
            uses_oddly(lp->enumeration, *number, cut.rows[1]) &&
            uses_oddly(lp->enumeration, *number, cut.rows[2]))
            odd += 4 * (float)lp->level[*number];
    budget_spend(lp->run->budget, 5 * (int64_t)lp->support_count);
    cut.violation = (1 - odd) / 2;
    if (cut.violation > tuning.cut_violation) separator->found[separator->found_count++] = cut;
}

static void find_cuts(struct separator *separator) {
    int32_t size = separator->size;
    const float *odd = separator->odd, *both = separator->both;
    float most = 1 - 2 * (float)tuning.cut_violation;
    for (int32_t one = 0; one < size; one++) {
        if (odd[one] < most) consider(separator, (struct cut){{one, NONE, NONE}, 0}, odd[one]);
        for (int32_t two = one + 1; two < size; two++) {
            float pair = both[one * size + two];
            for (int32_t three = two + 1; pair > 0 && three < size; three++) {
                float sum = odd[one] + odd[two] + odd[three] -
                            2 * (pair + both[one * size + three] + both[two * size + three]);
                if (sum < most) consider(separator, (struct cut){{one, two, three}, 0}, sum);
            }
            budget_spend(separator->lp->run->budget, pair > 0 ? 2 * (size - two) : 1);
        }
    }
}

/* `units` is 0 for every pattern, before and after. */
static bool add_cut(struct pattern_lp *lp, struct cut cut, int32_t *units) {
    int64_t limit = 0;
    int32_t most = 0, count = 0, rows = cut.rows[1] == NONE ? 1 : ROWS;
    for (int32_t at = 0; at < rows; at++) {
        const struct lp_row *row = &lp->rows[cut.rows[at]];
        limit += row->limit;
        for (const struct pick *term = row->terms; term < row->terms + row->term_count; term++)
            most += (units[term->item] += term->copies) >= 2;
    }
    struct pick *terms = BUDGET_RAW(lp->run->budget, struct pick, most);
    for (int32_t at = 0; at < rows; at++) {
        const struct lp_row *row = &lp->rows[cut.rows[at]];
        for (const struct pick *term = row->terms; term < row->terms + row->term_count; term++) {
            if (terms && units[term->item] >= 2 && lp->state[term->item] != PATTERN_RULED_OUT)
                terms[count++] = (struct pick){term->item, units[term->item] / 2};
            units[term->item] = 0;
        }
    }
    return terms && pattern_lp_add_row(lp, terms, count, limit / 2);
}

static int by_violation(const void *first, const void *second) {
    const struct cut *a = first, *b = second;
    return a->violation != b->violation ? (a->violation < b->violation ? 1 : -1)
                                        : memcmp(a->rows, b->rows, sizeof a->rows);
}

int32_t subset_row_separate(struct pattern_lp *lp) {
    if (!tuning.use_subset_row_cuts) return 0;
    struct budget *budget = lp->run->budget;
    int32_t size = lp->enumeration->row_count, added = 0;
    struct separator separator = {lp,
                                  size,
                                  BUDGET_RAW(budget, float, size),
                                  BUDGET_NEW(budget, float, (int64_t)size *size),
                                  BUDGET_RAW(budget, struct cut, MOST_FOUND),
                                  0};
    int32_t *units = BUDGET_NEW(budget, int32_t, lp->enumeration->pattern_count),
            *uses = BUDGET_NEW(budget, int32_t, size);
    if (budget_spend(budget, (int64_t)size * size)) return 0;
    tabulate(&separator);
    find_cuts(&separator);
    qsort(separator.found, (size_t)separator.found_count, sizeof *separator.found, by_violation);
    for (const struct cut *cut = separator.found;
         cut < separator.found + separator.found_count && added < tuning.cuts_per_round; cut++) {
        bool crowded = false;
        for (int at = 0; at < ROWS && cut->rows[at] != NONE; at++)
            crowded |= uses[cut->rows[at]] >= tuning.cuts_per_row;
        if (crowded || !add_cut(lp, *cut, units)) continue;
        for (int at = 0; at < ROWS && cut->rows[at] != NONE; at++) uses[cut->rows[at]]++;
        added++;
    }
    COUNT(budget, cuts, added);
    return added;
}
