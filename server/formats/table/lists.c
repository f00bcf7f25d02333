/* Lists in a cell; see lists.h. */
#include "formats/table/lists.h"

#include "formats/table/cell.h"

static const char strong_separators[] = ";|\n", key_marks[] = ":=";

static size_t count_of(struct text text, const char *marks) {
    size_t count = 0;
    for (; *marks; marks++)
        for (size_t i = 0; i < text.size; i++) count += text.start[i] == *marks;
    return count;
}

struct list list_of_ids(struct text cell) {
    return (struct list){cell, count_of(cell, strong_separators) > 0 ? strong_separators : ","};
}

struct list list_of_amounts(struct text cell) {
    return count_of(cell, key_marks) > 1 ? list_of_ids(cell)
                                         : (struct list){cell, strong_separators};
}

bool list_next(struct list *list, struct text *member) {
    while (text_next_field(&list->rest, list->separators, member))
        if (member->size > 0) return true;
    return false;
}

/* At the last mark, since an id may hold one. */
static bool split(struct text member, struct keyed *keyed) {
    size_t after = member.size;
    while (after > 0 && !strchr(key_marks, member.start[after - 1])) after--;
    if (after < 2 || after == member.size) return false;
    const char *mark = member.start + after - 1;
    *keyed = (struct keyed){text_trim((struct text){member.start, after - 1}),
                            text_trim(text_after(member, after))};
    return *mark != ':' || !is_digit(mark[1]) || !is_digit(mark[-1]) || !is_digit(*member.start);
}

bool keyed_read(struct text member, struct keyed *keyed, struct refusal *refusal) {
    return split(member, keyed) ||
           refuse(refusal, REFUSAL_INVALID_NUMBER,
                  "\"%.*s\" is not a knapsack's id and a number; write them as in \"van: 12.5; "
                  "reefer: 8\"",
                  text_shown(member), member.start);
}

bool cell_is_by_knapsack(struct text cell) {
    if (count_of(cell, key_marks) == 0) return false;
    struct list list = list_of_amounts(cell);
    struct text first;
    struct keyed keyed;
    return list_next(&list, &first) && split(first, &keyed) && cell_is_number(keyed.amount);
}
