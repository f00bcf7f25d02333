/* An instance as its sender wrote it; see input.h. */
#include "formats/request/input.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>

#include "formats/text/noise.h"

enum {
    FIRST_CAPACITY = 32,
    LONGEST_NAME = 4096,
    LIBRARY_BYTES_AN_ENTRY = 24,
    LIBRARY_BYTES_A_TERM = 64
};

static const size_t most_copies = (size_t)1 << 30; /* libmkp's own limit */

bool input_init(struct input *input, const struct input_limits *limits, struct refusal *refusal) {
    *input = (struct input){.limits = *limits, .instance = mkp_instance_new()};
    return input->instance || refuse_for_memory(refusal);
}

void input_free(struct input *input) {
    mkp_instance_free(input->instance);
    for (size_t kind = 0; kind < ENTRY_KINDS; kind++) {
        free(input->entries[kind].at);
        free(input->entries[kind].by_id);
    }
    rules_free(&input->rules);
    buffer_free(&input->strings);
    notes_free(&input->warnings);
}

bool input_copy(struct input *copy, const struct input *input, struct refusal *refusal) {
    if (!input_init(copy, &input->limits, refusal)) return false;
    const struct entries *knapsacks = &input->entries[ENTRY_KNAPSACK];
    for (const struct entry *at = knapsacks->at; at && at < knapsacks->at + knapsacks->count;
         at++) {
        struct new_entry entry = {
            .weight = at->weight, .quantity = at->quantity, .is_unlimited = at->is_unlimited};
        if (!input_add(copy, ENTRY_KNAPSACK, &entry, refusal)) return false;
    }
    copy->packs_all = input->packs_all;
    copy->has_knapsacks = input->has_knapsacks;
    notes_free(&copy->warnings);
    copy->warnings = (struct notes){0};
    for (const char *note = NULL; (note = notes_next(&input->warnings, note));)
        input_warn(copy, "%s", note);
    return true;
}

size_t input_memory(const struct input *input) {
    const struct rules *rules = &input->rules;
    size_t bytes = input->strings.capacity + rules->resources.bytes + rules->classes.bytes +
                   rules->term_count * (sizeof(struct term) + LIBRARY_BYTES_A_TERM);
    for (const struct entries *entries = input->entries; entries < input->entries + ENTRY_KINDS;
         entries++)
        bytes += entries->capacity * (sizeof *entries->at + LIBRARY_BYTES_AN_ENTRY) +
                 entries->slot_count * sizeof *entries->by_id;
    return bytes;
}

const char *entry_kind_name(enum entry_kind kind) {
    return kind == ENTRY_ITEM ? "item" : "knapsack";
}

/* ---- Amounts ---- */

static const char *const amount_names[AMOUNT_KINDS] = {
    "profit", "weight", "capacity", "quantity", "resource's amount", "limit", "cost", "maximum"};

bool amount_check(enum amount amount, mkp_number number, struct refusal *refusal) {
    if (number_too_large(number))
        return refuse(refusal, REFUSAL_NUMBER_TOO_LARGE,
                      "this %s is beyond the limit of 2^53 (9007199254740992); use a larger unit",
                      amount_names[amount]);
    if (number.digits < 0 && amount != AMOUNT_PROFIT)
        return refuse(refusal, REFUSAL_NEGATIVE_NUMBER,
                      "a %s cannot be negative, and this one is %s", amount_names[amount],
                      NUMBER_TEXT(number));
    if ((amount == AMOUNT_QUANTITY || amount == AMOUNT_MAXIMUM) && number.exponent != 0)
        return refuse(refusal, REFUSAL_INVALID_NUMBER,
                      "a %s must be a whole number, and this one is %s", amount_names[amount],
                      NUMBER_TEXT(number));
    return true;
}

static bool first_time(bool *warned) {
    bool first = !*warned;
    *warned = true;
    return first;
}

void input_note_reading(struct input *input, enum amount amount, mkp_number sent, mkp_number read) {
    if (sent.digits != read.digits) {
        if (first_time(&input->warned_of_noise[amount]))
            input_warn(input,
                       "the %s %s was read as %s, its last digits taken for floating-point noise, "
                       "as others may have been; the answer is for the numbers as read",
                       amount_names[amount], NUMBER_TEXT(sent), NUMBER_TEXT(read));
    } else if (number_is_full(sent) && first_time(&input->warned_of_length[amount])) {
        input_warn(input,
                   "a %s was read as %s, and any digits past those were dropped, as from others "
                   "of over 18 digits or 400 decimal places; the answer is for the numbers as read",
                   amount_names[amount], NUMBER_TEXT(sent));
    }
}

void input_tidy(struct input *input, enum amount amount, mkp_number *number) {
    mkp_number sent = *number;
    noise_remove(number, TRUST_DOUBLE);
    input_note_reading(input, amount, sent, *number);
}

mkp_error entry_add_to(mkp_instance *instance, enum entry_kind kind, const struct entry *entry) {
    return kind == ENTRY_ITEM
               ? mkp_add_item(instance, entry->profit, entry->weight, entry->quantity)
               : mkp_add_knapsack(instance, entry->weight, entry->quantity);
}

/* ---- Ids ---- */

/* Returns where the copy starts, which is never 0. */
static size_t keep_string(struct input *input, struct text text) {
    buffer_add_char(&input->strings, '\0');
    size_t start = input->strings.size;
    buffer_add(&input->strings, text.start, text.size);
    return start;
}

const char *input_id(const struct input *input, enum entry_kind kind, size_t index,
                     char spare[NUMBER_TEXT_SIZE]) {
    size_t id = input->entries[kind].at[index].id;
    return id ? input->strings.data + id : number_text((mkp_number){(int64_t)index, 0}, spare);
}

static uint32_t hash_of(struct text id, uint64_t seed) {
    for (size_t i = 0; i < id.size; i++) {
        seed = (seed ^ (unsigned char)id.start[i]) * UINT64_C(0x9e3779b97f4a7c15);
        seed ^= seed >> 29;
    }
    return (uint32_t)seed;
}

/* The slot that holds this id, or else the empty one where it belongs, given its hash. */
static struct id_slot *slot_of(const struct input *input, enum entry_kind kind, struct text id,
                               uint32_t *hash) {
    const struct entries *entries = &input->entries[kind];
    *hash = hash_of(id, entries->seed);
    for (size_t probe = *hash;; probe++) {
        struct id_slot *slot = &entries->by_id[probe & (entries->slot_count - 1)];
        char spare[NUMBER_TEXT_SIZE];
        if (slot->number == 0 || (slot->hash == *hash &&
                                  text_equals(id, input_id(input, kind, slot->number - 1, spare))))
            return slot;
    }
}

/* Keeps the table at most half full. Its seed is secret, so no file can be made to collide. */
static bool grow_id_table(struct entries *entries) {
    size_t slot_count = 2 * entries->capacity;
    if (entries->by_id && entries->slot_count == slot_count) return true;
    struct id_slot *slots = calloc(slot_count, sizeof *slots);
    if (!slots) return false;
    if (!entries->by_id && getrandom(&entries->seed, sizeof entries->seed, GRND_NONBLOCK) < 0)
        entries->seed = (uintptr_t)slots;
    for (size_t i = 0; entries->by_id && i < entries->slot_count; i++) {
        if (entries->by_id[i].number == 0) continue;
        size_t probe = entries->by_id[i].hash;
        while (slots[probe & (slot_count - 1)].number != 0) probe++;
        slots[probe & (slot_count - 1)] = entries->by_id[i];
    }
    free(entries->by_id);
    entries->by_id = slots;
    entries->slot_count = slot_count;
    return true;
}

static bool file_id(struct input *input, enum entry_kind kind, size_t index,
                    struct refusal *refusal) {
    const struct entries *entries = &input->entries[kind];
    char spare[NUMBER_TEXT_SIZE];
    struct text id = text_of(input_id(input, kind, index, spare));
    uint32_t hash = 0;
    struct id_slot *slot = slot_of(input, kind, id, &hash);
    if (slot->number != 0) {
        bool both_given = entries->at[slot->number - 1].id && entries->at[index].id;
        return refuse(refusal, REFUSAL_DUPLICATE_ID, "two %ss have the id \"%.*s\"; %s",
                      entry_kind_name(kind), text_shown(id), id.start,
                      both_given ? "give each its own, or use one with a quantity"
                                 : "one has it by default, as its index from 0");
    }
    *slot = (struct id_slot){hash, (uint32_t)index + 1};
    return true;
}

/* Files the id of the entry just past the last, and with the first id given, all before it. */
static bool file_new_id(struct input *input, enum entry_kind kind, struct refusal *refusal) {
    struct entries *entries = &input->entries[kind];
    if (!entries->by_id && !entries->at[entries->count].id) return true;
    size_t first = entries->by_id ? entries->count : 0;
    if (input->strings.failed || !grow_id_table(entries)) return refuse_for_memory(refusal);
    for (size_t index = first; index <= entries->count; index++)
        if (!file_id(input, kind, index, refusal)) return false;
    return true;
}

bool input_find(const struct input *input, enum entry_kind kind, struct text id, size_t *index) {
    const struct entries *entries = &input->entries[kind];
    if (entries->by_id) {
        uint32_t held = slot_of(input, kind, id, &(uint32_t){0})->number;
        *index = (size_t)held - 1;
        return held != 0;
    }
    mkp_number number;
    char written[NUMBER_TEXT_SIZE];
    if (!number_parse_exact(id, &number) || number.exponent != 0) return false;
    *index = (size_t)number.digits;
    return *index < entries->count && number_write(number, written) == id.size &&
           memcmp(written, id.start, id.size) == 0;
}

/* ---- Entries ---- */

static bool check_limits(const struct input *input, enum entry_kind kind,
                         const struct new_entry *entry, struct refusal *refusal) {
    const struct entries *entries = &input->entries[kind];
    size_t limit = kind == ENTRY_ITEM ? input->limits.max_items : input->limits.max_knapsacks;
    if (limit > most_copies) limit = most_copies;
    if (entries->count >= limit || (uint64_t)entry->quantity > limit - entries->copies)
        return refuse(refusal, REFUSAL_LIMIT_EXCEEDED,
                      "more than the limit of %zu %ss, copies counted (--max-%ss raises it)", limit,
                      entry_kind_name(kind), entry_kind_name(kind));
    if (entry->id.start && entry->id.size == 0)
        return refuse(refusal, REFUSAL_INVALID_ID, "an id cannot be empty; fill it in");
    if (entry->id.size > input->limits.max_id_bytes)
        return refuse(refusal, REFUSAL_INVALID_ID,
                      "an id of %zu bytes is past the limit of %zu (--max-id-bytes raises it)",
                      entry->id.size, input->limits.max_id_bytes);
    return true;
}

static bool make_room(struct entries *entries) {
    if (entries->count < entries->capacity) return true;
    size_t capacity = entries->capacity ? 2 * entries->capacity : FIRST_CAPACITY;
    struct entry *grown = reallocarray(entries->at, capacity, sizeof *grown);
    if (!grown) return false;
    entries->at = grown;
    entries->capacity = capacity;
    return true;
}

bool input_add(struct input *input, enum entry_kind kind, const struct new_entry *entry,
               struct refusal *refusal) {
    struct entries *entries = &input->entries[kind];
    if (!check_limits(input, kind, entry, refusal)) return false;
    if (!make_room(entries)) return refuse_for_memory(refusal);
    struct entry *added = &entries->at[entries->count];
    *added = (struct entry){
        .profit = entry->profit,
        .weight = entry->weight,
        .id = entry->id.start ? keep_string(input, entry->id) : 0,
        .quantity = (uint32_t)entry->quantity,
        .id_is_text = entry->id.start && entry->id_is_text,
        .is_unlimited = entry->is_unlimited,
    };
    if (!file_new_id(input, kind, refusal)) return false;
    mkp_error error = entry_add_to(input->instance, kind, added);
    if (error != MKP_OK) return refuse_for_library(refusal, error);
    entries->count++;
    entries->copies += (size_t)entry->quantity;
    return true;
}

bool input_add_distinct(struct input *input, enum entry_kind kind, const struct new_entry *entry,
                        const char *place, size_t number, struct refusal *refusal) {
    size_t index = 0;
    if (!entry->id.start || entry->id.size > input->limits.max_id_bytes ||
        !input_find(input, kind, entry->id, &index))
        return input_add(input, kind, entry, refusal);
    input->entries[kind].at[index].id_was_repeated = true;
    char tag[2 * NUMBER_TEXT_SIZE];
    size_t tag_size = (size_t)snprintf(tag, sizeof tag, " (%s %zu)", place, number);
    size_t room = input->limits.max_id_bytes > tag_size ? input->limits.max_id_bytes - tag_size : 0;
    struct buffer id = {0};
    buffer_add(&id, entry->id.start, text_cut(entry->id, room).size);
    buffer_add_text(&id, tag);
    struct new_entry renamed = *entry;
    renamed.id = (struct text){id.data, id.size};
    renamed.id_is_text = true;
    bool added = id.failed ? refuse_for_memory(refusal) : input_add(input, kind, &renamed, refusal);
    if (added && first_time(&input->warned_of_ids[kind]))
        input_warn(
            input,
            "the id \"%.*s\" is repeated; each %s was kept, and a repeated id made distinct, "
            "as in \"%.*s%s\"",
            text_shown(entry->id), entry->id.start, entry_kind_name(kind), text_shown(entry->id),
            entry->id.start, tag);
    buffer_free(&id);
    return added;
}

bool input_offer(const struct input *input, size_t item, size_t knapsack, mkp_number *profit,
                 mkp_number *weight) {
    *profit = input->entries[ENTRY_ITEM].at[item].profit;
    *weight = input->entries[ENTRY_ITEM].at[item].weight;
    for (enum rule rule = RULE_ALLOWED; rule <= RULE_WEIGHTS; rule++) {
        struct terms terms = rules_terms(&input->rules, rule, item);
        if (!terms.is_given) continue;
        const mkp_number *number = terms_find(terms, knapsack);
        if (!number) return false;
        if (rule == RULE_PROFITS) *profit = *number;
        if (rule == RULE_WEIGHTS) *weight = *number;
    }
    return true;
}

bool input_set_name(struct input *input, struct text name, struct refusal *refusal) {
    if (name.size > LONGEST_NAME)
        return refuse(refusal, REFUSAL_LIMIT_EXCEEDED,
                      "a name can have at most %d bytes; longer text can go under \"meta\"",
                      LONGEST_NAME);
    input->name = keep_string(input, name);
    return !input->strings.failed || refuse_for_memory(refusal);
}

bool input_wants_knapsacks(struct input *input) {
    if (input->has_knapsacks) {
        input_warn(input, "the capacities option replaces the knapsacks listed in the input; any "
                          "limit or rule on those was not obeyed");
        return false;
    }
    input->has_knapsacks = true;
    return true;
}

bool input_has_unlimited(const struct input *input) {
    const struct entries *knapsacks = &input->entries[ENTRY_KNAPSACK];
    for (size_t i = 0; i < knapsacks->count; i++)
        if (knapsacks->at[i].is_unlimited) return true;
    return false;
}

bool refuse_for_no_knapsacks(struct refusal *refusal, const char *other_way) {
    refusal_set(refusal, REFUSAL_MISSING_FIELD,
                "there are items but no knapsacks; give the capacities option, as in "
                "?capacities=100,80 or --capacities 100,80%s",
                other_way);
    return refusal_in_parameter(refusal, "capacities");
}
