/* Reads bare numbers, and says how; see benchmark.h. */
#include "formats/layout/benchmark.h"

#include <math.h>

#include "formats/layout/detection.h"
#include "formats/layout/misfit.h"

bool benchmark_starts(struct text text) {
    for (struct text line, rest = text; text_next_line(&rest, &line);) {
        struct text words;
        text_next_field(&line, "#", &words);
        if (words.size == 0) continue;
        mkp_number number;
        for (struct text word; text_next_field(&words, " \t\v\f", &word);)
            if (word.size > 0 && !number_parse(word, &number)) return false;
        return true;
    }
    return false;
}

enum benchmark_likeness benchmark_likeness(struct text text, const struct options *options,
                                           const struct input *input) {
    struct shape shape;
    struct detection detection;
    shape_measure(text, options, &shape);
    if (shape.stray.word.size > 0 || shape.number_count == 0) return BENCHMARK_UNLIKE;
    detect_layout(&shape, input->has_knapsacks, &detection);
    if (detection.count > 0) return BENCHMARK_FITS;
    return shape.width == 0 && shape.title_count == 0 ? BENCHMARK_RAGGED : BENCHMARK_UNLIKE;
}

/* ---- Naming layouts ---- */

static void add_setting(const struct known_layout *layout, struct buffer *out) {
    if (layout->format)
        buffer_printf(out, "the format option to %s (%s)", layout->format, layout->description);
    else
        buffer_printf(out, "the layout option to %s", layout->parts);
}

static void add_settings(const struct detection *detection, size_t first, struct buffer *out) {
    for (size_t i = first; i < detection->count; i++) {
        buffer_add_text(out, i == first ? "set " : ", or ");
        add_setting(detection->matches[i].layout, out);
    }
}

/* The layout with its profits and weights changing places. */
static void add_swapped(const char *parts, struct buffer *out) {
    for (struct text rest = text_of(parts); rest.size > 0;) {
        if (text_take_prefix(&rest, "profit")) {
            buffer_add_text(out, "weight");
        } else if (text_take_prefix(&rest, "weight")) {
            buffer_add_text(out, "profit");
        } else {
            buffer_add_char(out, *rest.start);
            rest = text_after(rest, 1);
        }
    }
}

static void warn_of_order(const struct match *match, struct input *input) {
    const struct known_layout *layout = match->layout;
    const size_t *counts = match->reading.counts;
    struct buffer said = {0};
    if (layout->format)
        buffer_printf(&said, "the text was read as %s (%s)", layout->format, layout->description);
    else
        buffer_printf(&said, "the text was read in the order %s", layout->parts);
    buffer_printf(&said, ", with %zu item%s", counts[ENTRY_ITEM], plural(counts[ENTRY_ITEM]));
    if (!input->has_knapsacks)
        buffer_printf(&said, " and %zu knapsack%s", counts[ENTRY_KNAPSACK],
                      plural(counts[ENTRY_KNAPSACK]));
    if (strstr(layout->parts, "skip"))
        buffer_add_text(&said, "; the third number was left out, so if it is a limit, it was not "
                               "obeyed");
    if (reading_has(&match->reading, ROLE_PROFIT)) {
        buffer_add_text(&said, "; if profits and weights are the other way round, set the layout "
                               "option to ");
        add_swapped(layout->parts, &said);
    } else if (!input->packs_all) {
        buffer_add_text(&said, "; it has no profits, so as much weight is packed as fits");
    }
    input_warn(input, "%s", buffer_text(&said));
    buffer_free(&said);
}

static void warn_of_guess(const struct shape *shape, const struct detection *detection,
                          struct input *input) {
    const struct match *match = &detection->matches[0];
    bool is_sure = match->layout->standing == STANDING_CHIEF &&
                   (match->fit == FIT_EXACTLY || shape->number_count == 2);
    if (!is_sure) warn_of_order(match, input);
    if (detection->count > 1) {
        struct buffer settings = {0};
        add_settings(detection, 1, &settings);
        input_warn(input, "the text has more than one reading, and was read as %s; for another, %s",
                   match->layout->format ? match->layout->format : match->layout->parts,
                   buffer_text(&settings));
        buffer_free(&settings);
    }
    if (input->has_knapsacks && shape->width > 0 && shape->line_count > 1)
        input_warn(input, "the lines were not read as a table; if each is an item, %s",
                   misfit_table_advice(shape));
}

static bool refuse_ambiguous(const struct shape *shape, const struct detection *detection,
                             struct refusal *refusal) {
    struct buffer settings = {0};
    add_settings(detection, 0, &settings);
    refusal_set(refusal, REFUSAL_AMBIGUOUS_INPUT, "the text has more than one reading; %s",
                buffer_text(&settings));
    buffer_free(&settings);
    return misfit_blame_counts(shape, refusal);
}

/* Bin packing asks how many bins are needed, so its files do not say how many there are. */
static bool refuse_for_no_bins(const struct match *match, struct refusal *refusal) {
    struct scanner weights = match->reading.runs[ROLE_WEIGHT].start;
    struct scanner bin = match->reading.runs[ROLE_CAPACITY].start;
    mkp_number capacity = {0};
    mkp_number weight;
    double total = 0;
    scanner_next(&bin);
    scanner_number(&bin, &capacity);
    while (scanner_next(&weights) && scanner_number(&weights, &weight))
        total += mkp_number_to_double(weight);
    double fewest = capacity.digits > 0 ? ceil(total / mkp_number_to_double(capacity)) : 1;
    refusal_set(
        refusal, REFUSAL_MISSING_FIELD,
        "this seems to be a bin-packing file (%s), which does not say how many bins there "
        "are; set the capacities option to %.0fx%s for the fewest that could hold its total "
        "weight, or to any other count",
        match->layout->parts, fmin(fmax(fewest, 1), 1e9), NUMBER_TEXT(capacity));
    return refusal_in_parameter(refusal, "capacities");
}

/* ---- Choosing ---- */

static bool guess_reading(const struct shape *shape, struct reading *reading, struct input *input,
                          struct refusal *refusal) {
    struct detection detection;
    detect_layout(shape, input->has_knapsacks, &detection);
    if (detection.count == 0) return misfit_refuse(shape, detection.remedy, refusal);
    if (!detection.is_decided) return refuse_ambiguous(shape, &detection, refusal);
    const struct match *match = &detection.matches[0];
    *reading = match->reading;
    if (match->layout->standing == STANDING_BINS) {
        if (!input->has_knapsacks) return refuse_for_no_bins(match, refusal);
        reading->runs[ROLE_CAPACITY].stride = 0;
    }
    warn_of_guess(shape, &detection, input);
    return true;
}

static void warn_of_lines(const struct shape *shape, const char *name, struct input *input) {
    struct detection detection;
    struct buffer settings = {0};
    detect_layout(shape, input->has_knapsacks, &detection);
    add_settings(&detection, 0, &settings);
    input_warn(input,
               "the text was read as %.200s, as asked, but its lines contradict that, so the "
               "result may be wrong%s%s",
               name, detection.count > 0 ? "; to follow the lines, " : "", buffer_text(&settings));
    buffer_free(&settings);
}

static bool force_reading(const struct shape *shape, const char *parts, const char *name,
                          struct reading *reading, struct input *input, struct refusal *refusal) {
    struct layout layout;
    struct placing placing;
    if (!layout_parse(text_of(parts), &layout, refusal))
        return refusal_in_parameter(refusal, "layout");
    if (!layout_place(&layout, shape->start, shape->number_count, false, &placing))
        return misfit_refuse_forced(shape, name, &placing, refusal);
    if (!placing.lines_fit && !shape->lines_say_nothing) warn_of_lines(shape, name, input);
    *reading = placing.reading;
    return true;
}

static bool choose_reading(const struct shape *shape, enum format format, const char *parts,
                           struct reading *reading, struct input *input, struct refusal *refusal) {
    if (format == FORMAT_TEXT)
        return parts ? force_reading(shape, parts, parts, reading, input, refusal)
                     : guess_reading(shape, reading, input, refusal);
    const struct known_layout *named = layout_of_format(format);
    if (!parts) return force_reading(shape, named->parts, named->format, reading, input, refusal);
    refusal_set(refusal, REFUSAL_INVALID_OPTION,
                "the format %s is itself a layout; give either it or the layout option",
                named->format);
    return refusal_in_parameter(refusal, "layout");
}

bool benchmark_read(struct text text, enum format format, const struct options *options,
                    struct input *input, struct refusal *refusal) {
    struct shape shape;
    struct reading reading = {0};
    shape_measure(text, options, &shape);
    if (!commas_check(&shape.commas, input, refusal)) return false;
    if (shape.stray.word.size > 0 || shape.number_count == 0)
        return misfit_refuse_words(&shape, refusal);
    if (shape.title_count > 0)
        input_warn(input, "the text above the numbers, from line %zu, was left out",
                   scanner_line(&shape.title));
    if (!choose_reading(&shape, format, options->of[OPTION_LAYOUT].text, &reading, input,
                        refusal)) {
        if (!refusal->parameter[0]) commas_explain(&shape.commas, refusal);
        return false;
    }
    return reading_check_knapsacks(&reading, input, refusal) &&
           reading_add(&reading, input, refusal);
}
