/* Knapsacks from a list; see capacities.h. A comma always separates, so a list in which it may be
 * meant as a thousands separator is refused, or warned of where it also makes sense as it is. */
#include "formats/request/capacities.h"

static bool read_amount(struct text text, enum amount amount, mkp_number *number,
                        struct input *input, struct refusal *refusal) {
    if (!number_parse(text, number))
        return refuse(refusal, REFUSAL_INVALID_OPTION,
                      "\"%.*s\" is not a number; write capacities like 1200,80.5 or 3x100, with no "
                      "unit or thousands separator",
                      text_shown(text), text.start);
    if (text.size > 1 && text.start[0] == '0' && is_digit(text.start[1]))
        return refuse(refusal, REFUSAL_AMBIGUOUS_INPUT,
                      "\"%.*s\" looks like the end of a longer number; commas separate capacities, "
                      "so write 1,000 as 1000 and 1,05 as 1.05",
                      text_shown(text), text.start);
    if (amount == AMOUNT_QUANTITY) input_tidy(input, amount, number);
    return amount_check(amount, *number, refusal);
}

static bool read_knapsack(struct text text, struct input *input, struct refusal *refusal) {
    struct new_entry entry = {0};
    mkp_number quantity = {1, 0};
    struct text last;
    text_next_field(&text, "xX*", &last);
    if (text.start) {
        entry.is_unlimited = name_matches(last, "unlimited");
        if (!entry.is_unlimited && !read_amount(last, AMOUNT_QUANTITY, &quantity, input, refusal))
            return false;
        last = text_trim(text);
    }
    entry.quantity = quantity.digits;
    if (!read_amount(last, AMOUNT_CAPACITY, &entry.weight, input, refusal)) return false;
    if (text.start && !entry.is_unlimited && number_compare(quantity, entry.weight) > 0)
        input_warn(
            input,
            "capacities: read as %s knapsacks that hold %s each, since the count comes first",
            NUMBER_TEXT(quantity), NUMBER_TEXT(entry.weight));
    return input_add(input, ENTRY_KNAPSACK, &entry, refusal);
}

/* As in 1,200 or 12,500, but not 50,100: three digits, and far more than the number before. */
static bool looks_grouped(struct text before, struct text after) {
    mkp_number thousands;
    mkp_number rest;
    return text_is_digits(before) && text_is_digits(after) && after.size == 3 &&
           after.start == before.start + before.size + 1 && number_parse(before, &thousands) &&
           number_parse(after, &rest) && thousands.digits < rest.digits / 10;
}

bool capacities_read(struct text list, struct input *input, struct refusal *refusal) {
    bool by_semicolons = memchr(list.start, ';', list.size) != NULL;
    struct text previous = {0};
    input->has_knapsacks = true;
    if (list.size > 0 && list.start[list.size - 1] == ']' && text_take_prefix(&list, "["))
        list.size--;
    for (struct text field; text_next_field(&list, by_semicolons ? ";" : ",", &field);) {
        if (field.size == 0 && !list.start && previous.start) break;
        if (!read_knapsack(field, input, refusal)) return false;
        if (!by_semicolons && looks_grouped(previous, field))
            input_warn(input,
                       "capacities: %.*s,%.3s was read as two knapsacks; write one with no "
                       "thousands separator",
                       (int)previous.size, previous.start, field.start);
        previous = field;
    }
    return true;
}
