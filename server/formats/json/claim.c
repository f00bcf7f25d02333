/* A report as a claim; see claim.h. */
#include "formats/json/claim.h"

#include <math.h>
#include <stdlib.h>

#include "formats/json/values.h"
#include "formats/text/noise.h"

static const double GAP_TOLERANCE = 1e-6;

enum { STATUS, LOWER_BOUND, UPPER_BOUND, GAP, BOUNDS, PACKING, CERTIFICATE, REPORT_FIELDS };
static const char *const report_fields[] = {"status", "lower_bound", "upper_bound", "gap",
                                            "bounds", "packing",     "certificate", NULL};

struct reader {
    const struct input *input;
    struct claim *claim;
    struct refusal *refusal;
    struct buffer items; /* of uint32_t: the list last read */
    size_t load_count;
    mkp_amount amounts[MKP_MAX_RESOURCES]; /* those last read */
    size_t amount_count;
};

/* A figure that may be absent. `given` points to `number` if it is there. */
struct figure {
    mkp_number number;
    const mkp_number *given;
};

void claim_free(struct claim *claim) {
    mkp_claim_free(claim->claim);
    notes_free(&claim->faults);
    buffer_free(&claim->load_places);
}

static bool read_exactly(const json_t *value, mkp_number *number, struct refusal *refusal) {
    if (!json_read_number(value, number, refusal)) return false;
    if (!json_is_string(value) || number_parse_exact(text_trim(json_text(value)), number))
        return true;
    return refuse(
        refusal, REFUSAL_INVALID_NUMBER,
        "a certificate's numbers are read exactly, and can have at most 18 significant digits");
}

/* A total is checked to 15 digits, and cutting a longer one carries it past no such number. */
static bool read_figure(struct json_member member, struct figure *figure, struct refusal *refusal) {
    figure->given = member.value ? &figure->number : NULL;
    return !member.value || json_read_number(member.value, &figure->number, refusal) ||
           refusal_in_key(refusal, member.key);
}

/* The library refuses only what is beyond its range. */
static bool accepted(mkp_error error, struct refusal *refusal) {
    if (error == MKP_OK || error == MKP_ERROR_MEMORY)
        return error == MKP_OK || refuse_for_memory(refusal);
    return refuse(refusal, REFUSAL_NUMBER_TOO_LARGE,
                  "a number here is too large or too fine to check");
}

/* Sets *found, having noted a fault if the instance has no such id. */
static bool find_id(struct reader *reader, const json_t *value, enum entry_kind kind, size_t *index,
                    bool *found) {
    struct text id;
    char spare[NUMBER_TEXT_SIZE];
    if (!json_read_id(value, &id, spare, reader->refusal)) return false;
    *found = input_find(reader->input, kind, id, index);
    if (!*found)
        notes_add(&reader->claim->faults, "the instance has no %s \"%.*s\"", entry_kind_name(kind),
                  text_shown(id), id.start);
    return true;
}

static bool read_items(struct reader *reader, struct json_member list) {
    if (!json_check_array(list, reader->refusal)) return false;
    reader->items.size = 0;
    for (size_t i = 0; i < json_array_size(list.value); i++) {
        size_t index = 0;
        bool found = false;
        if (!find_id(reader, json_array_get(list.value, i), ENTRY_ITEM, &index, &found))
            return json_in_array(list, i, reader->refusal);
        if (found)
            buffer_add(&reader->items, (const char *)&(uint32_t){(uint32_t)index},
                       sizeof(uint32_t));
    }
    return !reader->items.failed || refuse_for_memory(reader->refusal);
}

static const uint32_t *items_read(const struct reader *reader) {
    return (const void *)reader->items.data;
}
static size_t item_count(const struct reader *reader) {
    return reader->items.size / sizeof(uint32_t);
}

/* A load may repeat a number of its knapsack as it was sent, with its noise. `actual` is NULL where
 * the knapsack has none. */
static void check_restated(struct reader *reader, struct load_place place, const char *what,
                           const mkp_number *stated, const mkp_number *actual) {
    if (!stated) return;
    mkp_number tidied = *stated;
    if (actual && (number_compare(*stated, *actual) == 0 ||
                   (noise_remove(&tidied, TRUST_DOUBLE) && number_compare(tidied, *actual) == 0)))
        return;
    notes_add(&reader->claim->faults, "packing.knapsacks[%zu] states a %s of %s, but it is %s",
              place.position, what, NUMBER_TEXT(*stated),
              actual ? NUMBER_TEXT(*actual) : "unlimited");
}

/* Reads an object of amounts by resource into reader->amounts. */
static bool read_amounts(struct reader *reader, struct json_member member) {
    reader->amount_count = 0;
    if (!member.value) return true;
    if (!json_is_object(member.value))
        return json_refuse_type(member.value, "an object", reader->refusal) ||
               refusal_in_key(reader->refusal, member.key);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(member.value, key, value) {
        struct figure amount;
        if (!read_figure((struct json_member){key, value}, &amount, reader->refusal))
            return refusal_in_key(reader->refusal, member.key);
        const struct name *resource = names_find(&reader->input->rules.resources, text_of(key));
        if (!resource)
            notes_add(&reader->claim->faults, "the instance has no resource \"%.*s\"",
                      text_shown(text_of(key)), key);
        else if (reader->amount_count < MKP_MAX_RESOURCES)
            reader->amounts[reader->amount_count++] = (mkp_amount){resource->number, amount.number};
    }
    return true;
}

/* What the load last claimed says about the rules of its knapsack. */
static bool read_load_rules(struct reader *reader, json_t *object, struct load_place place) {
    enum { COST, MAX_ITEMS, MAX_CLASSES, CLASSES, LIMITS, USES, FIELDS };
    static const char *const fields[] = {"cost",   "max_items", "max_classes", "classes",
                                         "limits", "uses",      NULL};
    const struct rules *rules = &reader->input->rules;
    struct json_member members[FIELDS] = {0};
    struct figure figures[FIELDS];
    if (!json_read_members(object, "a knapsack", fields, NULL, members, reader->refusal))
        return false;
    for (int field = COST; field <= CLASSES; field++)
        if (!read_figure(members[field], &figures[field], reader->refusal)) return false;

    const mkp_number *cost = rules_number(rules, RULE_COST, place.knapsack);
    check_restated(reader, place, "cost", figures[COST].given,
                   cost && item_count(reader) > 0 ? cost : &(mkp_number){0});
    check_restated(reader, place, "max_items", figures[MAX_ITEMS].given,
                   rules_number(rules, RULE_MAX_ITEMS, place.knapsack));
    check_restated(reader, place, "max_classes", figures[MAX_CLASSES].given,
                   rules_number(rules, RULE_MAX_CLASSES, place.knapsack));
    if (!read_amounts(reader, members[LIMITS])) return false;
    struct terms limits = rules_terms(rules, RULE_LIMITS, place.knapsack);
    for (size_t i = 0; i < reader->amount_count; i++)
        check_restated(reader, place, "limit", &reader->amounts[i].amount,
                       terms_find(limits, reader->amounts[i].resource));

    if (!members[USES].value && !figures[CLASSES].given) return true;
    return read_amounts(reader, members[USES]) &&
           accepted(mkp_claim_uses(reader->claim->claim, reader->load_count - 1, reader->amounts,
                                   reader->amount_count, figures[CLASSES].given),
                    reader->refusal);
}

static bool read_load(struct reader *reader, json_t *object, size_t position) {
    enum { ID, ITEMS, CAPACITY, WEIGHT, PROFIT, FIELDS };
    static const char *const fields[] = {"id", "items", "capacity", "weight", "profit", NULL};
    struct refusal *refusal = reader->refusal;
    struct json_member members[FIELDS] = {0};
    struct figure figures[FIELDS];
    struct load_place place = {.position = position};
    bool found = false;
    if (!json_read_members(object, "a knapsack", fields, NULL, members, refusal)) return false;
    for (int field = ID; field <= ITEMS; field++)
        if (!members[field].value) return json_refuse_missing("a knapsack", fields[field], refusal);
    for (int field = CAPACITY; field < FIELDS; field++)
        if (!read_figure(members[field], &figures[field], refusal)) return false;
    if (!find_id(reader, members[ID].value, ENTRY_KNAPSACK, &place.knapsack, &found))
        return refusal_in_key(refusal, members[ID].key);
    if (!read_items(reader, members[ITEMS])) return false;
    if (!found) return true;

    check_restated(reader, place, "capacity", figures[CAPACITY].given,
                   &reader->input->entries[ENTRY_KNAPSACK].at[place.knapsack].weight);
    reader->load_count++;
    buffer_add(&reader->claim->load_places, (const char *)&place, sizeof place);
    return accepted(mkp_claim_load(reader->claim->claim, place.knapsack, items_read(reader),
                                   item_count(reader), figures[WEIGHT].given,
                                   figures[PROFIT].given),
                    refusal) &&
           read_load_rules(reader, object, place);
}

static bool read_packing(struct reader *reader, json_t *object) {
    enum { KNAPSACKS, UNPACKED, COST, USED, FIELDS };
    static const char *const fields[] = {"knapsacks", "unpacked", "cost", "knapsacks_used", NULL};
    struct refusal *refusal = reader->refusal;
    struct json_member members[FIELDS] = {0};
    if (!json_read_members(object, "a packing", fields, NULL, members, refusal)) return false;
    if (!members[KNAPSACKS].value) return json_refuse_missing("a packing", "knapsacks", refusal);
    if (!json_check_array(members[KNAPSACKS], refusal)) return false;
    for (size_t i = 0; i < json_array_size(members[KNAPSACKS].value); i++)
        if (!read_load(reader, json_array_get(members[KNAPSACKS].value, i), i))
            return json_in_array(members[KNAPSACKS], i, refusal);
    struct figure cost, used;
    if (!read_figure(members[COST], &cost, refusal) ||
        !read_figure(members[USED], &used, refusal) ||
        !accepted(mkp_claim_cost(reader->claim->claim, cost.given, used.given), refusal))
        return false;
    return !members[UNPACKED].value ||
           (read_items(reader, members[UNPACKED]) &&
            accepted(
                mkp_claim_unpacked(reader->claim->claim, items_read(reader), item_count(reader)),
                refusal));
}

static bool read_certificate(struct reader *reader, json_t *object) {
    enum { MULTIPLIERS, VALUE, FIELDS };
    static const char *const fields[] = {"multipliers", "value", NULL};
    struct refusal *refusal = reader->refusal;
    struct json_member members[FIELDS] = {0};
    mkp_number value;
    if (!json_read_members(object, "a certificate", fields, NULL, members, refusal)) return false;
    for (int field = 0; field < FIELDS; field++)
        if (!members[field].value)
            return json_refuse_missing("a certificate", fields[field], refusal);
    if (!json_check_array(members[MULTIPLIERS], refusal)) return false;
    if (!read_exactly(members[VALUE].value, &value, refusal))
        return refusal_in_key(refusal, members[VALUE].key);

    size_t count = json_array_size(members[MULTIPLIERS].value);
    mkp_number *multipliers = calloc(count + 1, sizeof *multipliers);
    bool read = multipliers || refuse_for_memory(refusal);
    for (size_t i = 0; read && i < count; i++)
        read =
            read_exactly(json_array_get(members[MULTIPLIERS].value, i), &multipliers[i], refusal) ||
            json_in_array(members[MULTIPLIERS], i, refusal);
    read = read && accepted(mkp_claim_certificate(reader->claim->claim, multipliers, count, value),
                            refusal);
    free(multipliers);
    return read;
}

/* Without solving a relaxation, all that can be said of its bound is that no packing beats it. */
static bool check_bound(struct reader *reader, json_t *object, const char *name,
                        const mkp_number *lower_bound) {
    static const char *const fields[] = {"value", NULL};
    struct json_member member = {0};
    struct figure value;
    if (!json_read_members(object, "a bound", fields, NULL, &member, reader->refusal) ||
        !read_figure(member, &value, reader->refusal))
        return false;
    if (value.given && lower_bound && number_compare(value.number, *lower_bound) < 0)
        notes_add(&reader->claim->faults, "the %s bound %s is below lower_bound, %s", name,
                  NUMBER_TEXT(value.number), NUMBER_TEXT(*lower_bound));
    return true;
}

static bool check_bounds(struct reader *reader, json_t *object, const mkp_number *lower_bound) {
    struct json_member members[METHOD_COUNT] = {0};
    if (!json_read_members(object, "the bounds", method_names, NULL, members, reader->refusal))
        return false;
    for (size_t i = 0; i < METHOD_COUNT; i++)
        if (members[i].value &&
            !check_bound(reader, members[i].value, method_names[i], lower_bound))
            return refusal_in_key(reader->refusal, members[i].key);
    return true;
}

/* Only their ratio matters, and tiny bounds would both be 0 as doubles. */
static double gap_between(mkp_number upper, mkp_number lower) {
    if (upper.digits == 0 && lower.digits == 0) return 0;
    bool by_upper = lower.digits == 0 || (upper.digits != 0 && upper.exponent > lower.exponent);
    int32_t scale = by_upper ? upper.exponent : lower.exponent;
    double high = mkp_number_to_double((mkp_number){upper.digits, upper.exponent - scale});
    double low = mkp_number_to_double((mkp_number){lower.digits, lower.exponent - scale});
    return (high - low) / fmax(fabs(high), fabs(low));
}

static void check_gap(struct reader *reader, const struct figure *figures) {
    if (!figures[GAP].given || !figures[LOWER_BOUND].given || !figures[UPPER_BOUND].given) return;
    double gap = gap_between(figures[UPPER_BOUND].number, figures[LOWER_BOUND].number);
    if (fabs(gap - mkp_number_to_double(figures[GAP].number)) > GAP_TOLERANCE)
        notes_add(&reader->claim->faults, "gap is %s, but lower_bound and upper_bound make it %g",
                  NUMBER_TEXT(figures[GAP].number), gap);
}

static bool read_status(struct json_member member, bool *optimal, mkp_outcome *outcome,
                        struct refusal *refusal) {
    struct text status = json_is_string(member.value) ? json_text(member.value) : text_of("");
    *optimal = name_matches(status, "optimal");
    if (name_matches(status, "infeasible")) *outcome = MKP_INFEASIBLE;
    if (name_matches(status, "unknown")) *outcome = MKP_UNKNOWN;
    if (!member.value || *optimal || *outcome != MKP_PACKED || name_matches(status, "feasible"))
        return true;
    refusal_set(refusal, REFUSAL_WRONG_TYPE,
                "expected \"optimal\", \"feasible\", \"infeasible\" or \"unknown\"");
    return refusal_in_key(refusal, member.key);
}

static bool read_report(struct reader *reader, json_t *report) {
    struct refusal *refusal = reader->refusal;
    struct json_member members[REPORT_FIELDS] = {0};
    struct figure figures[REPORT_FIELDS];
    bool optimal = false;
    mkp_outcome *outcome = &reader->claim->outcome;
    if (!json_read_members(report, "a report", report_fields, NULL, members, refusal) ||
        !read_status(members[STATUS], &optimal, outcome, refusal) ||
        !accepted(mkp_claim_outcome(reader->claim->claim, *outcome), refusal))
        return false;
    if (!members[PACKING].value && *outcome == MKP_PACKED)
        return json_refuse_missing("a report", "packing", refusal);
    for (int field = LOWER_BOUND; field <= GAP; field++)
        if (!read_figure(members[field], &figures[field], refusal)) return false;
    if (members[PACKING].value && !read_packing(reader, members[PACKING].value))
        return refusal_in_key(refusal, members[PACKING].key);
    if (members[CERTIFICATE].value && !read_certificate(reader, members[CERTIFICATE].value))
        return refusal_in_key(refusal, members[CERTIFICATE].key);
    if (members[BOUNDS].value &&
        !check_bounds(reader, members[BOUNDS].value, figures[LOWER_BOUND].given))
        return refusal_in_key(refusal, members[BOUNDS].key);
    check_gap(reader, figures);
    reader->claim->has_upper_bound = figures[UPPER_BOUND].given != NULL;
    if (figures[UPPER_BOUND].given) reader->claim->upper_bound = figures[UPPER_BOUND].number;
    return accepted(mkp_claim_bounds(reader->claim->claim, figures[LOWER_BOUND].given,
                                     figures[UPPER_BOUND].given, optimal),
                    refusal);
}

bool json_read_claim(json_t *report, const struct input *input, struct claim *claim,
                     struct refusal *refusal) {
    struct reader reader = {input, claim, .refusal = refusal};
    claim->claim = mkp_claim_new();
    bool read = claim->claim ? read_report(&reader, report) : refuse_for_memory(refusal);
    buffer_free(&reader.items);
    return read && (!claim->load_places.failed || refuse_for_memory(refusal));
}
