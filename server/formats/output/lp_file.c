/* An instance as an integer program; see lp_file.h. */
#include "formats/output/lp_file.h"

#define COPIES "x%zu_%zu"
#define USED "used%zu"
#define HAS_CLASS "has%zu_%zu"
#define ANY_PACKED "any%zu"

static const mkp_number zero = {0, 0}, one = {1, 0};

struct model {
    struct lp_writer writer;
    const struct input *input;
    const struct rules *rules;
    const struct entries *items, *knapsacks;
};

static mkp_number whole(size_t count) { return (mkp_number){(int64_t)count, 0}; }
static mkp_number minus(mkp_number number) { return (mkp_number){-number.digits, number.exponent}; }

static mkp_number quantity_of(const struct model *model, size_t item) {
    return whole(model->items->at[item].quantity);
}

/* NULL for a knapsack that is free. */
static const mkp_number *cost_of(const struct model *model, size_t knapsack) {
    const mkp_number *cost = rules_number(model->rules, RULE_COST, knapsack);
    return cost && cost->digits > 0 ? cost : NULL;
}

/* ---- Walks. Each starts zeroed, and ends early once the output has failed. ---- */

/* One copy of a knapsack. */
struct copy {
    size_t knapsack, number;
    size_t next_knapsack, next_number, copies_left;
};

static bool next_copy(const struct model *model, struct copy *copy) {
    while (copy->copies_left == 0) {
        if (copy->next_knapsack == model->knapsacks->count) return false;
        copy->knapsack = copy->next_knapsack++;
        const struct entry *entry = &model->knapsacks->at[copy->knapsack];
        copy->copies_left = entry->is_unlimited ? model->items->copies : entry->quantity;
    }
    copy->copies_left--;
    copy->number = copy->next_number++;
    return !ferror(model->writer.out);
}

/* An item that a knapsack may take, with its numbers there. */
struct offer {
    size_t item, next_item;
    mkp_number profit, weight;
};

static bool next_offer(const struct model *model, struct copy copy, struct offer *offer) {
    while (offer->next_item < model->items->count) {
        offer->item = offer->next_item++;
        if (input_offer(model->input, offer->item, copy.knapsack, &offer->profit, &offer->weight))
            return true;
    }
    return false;
}

/* ---- The rows of a knapsack ---- */

/* Where there is a cost, the room must be paid for. */
static void end_room_row(struct model *model, struct copy copy, mkp_number room) {
    bool has_cost = cost_of(model, copy.knapsack);
    if (has_cost) lp_term(&model->writer, minus(room), USED, copy.number);
    lp_end_row(&model->writer, "<=", has_cost ? zero : room);
}

static void put_capacity(struct model *model, struct copy copy) {
    lp_row(&model->writer, "knapsack%zu", copy.number);
    for (struct offer offer = {0}; next_offer(model, copy, &offer);)
        lp_term(&model->writer, offer.weight, COPIES, copy.number, offer.item);
    end_room_row(model, copy, model->knapsacks->at[copy.knapsack].weight);
}

static void put_limit(struct model *model, struct copy copy, struct term limit) {
    lp_row(&model->writer, "limit%zu_%zu", copy.number, (size_t)limit.subject);
    for (struct offer offer = {0}; next_offer(model, copy, &offer);) {
        const mkp_number *use =
            terms_find(rules_terms(model->rules, RULE_USES, offer.item), limit.subject);
        if (use) lp_term(&model->writer, *use, COPIES, copy.number, offer.item);
    }
    end_room_row(model, copy, limit.number);
}

/* Without max_items, this row is what makes an item of no weight pay the cost. */
static void put_item_count(struct model *model, struct copy copy) {
    const mkp_number *most = rules_number(model->rules, RULE_MAX_ITEMS, copy.knapsack);
    if (!most && !cost_of(model, copy.knapsack)) return;
    lp_row(&model->writer, "count%zu", copy.number);
    for (struct offer offer = {0}; next_offer(model, copy, &offer);)
        lp_term(&model->writer, one, COPIES, copy.number, offer.item);
    end_room_row(model, copy, most ? *most : whole(model->items->copies));
}

static void put_class_count(struct model *model, struct copy copy) {
    struct lp_writer *writer = &model->writer;
    const mkp_number *most = rules_number(model->rules, RULE_MAX_CLASSES, copy.knapsack);
    if (!most) return;
    for (struct offer offer = {0}; next_offer(model, copy, &offer);) {
        struct terms classes = rules_terms(model->rules, RULE_CLASS, offer.item);
        if (classes.count == 0) continue;
        lp_row(writer, "member%zu_%zu", copy.number, offer.item);
        lp_term(writer, one, COPIES, copy.number, offer.item);
        lp_term(writer, minus(quantity_of(model, offer.item)), HAS_CLASS, copy.number,
                (size_t)classes.at->subject);
        lp_end_row(writer, "<=", zero);
    }
    lp_row(writer, "classes%zu", copy.number);
    for (size_t i = 0; i < model->rules->classes.count; i++)
        lp_term(writer, one, HAS_CLASS, copy.number, i);
    lp_end_row(writer, "<=", *most);
}

/* Copies with a cost are used in order, which spares a solver from trying each subset of them. */
static void put_order(struct model *model, struct copy copy) {
    if (copy.copies_left == 0 || !cost_of(model, copy.knapsack)) return;
    lp_row(&model->writer, "order%zu", copy.number);
    lp_term(&model->writer, one, USED, copy.number);
    lp_term(&model->writer, minus(one), USED, copy.number + 1);
    lp_end_row(&model->writer, ">=", zero);
}

static void put_knapsack(struct model *model, struct copy copy) {
    put_capacity(model, copy);
    struct terms limits = rules_terms(model->rules, RULE_LIMITS, copy.knapsack);
    for (size_t i = 0; i < limits.count; i++) put_limit(model, copy, limits.at[i]);
    put_item_count(model, copy);
    put_class_count(model, copy);
    put_order(model, copy);
}

/* ---- The rows of an item ---- */

static void put_copies_packed(struct model *model, size_t item) {
    mkp_number profit, weight;
    for (struct copy copy = {0}; next_copy(model, &copy);)
        if (input_offer(model->input, item, copy.knapsack, &profit, &weight))
            lp_term(&model->writer, one, COPIES, copy.number, item);
}

/* Relates the copies packed of `other` to all of them if `item` may be packed, and else to none. */
static void put_link(struct model *model, size_t item, size_t other, const char *relation) {
    put_copies_packed(model, other);
    lp_term(&model->writer, minus(quantity_of(model, other)), ANY_PACKED, item);
    lp_end_row(&model->writer, relation, zero);
}

static void put_item(struct model *model, size_t item) {
    bool is_required = rules_terms(model->rules, RULE_REQUIRED, item).is_given;
    lp_row(&model->writer, "item%zu", item);
    put_copies_packed(model, item);
    lp_end_row(&model->writer, is_required ? "=" : "<=", quantity_of(model, item));

    struct terms others = rules_terms(model->rules, RULE_REQUIRES, item);
    if (others.count == 0) return;
    lp_row(&model->writer, "packed%zu", item);
    put_link(model, item, item, "<=");
    for (size_t i = 0; i < others.count; i++) {
        lp_row(&model->writer, "requires%zu_%zu", item, (size_t)others.at[i].subject);
        put_link(model, item, others.at[i].subject, ">=");
    }
}

/* ---- The whole ---- */

/* Only characters that no reader can take for the end of a comment, or for a directive. */
static void put_name(const struct model *model, const char *kind, size_t number, const char *name) {
    FILE *out = model->writer.out;
    lp_comment(&model->writer);
    fprintf(out, "%s%zu is ", kind, number);
    for (int i = 0, size = text_shown(text_of(name)); i < size; i++)
        fputc((unsigned char)name[i] < ' ' || name[i] == '*' ? '?' : name[i], out);
    fputc('\n', out);
}

static void put_id(const struct model *model, enum entry_kind kind, size_t entry, size_t number) {
    char spare[NUMBER_TEXT_SIZE];
    if (model->input->entries[kind].at[entry].id || number != entry)
        put_name(model, entry_kind_name(kind), number, input_id(model->input, kind, entry, spare));
}

static void put_comments(const struct model *model) {
    const struct rules *rules = model->rules;
    lp_comment(&model->writer);
    fputs("Multiple knapsack: x<i>_<j> counts the copies of item j in knapsack i.\n",
          model->writer.out);
    for (struct copy copy = {0}; next_copy(model, &copy);)
        put_id(model, ENTRY_KNAPSACK, copy.knapsack, copy.number);
    for (size_t item = 0; item < model->items->count; item++) put_id(model, ENTRY_ITEM, item, item);
    for (size_t i = 0; i < rules->resources.count; i++)
        put_name(model, "resource", i, rules_resource_name(rules, i));
    for (size_t i = 0; i < rules->classes.count; i++)
        put_name(model, "class", i, rules->classes.at[i]->text.start);
}

static void put_objective(struct model *model) {
    lp_section(&model->writer, LP_OBJECTIVE);
    for (struct copy copy = {0}; next_copy(model, &copy);) {
        for (struct offer offer = {0}; next_offer(model, copy, &offer);)
            lp_term(&model->writer, offer.profit, COPIES, copy.number, offer.item);
        const mkp_number *cost = cost_of(model, copy.knapsack);
        if (cost) lp_term(&model->writer, minus(*cost), USED, copy.number);
    }
}

static void put_constraints(struct model *model) {
    lp_section(&model->writer, LP_CONSTRAINTS);
    for (struct copy copy = {0}; next_copy(model, &copy);) put_knapsack(model, copy);
    for (size_t item = 0; item < model->items->count; item++) put_item(model, item);
}

static void put_integers(struct model *model) {
    lp_section(&model->writer, LP_INTEGERS);
    for (struct copy copy = {0}; next_copy(model, &copy);)
        for (struct offer offer = {0}; next_offer(model, copy, &offer);)
            lp_declare(&model->writer, COPIES, copy.number, offer.item);
}

static void put_binaries(struct model *model) {
    lp_section(&model->writer, LP_BINARIES);
    for (struct copy copy = {0}; next_copy(model, &copy);) {
        if (cost_of(model, copy.knapsack)) lp_declare(&model->writer, USED, copy.number);
        if (!rules_number(model->rules, RULE_MAX_CLASSES, copy.knapsack)) continue;
        for (size_t i = 0; i < model->rules->classes.count; i++)
            lp_declare(&model->writer, HAS_CLASS, copy.number, i);
    }
    for (size_t item = 0; item < model->items->count; item++)
        if (rules_terms(model->rules, RULE_REQUIRES, item).count > 0)
            lp_declare(&model->writer, ANY_PACKED, item);
}

void lp_file_write(const struct input *input, enum lp_dialect dialect, FILE *out) {
    struct model model = {.writer = {.dialect = dialect, .out = out},
                          .input = input,
                          .rules = &input->rules,
                          .items = &input->entries[ENTRY_ITEM],
                          .knapsacks = &input->entries[ENTRY_KNAPSACK]};
    put_comments(&model);
    put_objective(&model);
    put_constraints(&model);
    put_integers(&model);
    put_binaries(&model);
    lp_section(&model.writer, LP_END);
}
