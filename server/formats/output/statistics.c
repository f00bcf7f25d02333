/* What a run did; see statistics.h. */
#include "formats/output/statistics.h"

#include <inttypes.h>
#include <math.h>

enum { NAME_COLUMNS = 28 };

struct finders statistics_finders(const mkp_report *report) {
    struct finders finders = {0};
    const mkp_technique *technique = NULL;
    for (size_t i = 0; (technique = mkp_report_technique(report, i)); i++) {
        if (technique->found_lower_bound) finders.packing = technique->name;
        if (technique->found_upper_bound) finders.bound = technique->name;
    }
    return finders;
}

static void put_name(struct buffer *out, const char *lead, const char *name) {
    buffer_add_text(out, lead);
    if (name)
        buffer_add_json_string(out, name);
    else
        buffer_add_text(out, "null");
}

void statistics_write_json(const mkp_report *report, struct buffer *out) {
    if (!mkp_report_counter(report, 0)) return;
    struct finders finders = statistics_finders(report);
    put_name(out, ",\"statistics\":{\"lower_bound_by\":", finders.packing);
    put_name(out, ",\"upper_bound_by\":", finders.bound);

    buffer_add_text(out, ",\"counters\":{");
    const mkp_counter *counter = NULL;
    for (size_t i = 0; (counter = mkp_report_counter(report, i)); i++) {
        put_name(out, i > 0 ? "," : "", counter->name);
        buffer_printf(out, ":%" PRId64, counter->value);
    }

    buffer_add_text(out, "},\"techniques\":{");
    const mkp_technique *technique = NULL;
    for (size_t i = 0; (technique = mkp_report_technique(report, i)); i++) {
        put_name(out, i > 0 ? "," : "", technique->name);
        buffer_add_text(out, ":{\"seconds\":");
        buffer_add_number(out, (mkp_number){llround(technique->seconds * 1e6), -6});
        buffer_printf(out,
                      ",\"calls\":%" PRId64 ",\"packings\":%" PRId64 ",\"bounds\":%" PRId64 "}",
                      technique->calls, technique->packings, technique->bounds);
    }
    buffer_add_text(out, "}}");
}

static bool comes_before(const mkp_technique *a, const mkp_technique *b) {
    return a->seconds != b->seconds ? a->seconds > b->seconds : strcmp(a->name, b->name) < 0;
}

/* NULL gives the slowest, and follows the fastest. */
static const mkp_technique *next_slowest(const mkp_report *report, const mkp_technique *previous) {
    const mkp_technique *next = NULL;
    const mkp_technique *technique = NULL;
    for (size_t i = 0; (technique = mkp_report_technique(report, i)); i++)
        if ((!previous || comes_before(previous, technique)) &&
            (!next || comes_before(technique, next)))
            next = technique;
    return next;
}

static void write_techniques(const mkp_report *report, struct buffer *out) {
    double total = 0;
    const mkp_technique *technique = NULL;
    for (size_t i = 0; (technique = mkp_report_technique(report, i)); i++)
        total += technique->seconds;
    buffer_printf(out, "\n%-*s %12s %6s %10s %8s %8s\n", NAME_COLUMNS, "Technique", "Seconds",
                  "Share", "Calls", "Packings", "Bounds");
    while ((technique = next_slowest(report, technique)))
        if (technique->calls > 0 || technique->seconds > 0 || technique->packings > 0 ||
            technique->bounds > 0)
            buffer_printf(out, "%-*s %12.3f %5.1f%% %10" PRId64 " %8" PRId64 " %8" PRId64 "\n",
                          NAME_COLUMNS, technique->name, technique->seconds,
                          total > 0 ? 100 * technique->seconds / total : 0, technique->calls,
                          technique->packings, technique->bounds);
}

void statistics_write_text(const mkp_report *report, struct buffer *out) {
    if (!mkp_report_counter(report, 0)) return;
    write_techniques(report, out);
    buffer_printf(out, "\n%-*s %12s\n", NAME_COLUMNS, "Counter", "Value");
    const mkp_counter *counter = NULL;
    for (size_t i = 0; (counter = mkp_report_counter(report, i)); i++)
        if (counter->value != 0)
            buffer_printf(out, "%-*s %12" PRId64 "\n", NAME_COLUMNS, counter->name, counter->value);
    struct finders finders = statistics_finders(report);
    if (finders.packing || finders.bound) buffer_add_char(out, '\n');
    if (finders.packing) buffer_printf(out, "Packing found by %s.\n", finders.packing);
    if (finders.bound) buffer_printf(out, "Upper bound found by %s.\n", finders.bound);
}
