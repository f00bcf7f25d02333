/* Narrows each term's bracket, with more effort every round, until the upper ends add up to no more
 * than the limit or the lower ends to more. No term is solved more exactly than that takes.
 */
#include "check/terms.h"

#include "check/sweep.h"

enum { FIRST_EFFORT = 256, EFFORT_GROWTH = 4, CELLS_PER_STATE = 8, FEWEST_CELLS = 256 };
#define MAX_EFFORT (INT64_C(1) << 56)
#define MAX_SLACK ((wide)1 << 64)

struct totals {
    wide least, most;
};

static struct totals add_up(const struct family *families) {
    struct totals totals = {0};
    for (const struct family *family = families; family < families + FAMILY_COUNT; family++)
        for (int32_t i = 0; i < family->term_count; i++) {
            totals.least += (wide)family->terms[i].least * family->terms[i].times;
            totals.most += (wide)family->terms[i].most * family->terms[i].times;
        }
    return totals;
}

/* One table serves a whole family, and may take about as long as the round's searches. */
static void tabulate(struct budget *budget, struct family *family, int64_t effort) {
    wide states = 0;
    for (int32_t i = 0; i < family->term_count; i++)
        if (family->terms[i].least < family->terms[i].most) states += effort;
    wide cells = states * CELLS_PER_STATE / max64(family->inventory.count, 1);
    wide room = budget_room(budget) / (2 * sizeof(int64_t));
    if (cells > room) cells = room;
    if (cells >= FEWEST_CELLS)
        inventory_tabulate(budget, &family->inventory, family->terms, family->term_count,
                           (int64_t)cells);
}

/* What the limit leaves above the lower ends is shared out in proportion to the brackets' widths.
 * If every term stays within its share, the sum is within the limit. */
static void narrow(struct budget *budget, struct family *family, struct totals totals, wide limit,
                   int64_t effort) {
    wide slack = limit - totals.least < MAX_SLACK ? limit - totals.least : MAX_SLACK;
    for (int32_t i = 0; i < family->term_count && !budget_stopped(budget); i++) {
        struct term *term = &family->terms[i];
        wide share = (term->most - term->least) * slack / (totals.most - totals.least);
        int64_t enough = term->least + (int64_t)share;
        if (term->most > enough) inventory_search(budget, &family->inventory, term, enough, effort);
        enough = max64(enough, term->least);
        if (term->most > enough) sweep_search(budget, &family->inventory, term, enough, effort);
    }
}

mkp_certificate_status terms_at_most(struct budget *budget, struct family families[FAMILY_COUNT],
                                     wide limit, wide *reached) {
    for (struct family *family = families; family < families + FAMILY_COUNT; family++)
        for (int32_t i = 0; i < family->term_count; i++)
            inventory_bracket(&family->inventory, &family->terms[i]);

    int64_t effort = FIRST_EFFORT;
    for (bool searching = true;; searching = !searching) {
        struct totals totals = add_up(families);
        *reached = totals.least;
        if (totals.most <= limit) return MKP_CERTIFICATE_VERIFIED;
        if (totals.least > limit) return MKP_CERTIFICATE_REFUTED;
        if (budget_poll(budget)) return MKP_CERTIFICATE_UNDECIDED;
        for (struct family *family = families; family < families + FAMILY_COUNT; family++)
            if (searching)
                narrow(budget, family, totals, limit, effort);
            else
                tabulate(budget, family, effort);
        if (!searching) effort = min64(effort * EFFORT_GROWTH, MAX_EFFORT);
    }
}
