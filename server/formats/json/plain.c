/* Plain arrays of items; see plain.h. Each take_ function consumes what it names and the white
 * space after it, and accepts only strict JSON. */
#include "formats/json/plain.h"

enum { LONGEST_NUMBER = 40, LONGEST_INTEGER_ID = 18 };

enum field { FIELD_PROFIT, FIELD_WEIGHT, FIELD_QUANTITY, FIELD_ID, FIELD_COUNT };

static const struct {
    const char *key;
    enum field field;
} item_keys[] = {{"id", FIELD_ID},
                 {"profit", FIELD_PROFIT},
                 {"weight", FIELD_WEIGHT},
                 {"value", FIELD_PROFIT},
                 {"quantity", FIELD_QUANTITY}};

struct plain_object {
    const char *keys[FIELD_COUNT]; /* NULL where absent */
    struct text values[FIELD_COUNT];
    bool id_is_text;
};

/* ---- Syntax ---- */

static char peek(const struct text *text) { return (char)(text->size > 0 ? *text->start : '\0'); }

static void skip_space(struct text *text) {
    for (char next; (next = peek(text)) == ' ' || next == '\n' || next == '\t';)
        *text = text_after(*text, 1);
}

static bool skip_character(struct text *text, char character) {
    if (peek(text) != character) return false;
    *text = text_after(*text, 1);
    return true;
}

static bool skip_digits(struct text *text) {
    size_t size = text->size;
    while (is_digit(peek(text))) *text = text_after(*text, 1);
    return text->size < size;
}

static bool take_mark(struct text *text, char mark) {
    if (!skip_character(text, mark)) return false;
    skip_space(text);
    return true;
}

static bool take_number(struct text *text, struct text *number) {
    *number = *text;
    skip_character(text, '-');
    if (!skip_character(text, '0') && !skip_digits(text)) return false;
    if (skip_character(text, '.') && !skip_digits(text)) return false;
    if (skip_character(text, 'e') || skip_character(text, 'E')) {
        if (!skip_character(text, '-')) skip_character(text, '+');
        if (!skip_digits(text)) return false;
    }
    number->size -= text->size;
    skip_space(text);
    return number->size <= LONGEST_NUMBER;
}

/* One with no escapes. */
static bool take_string(struct text *text, struct text *content) {
    if (!skip_character(text, '"')) return false;
    *content = *text;
    for (char next; (unsigned char)(next = peek(text)) >= ' ' && next != '"' && next != '\\';)
        *text = text_after(*text, 1);
    content->size -= text->size;
    return take_mark(text, '"');
}

static bool take_member(struct text *text, struct plain_object *object) {
    struct text key;
    size_t known = 0;
    if (!take_string(text, &key) || !take_mark(text, ':')) return false;
    while (known < COUNT_OF(item_keys) && !text_equals(key, item_keys[known].key)) known++;
    if (known == COUNT_OF(item_keys) || object->keys[item_keys[known].field]) return false;
    enum field field = item_keys[known].field;
    struct text *value = &object->values[field];
    object->keys[field] = item_keys[known].key;
    if (field != FIELD_ID) return take_number(text, value);
    object->id_is_text = peek(text) == '"';
    if (object->id_is_text) return take_string(text, value);
    return take_number(text, value) && text_is_digits(*value) && value->size <= LONGEST_INTEGER_ID;
}

static bool take_object(struct text *text, struct plain_object *object) {
    *object = (struct plain_object){0};
    if (!take_mark(text, '{')) return false;
    do {
        if (!take_member(text, object)) return false;
    } while (take_mark(text, ','));
    return take_mark(text, '}') && object->keys[FIELD_WEIGHT];
}

/* Leaves the text at the closing bracket. Either all of the objects have a profit, or none. */
static bool take_elements(struct text *text, bool of_objects, size_t *count) {
    size_t with_profit = 0;
    struct plain_object object = {0};
    for (*count = 0; peek(text) != ']'; ++*count) {
        if (*count > 0 && !take_mark(text, ',')) return false;
        if (of_objects ? !take_object(text, &object) : !take_number(text, object.values))
            return false;
        with_profit += object.keys[FIELD_PROFIT] != NULL;
    }
    return with_profit == 0 || with_profit == *count;
}

/* Passes over a value that is jansson's to check. A comment could hide a bracket, so it gives up.
 */
static bool skip_value(struct text *text) {
    bool in_string = false;
    for (size_t depth = 0; text->size > 0; *text = text_after(*text, 1)) {
        char next = *text->start;
        if (in_string && next == '\\' && text->size > 1) *text = text_after(*text, 1);
        if (next == '"') in_string = !in_string;
        if (in_string) continue;
        if (next == '/' || next == '#') return false;
        bool closes = next == '}' || next == ']';
        if (depth == 0 && (closes || next == ',')) return true;
        depth = depth + (next == '{' || next == '[') - closes;
    }
    return false;
}

/* ---- Finding ---- */

/* Moves `uncopied` past the elements of an array of items, having copied what comes before them. */
static bool take_root_member(struct text *text, struct plain_items *items, const char **uncopied,
                             struct buffer *rest) {
    const struct {
        const char *key;
        struct plain_array *array;
    } members[] = {{"profits", &items->profits},
                   {"values", &items->profits},
                   {"weights", &items->weights},
                   {"items", &items->objects},
                   {"capacities", NULL},
                   {"knapsacks", NULL},
                   {"name", NULL},
                   {"options", NULL},
                   {"meta", NULL}};
    struct text key;
    size_t known = 0;
    if (!take_string(text, &key) || !take_mark(text, ':')) return false;
    while (known < COUNT_OF(members) && !text_equals(key, members[known].key)) known++;
    if (known == COUNT_OF(members)) return false;
    struct plain_array *array = members[known].array;
    if (!array) return skip_value(text);

    if (!take_mark(text, '[')) return false;
    *array = (struct plain_array){members[known].key, *text, 0};
    if (!take_elements(text, array == &items->objects, &array->count)) return false;
    buffer_add(rest, *uncopied, (size_t)(array->text.start - *uncopied));
    *uncopied = text->start;
    return take_mark(text, ']');
}

bool json_plain_find(struct text text, struct plain_items *items, struct buffer *rest) {
    const char *uncopied = text.start;
    *items = (struct plain_items){0};
    skip_space(&text);
    if (!take_mark(&text, '{')) return false;
    do {
        if (!take_root_member(&text, items, &uncopied, rest)) return false;
    } while (take_mark(&text, ','));
    buffer_add(rest, uncopied, (size_t)(text.start - uncopied) + text.size);
    return peek(&text) == '}' && !rest->failed &&
           (!items->profits.key || items->profits.count == items->weights.count);
}

/* ---- Reading ---- */

static bool read_amount(struct input *input, struct text text, enum amount amount,
                        mkp_number *number, struct refusal *refusal) {
    number_parse(text, number);
    if (amount == AMOUNT_QUANTITY) input_tidy(input, amount, number);
    return amount_check(amount, *number, refusal);
}

static bool in_array(const struct plain_array *array, size_t index, struct refusal *refusal) {
    return refusal_in_element(refusal, index) || refusal_in_key(refusal, array->key);
}

static struct text next_number(struct text *text) {
    struct text number;
    take_number(text, &number);
    take_mark(text, ',');
    return number;
}

static bool read_numbers(struct plain_array weights, struct plain_array profits,
                         struct input *input, struct refusal *refusal) {
    for (size_t i = 0; i < weights.count; i++) {
        struct new_entry entry = {.quantity = 1};
        if (!read_amount(input, next_number(&weights.text), AMOUNT_WEIGHT, &entry.weight, refusal))
            return in_array(&weights, i, refusal);
        entry.profit = input_default_profit(input, entry.weight);
        if (profits.key &&
            !read_amount(input, next_number(&profits.text), AMOUNT_PROFIT, &entry.profit, refusal))
            return in_array(&profits, i, refusal);
        if (!input_add(input, ENTRY_ITEM, &entry, refusal)) return in_array(&weights, i, refusal);
    }
    return true;
}

static bool read_object(const struct plain_object *object, struct input *input,
                        struct refusal *refusal) {
    static const enum amount amounts[FIELD_ID] = {AMOUNT_PROFIT, AMOUNT_WEIGHT, AMOUNT_QUANTITY};
    mkp_number numbers[FIELD_ID] = {[FIELD_QUANTITY] = {1, 0}};
    for (enum field field = 0; field < FIELD_ID; field++)
        if (object->keys[field] &&
            !read_amount(input, object->values[field], amounts[field], &numbers[field], refusal))
            return refusal_in_key(refusal, object->keys[field]);
    if (!object->keys[FIELD_PROFIT])
        numbers[FIELD_PROFIT] = input_default_profit(input, numbers[FIELD_WEIGHT]);
    struct new_entry entry = {.id = object->values[FIELD_ID],
                              .id_is_text = object->id_is_text,
                              .profit = numbers[FIELD_PROFIT],
                              .weight = numbers[FIELD_WEIGHT],
                              .quantity = numbers[FIELD_QUANTITY].digits};
    return input_add(input, ENTRY_ITEM, &entry, refusal) ||
           (entry.id.start && refusal_concerns_id(refusal) && refusal_in_key(refusal, "id"));
}

bool json_plain_read(const struct plain_items *items, struct input *input,
                     struct refusal *refusal) {
    if (!items->objects.key) return read_numbers(items->weights, items->profits, input, refusal);
    struct text text = items->objects.text;
    for (size_t i = 0; i < items->objects.count; i++) {
        struct plain_object object;
        take_object(&text, &object);
        take_mark(&text, ',');
        if (!read_object(&object, input, refusal)) return in_array(&items->objects, i, refusal);
    }
    return true;
}
