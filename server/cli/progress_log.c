/* The log of --verbose; see progress_log.h. */
#include "cli/progress_log.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/console.h"
#include "cli/outcome.h"
#include "formats/output/report.h"
#include "formats/output/statistics.h"

enum { NAME_COLUMNS = 80, LINES_A_HEADING = 25 };

/* The counters that get a column, for as long as the library has them. */
static const char *const followed[] = {"nodes", "lp_solves", "columns", NULL};

static void flush(struct buffer *text) {
    if (text->data) fputs(text->data, stderr);
    buffer_free(text);
}

static void write_range(const struct entries *entries, enum amount amount, const char *label,
                        struct buffer *out) {
    const mkp_number *least = NULL;
    const mkp_number *most = NULL;
    for (const struct entry *entry = entries->at; entry < entries->at + entries->count; entry++) {
        const mkp_number *number = amount == AMOUNT_PROFIT ? &entry->profit : &entry->weight;
        if (entry->quantity == 0) continue;
        if (!least || number_compare(*number, *least) < 0) least = number;
        if (!most || number_compare(*number, *most) > 0) most = number;
    }
    if (least && most)
        buffer_printf(out, "; %s %s to %s", label, NUMBER_TEXT(*least), NUMBER_TEXT(*most));
}

static double total_weight(const struct entries *entries) {
    double total = 0;
    for (size_t i = 0; i < entries->count; i++)
        total += mkp_number_to_double(entries->at[i].weight) * entries->at[i].quantity;
    return total;
}

static void write_count(const struct entries *entries, const char *lead, struct buffer *out) {
    buffer_printf(out, "%s%zu", lead, entries->copies);
    if (entries->count != entries->copies)
        buffer_printf(out, " in %zu %s", entries->count, entries->count == 1 ? "entry" : "entries");
}

static void write_instance(const struct input *input, struct buffer *out) {
    const struct entries *items = &input->entries[ENTRY_ITEM];
    const struct entries *knapsacks = &input->entries[ENTRY_KNAPSACK];
    if (input->name) {
        buffer_add_text(out, "\nInstance:   ");
        console_add_shown(out, input->strings.data + input->name, NAME_COLUMNS);
    }
    write_count(items, "\nItems:      ", out);
    if (items->count > 0) {
        write_range(items, AMOUNT_WEIGHT, "weights", out);
        write_range(items, AMOUNT_PROFIT, "profits", out);
    }
    bool is_unlimited = input_has_unlimited(input);
    if (is_unlimited)
        buffer_add_text(out, "\nKnapsacks:  unlimited");
    else
        write_count(knapsacks, "\nKnapsacks:  ", out);
    if (knapsacks->count > 0) write_range(knapsacks, AMOUNT_CAPACITY, "capacities", out);
    double weight = total_weight(items);
    if (weight > 0 && !is_unlimited)
        buffer_printf(out, "; room for %.4g%% of the weight",
                      100 * total_weight(knapsacks) / weight);
}

static void write_rules(const struct input *input, struct buffer *out) {
    const char *lead = "\nRules:      ";
    for (enum rule rule = 0; rule < RULE_COUNT; rule++) {
        if (input->rules.of[rule].count == 0) continue;
        buffer_printf(out, "%s%s", lead, rule_names[rule]);
        if (rule == RULE_PROFITS || rule == RULE_WEIGHTS) buffer_add_text(out, " by knapsack");
        lead = ", ";
    }
}

static void write_options(const struct task *task, struct buffer *out) {
    buffer_add_text(out, "\nOptions:    ");
    for (int id = 0; id < OPTION_TASK; id++) {
        const struct option_row *row = &option_table[id];
        const struct option_value *value = &task->options.of[id];
        if (row->type == TYPE_NUMBER) buffer_printf(out, "%s=%g ", row->name, value->number);
        if (row->type == TYPE_SWITCH && value->choice) buffer_printf(out, "%s ", row->name);
        if (row->type != TYPE_SET || value->source == SOURCE_DEFAULT) continue;
        buffer_add_text(out, row->name);
        for (unsigned i = 0, written = 0; row->choices[i]; i++)
            if (value->choice >> i & 1)
                buffer_printf(out, "%c%s", written++ ? ',' : '=', row->choices[i]);
        buffer_add_char(out, ' ');
    }
    buffer_printf(out, "max_memory=%zu", task->limits.max_memory);
    const char *tuning = getenv("MKP_TUNING");
    if (tuning && *tuning) {
        buffer_add_text(out, "\nMKP_TUNING: ");
        console_add_shown(out, tuning, SIZE_MAX);
    }
}

void progress_log_open(const struct task *task) {
    struct buffer out = {0};
    buffer_printf(&out, "mkpd %s %s", MKP_VERSION, task->kind == TASK_SOLVE ? "solve" : "bounds");
    write_instance(&task->input, &out);
    write_rules(&task->input, &out);
    write_options(task, &out);
    buffer_add_char(&out, '\n');
    flush(&out);
}

static void write_counters(const mkp_report *report, bool as_heading, struct buffer *out) {
    const mkp_counter *counter = NULL;
    for (size_t i = 0; (counter = mkp_report_counter(report, i)); i++) {
        if (name_find(text_of(counter->name), followed) < 0) continue;
        if (as_heading)
            buffer_printf(out, " %9s", counter->name);
        else
            buffer_printf(out, " %9" PRId64, counter->value);
    }
}

/* Names who found each of the two bounds, if it has moved since the last line. */
static void write_news(const struct progress_log *log, const mkp_report *report,
                       struct buffer *out) {
    const mkp_summary *summary = mkp_report_summary(report);
    struct finders finders = statistics_finders(report);
    bool first = log->line_count == 0;
    if (finders.packing && (first || summary->outcome != log->last.outcome ||
                            number_compare(summary->lower_bound, log->last.lower_bound) != 0))
        buffer_printf(out, "  packing: %s", finders.packing);
    if (finders.bound &&
        (first || number_compare(summary->upper_bound, log->last.upper_bound) != 0))
        buffer_printf(out, "  bound: %s", finders.bound);
}

static void write_figures(enum objective objective, const mkp_summary *summary,
                          struct buffer *out) {
    const char *bound = NUMBER_TEXT(outcome_figure(objective, summary->upper_bound));
    if (summary->outcome == MKP_PACKED)
        buffer_printf(out, " %14s %14s %9.3g%%",
                      NUMBER_TEXT(outcome_figure(objective, summary->lower_bound)), bound,
                      100 * summary->gap);
    else
        buffer_printf(out, " %14s %14s %10s", "-", summary->outcome == MKP_UNKNOWN ? bound : "-",
                      "-");
}

void progress_log_line(const mkp_report *report, void *context) {
    struct progress_log *log = context;
    const mkp_summary *summary = mkp_report_summary(report);
    struct buffer out = {0};
    if (log->line_count % LINES_A_HEADING == 0) {
        buffer_printf(&out, "\n%8s", "seconds");
        write_counters(report, true, &out);
        buffer_printf(&out, " %14s %14s %10s  found by\n", "packing", "bound", "gap");
    }
    buffer_printf(&out, "%8.3f", summary->seconds);
    write_counters(report, false, &out);
    write_figures(log->objective, summary, &out);
    write_news(log, report, &out);
    buffer_add_char(&out, '\n');
    flush(&out);
    log->last = *summary;
    log->line_count++;
}

void progress_log_close(struct progress_log *log, const mkp_report *report) {
    const mkp_summary *summary = mkp_report_summary(report);
    progress_log_line(report, log);
    fprintf(stderr, "\nStatus %s, stop reason %s, after %.3f s.\n", report_status(report),
            stop_reason_name(summary->stop_reason), summary->seconds);
    progress_log_statistics(report);
}

void progress_log_statistics(const mkp_report *report) {
    struct buffer out = {0};
    statistics_write_text(report, &out);
    flush(&out);
}
