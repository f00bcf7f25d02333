/* Instances with rules; see rule_family.h. docs/cli.md has them as a table. The items are written
 * first, and the knapsacks are sized from their totals. */
#include "cli/rule_family.h"

#include <inttypes.h>

#include "cli/draw.h"

enum { TRUCK_SIZES = 3, CREWS_A_JOB = 8, HEAVIEST_PARCEL = 1500, BULKIEST_PARCEL = 60 };

struct drawing {
    const struct sample *sample;
    struct stream stream;
    FILE *out;
    int64_t entry;                   /* the item or knapsack being written */
    int64_t total_weight, total_use; /* of the items so far */
};

static int64_t draw(struct drawing *drawing, int64_t least, int64_t most) {
    return draw_uniform(&drawing->stream, least, most);
}

static int64_t at_least(int64_t least, int64_t number) { return number > least ? number : least; }
static int64_t at_most(int64_t most, int64_t number) { return number < most ? number : most; }

/* Writes the text, and the number after it. */
static void put(const struct drawing *drawing, const char *text, int64_t number) {
    fprintf(drawing->out, "%s%" PRId64, text, number);
}

static int64_t put_weight(struct drawing *drawing, int64_t weight) {
    drawing->total_weight += weight;
    put(drawing, "\"weight\":", weight);
    return weight;
}

static int64_t put_use(struct drawing *drawing, const char *resource, int64_t amount) {
    drawing->total_use += amount;
    fprintf(drawing->out, ",\"uses\":{\"%s\":%" PRId64 "}", resource, amount);
    return amount;
}

/* A knapsack's part of the total, if it is `percent` of the average size. */
static int64_t room(const struct drawing *drawing, int64_t total, int64_t percent) {
    const struct sample *sample = drawing->sample;
    return at_least(
        1, scaled(total, sample->share * percent, sample->knapsack_count * WHOLE_SHARE * 100));
}

/* ---- Items ---- */

static void write_parcel(struct drawing *drawing) {
    put_weight(drawing, draw(drawing, 50, HEAVIEST_PARCEL));
    put_use(drawing, "volume", draw(drawing, 5, BULKIEST_PARCEL));
}

static void write_paid_parcel(struct drawing *drawing) {
    int64_t weight = put_weight(drawing, draw(drawing, 50, HEAVIEST_PARCEL));
    int64_t volume = put_use(drawing, "volume", draw(drawing, 5, BULKIEST_PARCEL));
    put(drawing, ",\"profit\":", (weight / 3 + 8 * volume) * draw(drawing, 70, 130) / 100);
}

static void write_guest(struct drawing *drawing) {
    int64_t memory = put_weight(drawing, INT64_C(2) << draw(drawing, 0, 5));
    int64_t cores = put_use(drawing, "cores", INT64_C(1) << draw(drawing, 0, 4));
    put(drawing, ",\"profit\":", (3 * memory + 10 * cores) * draw(drawing, 80, 120) / 100);
}

static void write_paid_item(struct drawing *drawing) {
    int64_t weight = put_weight(drawing, draw(drawing, 50, 1000));
    put(drawing, ",\"profit\":", weight * draw(drawing, 50, 170) / 100);
}

static void write_order(struct drawing *drawing) {
    write_paid_item(drawing);
    put(drawing, ",\"class\":", draw(drawing, 0, at_least(2, drawing->sample->knapsack_count / 2)));
}

static void write_project(struct drawing *drawing) {
    write_paid_item(drawing);
    int64_t chance = draw(drawing, 1, 100);
    if (chance <= 10)
        fputs(",\"required\":true", drawing->out);
    else if (chance <= 40 && drawing->entry > 0)
        fprintf(drawing->out, ",\"requires\":[%" PRId64 "]", draw(drawing, 0, drawing->entry - 1));
}

static void put_by_crew(const struct drawing *drawing, const char *lead, const int64_t *crews,
                        const int64_t *numbers, int64_t count) {
    fputs(lead, drawing->out);
    for (int64_t i = 0; i < count; i++)
        fprintf(drawing->out, "%s\"%" PRId64 "\":%" PRId64, i > 0 ? "," : "{", crews[i],
                numbers[i]);
    fputc('}', drawing->out);
}

/* The crews are cut into runs, and one of each run can do the job. */
static void write_job(struct drawing *drawing) {
    int64_t all = drawing->sample->knapsack_count;
    int64_t count = at_most(CREWS_A_JOB, all);
    int64_t crews[CREWS_A_JOB] = {0}, hours[CREWS_A_JOB] = {0}, profits[CREWS_A_JOB] = {0};
    for (int64_t i = 0; i < count; i++) {
        crews[i] = draw(drawing, i * all / count, (i + 1) * all / count - 1);
        hours[i] = draw(drawing, 5, 60);
        profits[i] = hours[i] + draw(drawing, 5, 40);
    }
    drawing->total_weight += hours[0];
    put_by_crew(drawing, "\"weight\":", crews, hours, count);
    put_by_crew(drawing, ",\"profit\":", crews, profits, count);
}

/* ---- Knapsacks ---- */

static const struct {
    int64_t capacity, volume, cost; /* as percentages of the middle size */
} trucks[TRUCK_SIZES] = {{60, 75, 70}, {100, 100, 100}, {140, 125, 130}};

static void write_truck(struct drawing *drawing) {
    int64_t capacity = room(drawing, drawing->total_weight, trucks[drawing->entry].capacity);
    int64_t volume = room(drawing, drawing->total_use, trucks[drawing->entry].volume);
    fprintf(drawing->out, "\"capacity\":%" PRId64 ",\"limits\":{\"volume\":%" PRId64 "}",
            at_least(HEAVIEST_PARCEL, capacity), at_least(BULKIEST_PARCEL, volume));
}

static void write_own_trucks(struct drawing *drawing) {
    write_truck(drawing);
    put(drawing, ",\"quantity\":",
        (drawing->sample->knapsack_count + TRUCK_SIZES - 1 - drawing->entry) / TRUCK_SIZES);
}

static void write_hired_trucks(struct drawing *drawing) {
    write_truck(drawing);
    put(drawing, ",\"quantity\":\"unlimited\",\"cost\":", trucks[drawing->entry].cost);
}

static void write_capacity(struct drawing *drawing) {
    put(drawing, "\"capacity\":", room(drawing, drawing->total_weight, draw(drawing, 70, 130)));
}

static void write_host(struct drawing *drawing) {
    write_capacity(drawing);
    put(drawing, ",\"max_items\":", 1 + room(drawing, drawing->sample->item_count, 100));
    fprintf(drawing->out, ",\"limits\":{\"cores\":%" PRId64 "}",
            room(drawing, drawing->total_use, draw(drawing, 70, 130)));
}

static void write_compartments(struct drawing *drawing) {
    write_capacity(drawing);
    put(drawing, ",\"max_classes\":", draw(drawing, 1, 2));
}

/* ---- Instances ---- */

typedef void entry_writer(struct drawing *drawing);

static const struct {
    entry_writer *write_item, *write_knapsack;
    bool lists_sizes; /* of truck, and not each knapsack */
    bool packs_all;
} families[] = {
    [RULE_FAMILY_TRUCKS] = {write_paid_parcel, write_own_trucks, .lists_sizes = true},
    [RULE_FAMILY_HOSTS] = {write_guest, .write_knapsack = write_host},
    [RULE_FAMILY_CLASSES] = {write_order, .write_knapsack = write_compartments},
    [RULE_FAMILY_PORTFOLIO] = {write_project, .write_knapsack = write_capacity},
    [RULE_FAMILY_FLEET] = {write_parcel, write_hired_trucks, .lists_sizes = true,
                           .packs_all = true},
    [RULE_FAMILY_CREWS] = {write_job, .write_knapsack = write_capacity},
};

static void write_entries(struct drawing *drawing, entry_writer *write, int64_t count) {
    fputc('[', drawing->out);
    for (drawing->entry = 0; drawing->entry < count; drawing->entry++) {
        fputs(drawing->entry > 0 ? ",{" : "{", drawing->out);
        write(drawing);
        fputc('}', drawing->out);
    }
    fputc(']', drawing->out);
}

void rule_family_write(enum rule_family family, const struct sample *sample, FILE *out) {
    struct drawing drawing = {sample, draw_open(sample->seed, DRAW_WEIGHTS), .out = out};
    fputs("\"items\":", out);
    write_entries(&drawing, families[family].write_item, sample->item_count);

    drawing.stream = draw_open(sample->seed, DRAW_CAPACITIES);
    fputs(",\"knapsacks\":", out);
    write_entries(&drawing, families[family].write_knapsack,
                  families[family].lists_sizes ? at_most(TRUCK_SIZES, sample->knapsack_count)
                                               : sample->knapsack_count);
    if (families[family].packs_all) fputs(",\"options\":{\"pack_all\":true}", out);
}
