/* What a text's commas mean; see commas.h. */
#include "formats/layout/commas.h"

/* A tight comma stands alone between two digits. A plain gap has no comma. */
struct evidence {
    bool has_tight, has_plain;
    bool is_mixed;     /* a line has both, or a tight one in quotes */
    bool cannot_group; /* a tight one has other than three digits after it */
    bool must_group;   /* as in 1,000 */
};

static size_t count_in(struct text text, char mark) {
    size_t count = 0;
    for (size_t i = 0; i < text.size; i++) count += text.start[i] == mark;
    return count;
}

static bool starts_number(struct text word) {
    return word.size > 0 && (is_digit(*word.start) || strchr("+-.", *word.start));
}

static struct evidence gather(struct text text, struct commas *commas) {
    struct evidence found = {0};
    struct evidence line = {0};
    for (struct scanner at = scanner_of(text, text, COMMA_SEPARATES); scanner_next(&at);) {
        if (at.ends_line) line = (struct evidence){0};
        if (at.ends_line || !starts_number(at.word) || !starts_number(at.rest)) continue;
        const char *end = at.word.start + at.word.size;
        struct text gap = {end, (size_t)(at.rest.start - end)};
        size_t comma_count = count_in(gap, ',');
        if ((comma_count > 1 || count_in(gap, ';') > 1) && commas->hole.word.size == 0)
            commas->hole = at;
        size_t digits = text_leading_digits(at.rest);
        if (text_equals(gap, ",") && is_digit(end[-1]) && digits > 0) {
            if (!found.has_tight) commas->example = at;
            found.has_tight = line.has_tight = true;
            found.cannot_group |= digits != 3;
            found.must_group |= digits == 3 && *at.rest.start == '0';
            found.is_mixed |= at.word.start > text.start && at.word.start[-1] == '"' &&
                              text_starts_with(text_after(at.rest, digits), "\"");
        }
        if (comma_count == 0) found.has_plain = line.has_plain = true;
        found.is_mixed |= line.has_tight && line.has_plain;
    }
    return found;
}

struct commas commas_survey(struct text text, const struct options *options) {
    struct commas commas = {.meaning = COMMA_SEPARATES};
    if (!memchr(text.start, ',', text.size) && !memchr(text.start, ';', text.size)) return commas;
    struct evidence found = gather(text, &commas);
    if (!found.has_tight) return commas;
    bool may_be_inside = found.is_mixed || found.has_plain || found.must_group;
    if (!option_given(options, OPTION_DECIMAL)) {
        commas.is_unknown = !found.cannot_group && (found.is_mixed || found.must_group);
        commas.is_doubtful = may_be_inside || !found.cannot_group;
        if (found.is_mixed) commas.meaning = COMMA_IS_DECIMAL;
    } else if (options->of[OPTION_DECIMAL].choice == DECIMAL_COMMA) {
        commas.meaning = COMMA_IS_DECIMAL;
    } else if (!found.cannot_group) {
        commas.meaning = COMMA_GROUPS;
    } else {
        commas.is_doubtful = found.must_group;
    }
    commas.is_thousands_like = !found.cannot_group;
    return commas;
}

/* The first two numbers with a tight comma between them. */
static struct text example_of(const struct commas *commas) {
    struct text word = commas->example.word;
    return (struct text){word.start, word.size + 1 + text_leading_digits(commas->example.rest)};
}

static void describe_doubt(const struct commas *commas, struct buffer *out) {
    struct text example = example_of(commas);
    buffer_printf(out, "\"%.*s\" and the like were read as ", text_shown(example), example.start);
    if (commas->meaning == COMMA_IS_DECIMAL)
        buffer_add_text(out, "decimals; if each is two numbers, set the decimal option to point");
    else if (commas->is_thousands_like)
        buffer_add_text(out, "two numbers; if each is one, set the decimal option: to point for "
                             "thousands, or to comma for decimals");
    else
        buffer_add_text(out, "two numbers; if they are decimals, set the decimal option to comma, "
                             "and write no thousands separator");
}

bool commas_check(const struct commas *commas, struct input *input, struct refusal *refusal) {
    if (commas->hole.word.size > 0) {
        refusal_set(refusal, REFUSAL_INVALID_TEXT,
                    "a number is missing after this one; fill it in, or delete the extra "
                    "separator");
        return scanner_blame(&commas->hole, refusal);
    }
    if (commas->is_unknown) {
        struct text example = example_of(commas);
        refusal_set(refusal, REFUSAL_AMBIGUOUS_INPUT,
                    "the comma in \"%.*s\" could group thousands or start decimals; set the "
                    "decimal option to point for the first, or to comma for the second",
                    text_shown(example), example.start);
        return scanner_blame(&commas->example, refusal);
    }
    if (!commas->is_doubtful) return true;
    struct buffer doubt = {0};
    describe_doubt(commas, &doubt);
    input_warn(input, "%s", buffer_text(&doubt));
    buffer_free(&doubt);
    return true;
}

void commas_explain(const struct commas *commas, struct refusal *refusal) {
    if (!commas->is_doubtful) return;
    struct buffer doubt = {0};
    buffer_add_text(&doubt, "; ");
    describe_doubt(commas, &doubt);
    refusal_add_detail(refusal, buffer_text(&doubt));
    buffer_free(&doubt);
}
