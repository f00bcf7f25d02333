/* Which layouts a text fits; see detection.h. No shape can tell profits from weights, so of layouts
 * that differ only in that, one is listed, and the warning says how to have the other. */
#include "formats/layout/detection.h"

enum { MOST_TITLES = 5 };

static const struct known_layout layouts[] = {
    {"m,n,capacities,weight_profit", STANDING_CHIEF, "weight_profit",
     .description = "m, n, capacities, then weight and profit"},
    {"n,m,profit_weight,capacities", STANDING_CHIEF, "profit_weight",
     .description = "n m, profit and weight, then capacities"},
    {"n,m,capacities,profit_weight", STANDING_KNOWN, "capacities_first",
     .description = "n m, capacities, then profit and weight"},

    {"m,n,profit_weight,capacities", .standing = STANDING_KNOWN, .first_width = 2},
    {"m,capacities,n,weight_profit", .standing = STANDING_KNOWN},
    {"n,profit_weight,m,capacities", .standing = STANDING_KNOWN},
    {"n,m,skip,profit_weight,capacities", .standing = STANDING_KNOWN, .first_width = 3},
    {"n,m,skip,capacities,profit_weight", .standing = STANDING_KNOWN, .first_width = 3},
    {"m,n,skip,capacities,profit_weight", .standing = STANDING_KNOWN, .first_width = 3},
    {"n,m,id_profit_weight,capacities", .standing = STANDING_KNOWN},
    {"n,m,capacities,id_profit_weight", .standing = STANDING_KNOWN},
    {"n,profit_weight,capacities", .standing = STANDING_KNOWN},
    {"n,id_profit_weight,capacities", .standing = STANDING_KNOWN},

    {"profits,weights,capacities", .standing = STANDING_KNOWN},
    {"capacities,profits,weights", .standing = STANDING_KNOWN},
    {"n,m,profits,weights,capacities", .standing = STANDING_KNOWN},
    {"m,n,profits,weights,capacities", .standing = STANDING_KNOWN},
    {"n,m,capacities,profits,weights", .standing = STANDING_KNOWN},
    {"m,n,capacities,profits,weights", .standing = STANDING_KNOWN},
    {"n,profits,weights,capacities", .standing = STANDING_KNOWN},

    {"n,capacity,profit_weight", .standing = STANDING_KNOWN},
    {"n,capacity,profit_weight,selection", .standing = STANDING_KNOWN},
    {"capacity,n,profit_weight", .standing = STANDING_KNOWN},
    {"n,capacity,profits,weights", .standing = STANDING_KNOWN},

    {"n,capacity,weights", .standing = STANDING_BINS},
    {"capacity,n,weights", .standing = STANDING_BINS},
    {"capacity,n,skip,weights", .standing = STANDING_BINS, .first_width = 3},
    {"n,capacity,weight_quantity", .standing = STANDING_RIVAL, .first_width = 1},

    {"n,profit_weight", .standing = STANDING_KNOWN},
    {"n,weights", .standing = STANDING_KNOWN},
    {"profits,weights", .standing = STANDING_KNOWN},

    {"profits,weights,capacities", .standing = STANDING_REMEDY},
    {"weights,capacities", .standing = STANDING_REMEDY},
    {"profit_weight,capacities", .standing = STANDING_REMEDY},
    {"capacities,profit_weight", .standing = STANDING_REMEDY},
    {"weights", .standing = STANDING_REMEDY},
};

const struct known_layout *layout_of_format(enum format format) {
    return &layouts[format - FORMAT_WEIGHT_PROFIT];
}

/* ---- The shape ---- */

/* A title starts with a word that is no number. One with a delimiter would be a table's header. */
static bool skip_title(struct scanner *scanner) {
    struct scanner at = *scanner;
    mkp_number number;
    if (!scanner_next(&at) || is_digit(*at.word.start) || scanner_number(&at, &number))
        return false;
    const char *start = at.word.start;
    while (!at.ends_line) scanner_next(&at);
    for (; start < at.word.start; start++)
        if (strchr(",;|\t", *start)) return false;
    *scanner = at;
    return true;
}

void shape_measure(struct text text, const struct options *options, struct shape *shape) {
    *shape = (struct shape){.commas = commas_survey(text, options)};
    struct scanner scanner = shape->title = scanner_of(text, text, shape->commas.meaning);
    scanner_next(&shape->title);
    while (shape->title_count < MOST_TITLES && skip_title(&scanner)) shape->title_count++;
    shape->start = scanner;
    size_t later_lines = 0;
    mkp_number number;
    for (size_t on_line = 1; scanner_next(&scanner); on_line++) {
        if (!text_is_digits(scanner.word) && !scanner_number(&scanner, &number)) {
            shape->stray = scanner;
            break;
        }
        shape->number_count++;
        if (!scanner.ends_line) continue;
        shape->width = shape->line_count++ == 0 || shape->width == on_line ? on_line : 0;
        later_lines += shape->number_count > 2;
        on_line = 0;
    }
    shape->lines_say_nothing = later_lines == 1 || later_lines + 2 == shape->number_count;
}

/* ---- Fits ---- */

/* A count of knapsacks whose capacities are missing looks like one capacity, but few items fit it.
 */
static bool holds_most_items(const struct reading *reading) {
    struct run weights = reading->runs[ROLE_WEIGHT];
    struct scanner first = reading->runs[ROLE_CAPACITY].start;
    mkp_number capacity;
    mkp_number weight;
    size_t held = 0;
    if (!scanner_next(&first) || !scanner_number(&first, &capacity)) return false;
    for (size_t i = 0; i < reading->counts[ENTRY_ITEM]; i++) {
        scanner_skip(&weights.start, i == 0 ? 1 : weights.stride);
        held += scanner_number(&weights.start, &weight) && number_compare(weight, capacity) <= 0;
    }
    return 2 * held >= reading->counts[ENTRY_ITEM];
}

static bool has_part(const struct layout *layout, enum part_type type, enum entry_kind kind) {
    for (size_t i = 0; i < layout->part_count; i++)
        if (layout->parts[i].type == type && layout->parts[i].kind == kind) return true;
    return false;
}

/* Of a layout with no name, whose lines fit. A few lines of two numbers could be anything. */
static bool is_plausible(const struct shape *shape, const struct layout *layout,
                         const struct match *match, bool has_knapsacks) {
    const struct reading *reading = &match->reading;
    if (reading->counts[ENTRY_ITEM] == 0 ||
        (reading_has(reading, ROLE_CAPACITY) && reading->counts[ENTRY_KNAPSACK] == 0))
        return false;
    if (match->layout->standing == STANDING_REMEDY) return true;
    size_t first_width = match->layout->first_width;
    if (first_width > 0 && scanner_left_on_line(shape->start) != first_width) return false;
    if (!has_part(layout, PART_COUNT, ENTRY_ITEM))
        return reading->counts[ENTRY_ITEM] > 1 && shape->width != 2;
    return has_knapsacks || !has_part(layout, PART_SINGLE, ENTRY_KNAPSACK) ||
           holds_most_items(reading);
}

static struct match try_layout(const struct shape *shape, const struct known_layout *known,
                               bool has_knapsacks) {
    struct match match = {.layout = known};
    struct layout layout;
    struct placing placing;
    struct refusal unused;
    bool by_count = known->format && shape->lines_say_nothing;
    if (!layout_parse(text_of(known->parts), &layout, &unused) ||
        !layout_place(&layout, shape->start, shape->number_count, !by_count, &placing))
        return match;
    match.reading = placing.reading;
    if (!known->format) {
        match.fit = is_plausible(shape, &layout, &match, has_knapsacks) ? FIT_EXACTLY : FIT_NONE;
    } else if (placing.lines_fit) {
        bool counts_apart = scanner_left_on_line(shape->start) == 1;
        bool wants_apart = layout.parts[0].kind == ENTRY_KNAPSACK;
        match.fit = counts_apart == wants_apart ? FIT_EXACTLY : FIT_BY_LINES;
    } else {
        match.fit = FIT_BY_COUNT;
    }
    return match;
}

static void add_match(struct detection *detection, const struct match *match, bool has_knapsacks) {
    for (size_t i = 0; i < detection->count; i++)
        if (readings_agree(&detection->matches[i].reading, &match->reading, !has_knapsacks)) return;
    if (detection->count < MOST_MATCHES) detection->matches[detection->count++] = *match;
}

/* Some fits count only where there is no other: by count alone, as lists of one number, or with no
 * knapsacks where the option has given none. */
static bool competes(const struct detection *detection, const struct match *match,
                     bool has_knapsacks) {
    if (detection->count == 0) return match->layout->standing != STANDING_RIVAL;
    const struct reading *reading = &match->reading;
    return (match->fit > FIT_BY_COUNT || detection->matches[0].fit == FIT_BY_COUNT) &&
           (reading->runs[ROLE_PROFIT].stride != 1 || reading->counts[ENTRY_ITEM] > 1) &&
           (has_knapsacks || reading_has(reading, ROLE_CAPACITY));
}

void detect_layout(const struct shape *shape, bool has_knapsacks, struct detection *detection) {
    *detection = (struct detection){0};
    struct match chiefs[] = {try_layout(shape, &layouts[0], has_knapsacks),
                             try_layout(shape, &layouts[1], has_knapsacks)};
    size_t better = chiefs[1].fit > chiefs[0].fit;
    bool has_chief = chiefs[better].fit != FIT_NONE;
    if (has_chief) detection->matches[detection->count++] = chiefs[better];
    if (has_chief && chiefs[0].fit == chiefs[1].fit)
        detection->matches[detection->count++] = chiefs[1];
    else if (chiefs[!better].fit > FIT_BY_COUNT)
        add_match(detection, &chiefs[!better], has_knapsacks);

    for (size_t i = COUNT_OF(chiefs); i < COUNT_OF(layouts); i++) {
        bool is_remedy = layouts[i].standing == STANDING_REMEDY;
        if (is_remedy && (detection->count > 0 || detection->remedy)) break;
        struct match match = try_layout(shape, &layouts[i], has_knapsacks);
        if (match.fit == FIT_NONE) continue;
        if (is_remedy)
            detection->remedy = &layouts[i];
        else if (competes(detection, &match, has_knapsacks))
            add_match(detection, &match, has_knapsacks);
    }
    bool is_alone =
        detection->count == 1 ||
        (detection->count > 1 && detection->matches[1].layout->standing == STANDING_RIVAL);
    detection->is_decided = has_chief ? chiefs[0].fit != chiefs[1].fit : is_alone;
}
