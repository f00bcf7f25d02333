/* A report or an instance, written as JSON; see report.h. */
#include "formats/output/report.h"

#include <math.h>

#include "formats/output/cause.h"
#include "formats/output/members.h"
#include "formats/output/statistics.h"
#include "formats/request/options.h"

enum { LOOK_AHEAD = 8 };

static const char rounded_warning[] =
    "the numbers fit no integer grid within the limits, so the relaxations and any certificate are "
    "computed on numbers rounded loosely, and at_least refers to those; the upper bounds still "
    "hold, the packing and the status are for the numbers as read, and a total of over 18 digits "
    "may be shown rounded";

const char *stop_reason_name(mkp_stop_reason reason) {
    static const char *const names[] = {
        [MKP_STOP_COMPLETED] = "completed", [MKP_STOP_TIME_LIMIT] = "time_limit",
        [MKP_STOP_GAP_LIMIT] = "gap_limit", [MKP_STOP_MEMORY_LIMIT] = "memory_limit",
        [MKP_STOP_CANCELLED] = "cancelled", [MKP_STOP_SOLVER_FAILURE] = "solver_failure"};
    return names[reason];
}

const char *report_status(const mkp_report *report) {
    mkp_outcome outcome = mkp_report_summary(report)->outcome;
    if (outcome != MKP_PACKED) return outcome == MKP_INFEASIBLE ? "infeasible" : "unknown";
    return mkp_report_optimum(report) ? "optimal" : "feasible";
}

const char *report_next_warning(const struct input *input, const mkp_report *report,
                                const char *previous) {
    if (previous == rounded_warning) return NULL;
    const char *next = notes_next(&input->warnings, previous);
    return !next && mkp_report_summary(report)->rounded ? rounded_warning : next;
}

static void put_seconds(struct buffer *out, double seconds) {
    member_number(out, ",\"seconds\":", (mkp_number){llround(seconds * 1e6), -6});
}

static void put_items(struct buffer *out, const struct input *input, const uint32_t *items,
                      size_t count) {
    buffer_add_char(out, '[');
    const struct entries *entries = &input->entries[ENTRY_ITEM];
    for (size_t i = 0; i < count; i++) {
        if (entries->by_id && i + 2 * LOOK_AHEAD < count) { /* ids lie scattered in memory */
            __builtin_prefetch(&entries->at[items[i + 2 * LOOK_AHEAD]].id);
            __builtin_prefetch(input->strings.data + entries->at[items[i + LOOK_AHEAD]].id);
        }
        if (i > 0) buffer_add_char(out, ',');
        member_id(out, "", input, ENTRY_ITEM, items[i]);
    }
    buffer_add_char(out, ']');
}

static const char *name_of(const struct input *input) {
    return input->name ? input->strings.data + input->name : NULL;
}

static void write_instance(const struct input *input, struct buffer *out) {
    member_string(out, ",\"instance\":{\"name\":", name_of(input));
    member_count(out, ",\"items\":", input->entries[ENTRY_ITEM].copies);
    member_count(out, ",\"knapsacks\":", input->entries[ENTRY_KNAPSACK].copies);
    if (input_has_unlimited(input)) member_boolean(out, ",\"unlimited\":", true);
    buffer_add_char(out, '}');
}

static void write_bounds(const mkp_report *report, struct buffer *out) {
    const char *separator = "";
    buffer_add_text(out, ",\"bounds\":{");
    for (mkp_method method = MKP_LINEAR; method <= MKP_COMBINED; method++) {
        const mkp_bound *bound = mkp_report_bound(report, method);
        if (!bound) continue;
        member_string(out, separator, method_names[method]);
        member_number(out, ":{\"value\":", bound->value);
        member_number(out, ",\"at_least\":", bound->at_least);
        member_boolean(out, ",\"converged\":", bound->converged);
        put_seconds(out, bound->seconds);
        if (method == MKP_COLUMN_GENERATION || method == MKP_COMBINED) {
            member_count(out, ",\"iterations\":", (size_t)bound->iterations);
            member_count(out, ",\"columns\":", (size_t)bound->columns);
            member_boolean(out, ",\"integral\":", bound->integral);
        }
        buffer_add_char(out, '}');
        separator = ",";
    }
    buffer_add_char(out, '}');
}

/* What the load uses, and 0 of whatever else its knapsack limits. */
static void write_uses(const struct input *input, const mkp_load *load, struct buffer *out) {
    struct terms limits = rules_terms(&input->rules, RULE_LIMITS, load->knapsack);
    if (load->use_count + limits.count == 0) return;
    const char *lead = ",\"uses\":{";
    for (size_t use = 0, limit = 0; use < load->use_count || limit < limits.count; lead = ",") {
        size_t used = use < load->use_count ? load->uses[use].resource : SIZE_MAX;
        size_t limited = limit < limits.count ? limits.at[limit].subject : SIZE_MAX;
        member_string(out, lead,
                      rules_resource_name(&input->rules, used < limited ? used : limited));
        member_number(out, ":", used <= limited ? load->uses[use++].amount : (mkp_number){0});
        limit += limited <= used;
    }
    buffer_add_char(out, '}');
}

static void write_loads(const struct input *input, const mkp_report *report, struct buffer *out) {
    const mkp_load *load = NULL;
    for (size_t i = 0; (load = mkp_report_load(report, i)); i++) {
        size_t knapsack = load->knapsack;
        const mkp_number *cost = rules_number(&input->rules, RULE_COST, knapsack);
        member_id(out, i > 0 ? ",{\"id\":" : "{\"id\":", input, ENTRY_KNAPSACK, knapsack);
        member_number(out, ",\"capacity\":", input->entries[ENTRY_KNAPSACK].at[knapsack].weight);
        member_number(out, ",\"weight\":", load->weight);
        member_number(out, ",\"profit\":", load->profit);
        if (cost) member_number(out, ",\"cost\":", load->item_count > 0 ? *cost : (mkp_number){0});
        write_uses(input, load, out);
        member_rule(out, input, RULE_LIMITS, knapsack);
        member_rule(out, input, RULE_MAX_ITEMS, knapsack);
        if (input->rules.classes.count > 0 ||
            rules_number(&input->rules, RULE_MAX_CLASSES, knapsack))
            member_count(out, ",\"classes\":", load->class_count);
        member_rule(out, input, RULE_MAX_CLASSES, knapsack);
        buffer_add_text(out, ",\"items\":");
        put_items(out, input, load->items, load->item_count);
        buffer_add_char(out, '}');
    }
}

static void write_packing(const struct input *input, const mkp_report *report, struct buffer *out) {
    const mkp_summary *summary = mkp_report_summary(report);
    if (summary->outcome != MKP_PACKED) {
        buffer_add_text(out, ",\"packing\":null");
        return;
    }
    buffer_add_text(out, ",\"packing\":{\"knapsacks\":[");
    write_loads(input, report, out);
    size_t count = 0;
    const uint32_t *unpacked = mkp_report_unpacked(report, &count);
    buffer_add_text(out, "],\"unpacked\":");
    put_items(out, input, unpacked, count);
    member_number(out, ",\"cost\":", summary->cost);
    member_count(out, ",\"knapsacks_used\":", summary->knapsacks_used);
    buffer_add_char(out, '}');
}

static void write_certificate(const struct input *input, const mkp_report *report,
                              struct buffer *out) {
    mkp_number value;
    const mkp_number *multipliers = mkp_report_certificate(report, &value);
    if (!multipliers) return;
    buffer_add_text(out, ",\"certificate\":{\"multipliers\":[");
    for (size_t i = 0; i < input->entries[ENTRY_ITEM].count; i++)
        member_number(out, i > 0 ? "," : "", multipliers[i]);
    member_number(out, "],\"value\":", value);
    buffer_add_char(out, '}');
}

static void write_entry(const struct input *input, enum entry_kind kind, size_t index,
                        struct buffer *out) {
    const struct entry *entry = &input->entries[kind].at[index];
    member_id(out, "{\"id\":", input, kind, index);
    if (kind == ENTRY_KNAPSACK) member_number(out, ",\"capacity\":", entry->weight);
    if (kind == ENTRY_ITEM && !rules_terms(&input->rules, RULE_PROFITS, index).is_given)
        member_number(out, ",\"profit\":", entry->profit);
    if (kind == ENTRY_ITEM && !rules_terms(&input->rules, RULE_WEIGHTS, index).is_given)
        member_number(out, ",\"weight\":", entry->weight);
    if (entry->is_unlimited)
        member_string(out, ",\"quantity\":", "unlimited");
    else
        member_count(out, ",\"quantity\":", entry->quantity);
    for (enum rule rule = 0; input->rules.term_count > 0 && rule < RULE_COUNT; rule++)
        if (rule_owner(rule) == kind) member_rule(out, input, rule, index);
    buffer_add_char(out, '}');
}

static void write_entries(const struct input *input, enum entry_kind kind, struct buffer *out) {
    buffer_printf(out, ",\"%ss\":[", entry_kind_name(kind));
    for (size_t i = 0; i < input->entries[kind].count; i++) {
        if (i > 0) buffer_add_char(out, ',');
        write_entry(input, kind, i, out);
    }
    buffer_add_char(out, ']');
}

static void write_warnings(const struct input *input, const mkp_report *report,
                           struct buffer *out) {
    const char *separator = "";
    buffer_add_text(out, ",\"warnings\":[");
    for (const char *warning = NULL; (warning = report_next_warning(input, report, warning));) {
        member_string(out, separator, warning);
        separator = ",";
    }
    buffer_add_char(out, ']');
}

static void write_figures(const mkp_report *report, struct buffer *out) {
    const mkp_summary *summary = mkp_report_summary(report);
    const char *optimum = mkp_report_optimum(report);
    if (summary->outcome == MKP_INFEASIBLE) {
        buffer_add_text(out, ",\"upper_bound\":null,\"lower_bound\":null,\"gap\":null");
    } else if (summary->outcome == MKP_UNKNOWN) {
        member_number(out, ",\"upper_bound\":", summary->upper_bound);
        buffer_add_text(out, ",\"lower_bound\":null,\"gap\":null");
    } else if (optimum && !summary->optimal) { /* it has more digits than the summary holds */
        buffer_printf(out, ",\"upper_bound\":%s,\"lower_bound\":%s,\"gap\":0", optimum, optimum);
    } else {
        member_number(out, ",\"upper_bound\":", summary->upper_bound);
        member_number(out, ",\"lower_bound\":", summary->lower_bound);
        member_number(out, ",\"gap\":", number_from_double(summary->gap));
    }
}

static void write_cause(const struct input *input, const mkp_report *report, struct buffer *out) {
    struct buffer sentence = {0};
    if (mkp_report_cause(report)) cause_write(input, mkp_report_cause(report), &sentence);
    member_string(out, ",\"cause\":", sentence.data);
    out->failed |= sentence.failed;
    buffer_free(&sentence);
}

static void write_report(const struct input *input, const mkp_report *report,
                         mkp_stop_reason stop_reason, bool with_statistics, struct buffer *out) {
    static const char *const objectives[] = {[OBJECTIVE_PROFIT] = "profit",
                                             [OBJECTIVE_COST] = "cost",
                                             [OBJECTIVE_KNAPSACKS] = "knapsacks"};
    member_string(out, "{\"status\":", report_status(report));
    member_string(out, ",\"stop_reason\":", stop_reason_name(stop_reason));
    write_cause(input, report, out);
    if (mkp_has_rules(input->instance))
        member_string(out, ",\"objective\":", objectives[input->rules.objective]);
    write_figures(report, out);
    put_seconds(out, mkp_report_summary(report)->seconds);
    write_instance(input, out);
    write_bounds(report, out);
    write_packing(input, report, out);
    write_certificate(input, report, out);
    if (with_statistics) statistics_write_json(report, out);
    write_warnings(input, report, out);
    buffer_add_text(out, "}\n");
}

void report_write_json(const struct input *input, const mkp_report *report,
                       mkp_stop_reason stop_reason, struct buffer *out) {
    write_report(input, report, stop_reason, true, out);
}

void report_write_without_statistics(const struct input *input, const mkp_report *report,
                                     struct buffer *out) {
    write_report(input, report, mkp_report_summary(report)->stop_reason, false, out);
}

void instance_write_json(const struct input *input, struct buffer *out) {
    member_string(out, "{\"name\":", name_of(input));
    write_entries(input, ENTRY_ITEM, out);
    write_entries(input, ENTRY_KNAPSACK, out);
    const char *separator = "";
    buffer_add_text(out, ",\"meta\":{\"warnings\":[");
    for (const char *warning = NULL; (warning = notes_next(&input->warnings, warning));) {
        member_string(out, separator, warning);
        separator = ",";
    }
    buffer_add_text(out, "]}}\n");
}
