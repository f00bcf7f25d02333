/* A report or an instance, written as JSON; see report.h. */
#include "formats/output/report.h"

#include <math.h>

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

const char *report_next_warning(const struct input *input, const mkp_report *report,
                                const char *previous) {
    if (previous == rounded_warning) return NULL;
    const char *next = notes_next(&input->warnings, previous);
    return !next && mkp_report_summary(report)->rounded ? rounded_warning : next;
}

/* In these, `lead` is the JSON up to the value: ",\"gap\":". */

static void put_number(struct buffer *out, const char *lead, mkp_number number) {
    buffer_add_text(out, lead);
    buffer_add_number(out, number);
}

static void put_count(struct buffer *out, const char *lead, size_t count) {
    buffer_add_text(out, lead);
    buffer_add_count(out, count);
}

static void put_string(struct buffer *out, const char *lead, const char *text) {
    buffer_add_text(out, lead);
    buffer_add_json_string(out, text);
}

static void put_boolean(struct buffer *out, const char *lead, bool value) {
    buffer_add_text(out, lead);
    buffer_add_text(out, value ? "true" : "false");
}

static void put_seconds(struct buffer *out, double seconds) {
    put_number(out, ",\"seconds\":", (mkp_number){llround(seconds * 1e6), -6});
}

static void put_id(struct buffer *out, const struct input *input, enum entry_kind kind,
                   size_t index) {
    const struct entries *entries = &input->entries[kind];
    const struct entry *entry = &entries->at[index];
    if (!entries->by_id || !entry->id) /* the first test spares a cache miss for each item */
        buffer_add_count(out, index);
    else if (entry->id_is_text)
        buffer_add_json_string(out, input->strings.data + entry->id);
    else
        buffer_add_text(out, input->strings.data + entry->id);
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
        put_id(out, input, ENTRY_ITEM, items[i]);
    }
    buffer_add_char(out, ']');
}

static void write_instance(const struct input *input, struct buffer *out) {
    if (input->name)
        put_string(out, ",\"instance\":{\"name\":", input->strings.data + input->name);
    else
        buffer_add_text(out, ",\"instance\":{\"name\":null");
    put_count(out, ",\"items\":", input->entries[ENTRY_ITEM].copies);
    put_count(out, ",\"knapsacks\":", input->entries[ENTRY_KNAPSACK].copies);
    buffer_add_char(out, '}');
}

static void write_bounds(const mkp_report *report, struct buffer *out) {
    const char *separator = "";
    buffer_add_text(out, ",\"bounds\":{");
    for (mkp_method method = MKP_LINEAR; method <= MKP_COMBINED; method++) {
        const mkp_bound *bound = mkp_report_bound(report, method);
        if (!bound) continue;
        put_string(out, separator, method_names[method]);
        put_number(out, ":{\"value\":", bound->value);
        put_number(out, ",\"at_least\":", bound->at_least);
        put_boolean(out, ",\"converged\":", bound->converged);
        put_seconds(out, bound->seconds);
        if (method == MKP_COLUMN_GENERATION || method == MKP_COMBINED) {
            put_count(out, ",\"iterations\":", (size_t)bound->iterations);
            put_count(out, ",\"columns\":", (size_t)bound->columns);
            put_boolean(out, ",\"integral\":", bound->integral);
        }
        buffer_add_char(out, '}');
        separator = ",";
    }
    buffer_add_char(out, '}');
}

static void write_packing(const struct input *input, const mkp_report *report, struct buffer *out) {
    buffer_add_text(out, ",\"packing\":{\"knapsacks\":[");
    const mkp_load *load = NULL;
    for (size_t i = 0; (load = mkp_report_load(report, i)); i++) {
        buffer_add_text(out, i > 0 ? ",{\"id\":" : "{\"id\":");
        put_id(out, input, ENTRY_KNAPSACK, load->knapsack);
        put_number(out, ",\"capacity\":", input->entries[ENTRY_KNAPSACK].at[load->knapsack].weight);
        put_number(out, ",\"weight\":", load->weight);
        put_number(out, ",\"profit\":", load->profit);
        buffer_add_text(out, ",\"items\":");
        put_items(out, input, load->items, load->item_count);
        buffer_add_char(out, '}');
    }
    size_t count = 0;
    const uint32_t *unpacked = mkp_report_unpacked(report, &count);
    buffer_add_text(out, "],\"unpacked\":");
    put_items(out, input, unpacked, count);
    buffer_add_char(out, '}');
}

static void write_certificate(const struct input *input, const mkp_report *report,
                              struct buffer *out) {
    mkp_number value;
    const mkp_number *multipliers = mkp_report_certificate(report, &value);
    if (!multipliers) return;
    buffer_add_text(out, ",\"certificate\":{\"multipliers\":[");
    for (size_t i = 0; i < input->entries[ENTRY_ITEM].count; i++)
        put_number(out, i > 0 ? "," : "", multipliers[i]);
    put_number(out, "],\"value\":", value);
    buffer_add_char(out, '}');
}

static void write_entries(const struct input *input, enum entry_kind kind, struct buffer *out) {
    buffer_printf(out, ",\"%ss\":[", entry_kind_name(kind));
    for (size_t i = 0; i < input->entries[kind].count; i++) {
        const struct entry *entry = &input->entries[kind].at[i];
        buffer_add_text(out, i > 0 ? ",{\"id\":" : "{\"id\":");
        put_id(out, input, kind, i);
        if (kind == ENTRY_ITEM) put_number(out, ",\"profit\":", entry->profit);
        put_number(out, kind == ENTRY_ITEM ? ",\"weight\":" : ",\"capacity\":", entry->weight);
        put_count(out, ",\"quantity\":", entry->quantity);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

static void write_warnings(const struct input *input, const mkp_report *report,
                           struct buffer *out) {
    const char *separator = "";
    buffer_add_text(out, ",\"warnings\":[");
    for (const char *warning = NULL; (warning = report_next_warning(input, report, warning));) {
        put_string(out, separator, warning);
        separator = ",";
    }
    buffer_add_char(out, ']');
}

static void write_report(const struct input *input, const mkp_report *report,
                         mkp_stop_reason stop_reason, bool with_statistics, struct buffer *out) {
    const mkp_summary *summary = mkp_report_summary(report);
    const char *optimum = mkp_report_optimum(report);
    put_string(out, "{\"status\":", optimum ? "optimal" : "feasible");
    put_string(out, ",\"stop_reason\":", stop_reason_name(stop_reason));
    if (optimum && !summary->optimal) { /* it has more digits than the summary holds */
        buffer_printf(out, ",\"upper_bound\":%s,\"lower_bound\":%s,\"gap\":0", optimum, optimum);
    } else {
        put_number(out, ",\"upper_bound\":", summary->upper_bound);
        put_number(out, ",\"lower_bound\":", summary->lower_bound);
        put_number(out, ",\"gap\":", number_from_double(summary->gap));
    }
    put_seconds(out, summary->seconds);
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
    if (input->name)
        put_string(out, "{\"name\":", input->strings.data + input->name);
    else
        buffer_add_text(out, "{\"name\":null");
    write_entries(input, ENTRY_ITEM, out);
    write_entries(input, ENTRY_KNAPSACK, out);
    const char *separator = "";
    buffer_add_text(out, ",\"meta\":{\"warnings\":[");
    for (const char *warning = NULL; (warning = notes_next(&input->warnings, warning));) {
        put_string(out, separator, warning);
        separator = ",";
    }
    buffer_add_text(out, "]}}\n");
}
