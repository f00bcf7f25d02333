/* Noise in an instance; see tidy.h. */
#include "formats/request/tidy.h"

#include <float.h>
#include <math.h>

#include "formats/text/noise.h"

/* Over the most that noise_remove changes a size by, as a share of it. */
static const double LARGEST_NOISE = 6e-15;

/* A size of 15 digits is taken at its word, since its last digit can decide what fits. */
static mkp_number clean_size(mkp_number size) {
    noise_remove(&size, TRUST_DOUBLE);
    return size;
}

static bool is_same(mkp_number left, mkp_number right) {
    return left.digits == right.digits && left.exponent == right.exponent;
}

static bool tightens(enum entry_kind kind, mkp_number sent, mkp_number clean) {
    return !is_same(sent, clean) && (number_compare(clean, sent) > 0) == (kind == ENTRY_ITEM);
}

/* A load of clean sizes that is over its capacity is so by at least their last decimal place. If
 * the noise adds up to less, that load was over it as sent. */
static bool may_tighten(const struct input *input) {
    int32_t finest = 0;
    double noise = 0;
    for (enum entry_kind kind = 0; kind < ENTRY_KINDS; kind++)
        for (size_t i = 0; i < input->entries[kind].count; i++) {
            const struct entry *entry = &input->entries[kind].at[i];
            mkp_number clean = clean_size(entry->weight);
            if (clean.exponent < finest) finest = clean.exponent;
            if (tightens(kind, entry->weight, clean))
                noise += LARGEST_NOISE * mkp_number_to_double(clean) * entry->quantity;
        }
    return noise + DBL_MIN < pow(10, finest);
}

/* True if it changed. A profit that is the item's weight stays so. */
static bool tidy_entry(struct input *input, enum entry_kind kind, bool tighten,
                       struct entry *entry) {
    const struct entry sent = *entry;
    mkp_number clean = clean_size(sent.weight);
    if (tighten || !tightens(kind, sent.weight, clean)) entry->weight = clean;
    input_note_reading(input, kind == ENTRY_ITEM ? AMOUNT_WEIGHT : AMOUNT_CAPACITY, sent.weight,
                       entry->weight);
    if (kind == ENTRY_ITEM && is_same(sent.profit, sent.weight)) {
        entry->profit = entry->weight;
    } else if (kind == ENTRY_ITEM) {
        noise_remove(&entry->profit, TRUST_SPREADSHEET);
        input_note_reading(input, AMOUNT_PROFIT, sent.profit, entry->profit);
    }
    return !is_same(sent.weight, entry->weight) || !is_same(sent.profit, entry->profit);
}

static bool rebuild_instance(struct input *input, struct refusal *refusal) {
    mkp_instance_free(input->instance);
    input->instance = mkp_instance_new();
    mkp_error error = input->instance ? MKP_OK : MKP_ERROR_MEMORY;
    for (enum entry_kind kind = 0; kind < ENTRY_KINDS; kind++)
        for (size_t i = 0; i < input->entries[kind].count && !error; i++)
            error = entry_add_to(input->instance, kind, &input->entries[kind].at[i]);
    return !error || refuse_for_library(refusal, error);
}

bool tidy_entries(struct input *input, struct refusal *refusal) {
    bool tighten = may_tighten(input);
    bool changed = false;
    for (enum entry_kind kind = 0; kind < ENTRY_KINDS; kind++)
        for (size_t i = 0; i < input->entries[kind].count; i++)
            changed |= tidy_entry(input, kind, tighten, &input->entries[kind].at[i]);
    return !changed || rebuild_instance(input, refusal);
}
