/* From bytes to an instance; see source.h. */
#include "formats/source.h"

#include "formats/json/instance.h"
#include "formats/layout/benchmark.h"
#include "formats/table/table.h"

/* Any other type is JSON, since `curl -d` calls everything a form. */
static const struct {
    const char *name;
    enum format format;
} media_types[] = {
    {"text/csv", FORMAT_CSV},
    {"application/csv", FORMAT_CSV},
    {"text/tab-separated-values", FORMAT_TSV},
    {"text/tsv", FORMAT_TSV},
    {"text/plain", FORMAT_AUTO},
    {"application/octet-stream", FORMAT_AUTO},
    {"application/vnd.ms-excel", FORMAT_AUTO}, /* what browsers on Windows call a .csv file */
};

static struct text header_of(struct source source) {
    return text_of(source.content_type ? source.content_type : "");
}

static enum format stated_format(struct source source, const struct options *options) {
    if (option_given(options, OPTION_FORMAT)) return (enum format)options->of[OPTION_FORMAT].choice;
    struct text header = header_of(source);
    struct text type;
    text_next_field(&header, ";", &type);
    for (size_t i = 0; i < COUNT_OF(media_types); i++)
        if (name_matches(type, media_types[i].name)) return media_types[i].format;
    return FORMAT_JSON;
}

static struct text stated_charset(struct source source, const struct options *options) {
    if (option_given(options, OPTION_CHARSET))
        return text_trim(text_of(options->of[OPTION_CHARSET].text));
    struct text header = header_of(source);
    for (struct text value, name; text_next_field(&header, ";", &value);) {
        text_next_field(&value, "=", &name);
        if (!value.start || !name_matches(name, "charset")) continue;
        value = text_trim(value);
        if (text_take_prefix(&value, "\"")) text_take_suffix(&value, "\"");
        return value;
    }
    return text_of("");
}

bool source_decode(struct source source, const struct options *options, struct input *input,
                   struct decoded *decoded, struct refusal *refusal) {
    if (!decode(source.bytes, stated_charset(source, options), decoded, refusal)) return false;
    if (decoded->guessed)
        input_warn(input, "the input is not UTF-8, so it was read as Windows-1252; if ids look "
                          "wrong, give its encoding in the charset option");
    return text_trim(decoded->text).size > 0 ||
           refuse(refusal, REFUSAL_EMPTY_BODY, "the input is empty");
}

static enum format format_by_shape(struct text text, const struct options *options) {
    struct text line = text_of("");
    for (struct text rest = text; text_next_line(&rest, &line);) {
        line = text_trim(line);
        if (line.size > 0 && *line.start != '#') break;
    }
    if (text_take_prefix(&line, "[")) { /* a JSON array, unless it is a title such as [draft] */
        line = text_trim(line);
        if (line.size == 0 || strchr("{[\"", *line.start)) return FORMAT_JSON;
    } else if (line.size > 0 && strchr("{/", *line.start)) {
        return FORMAT_JSON;
    }
    bool numbers_columns = option_given(options, OPTION_WEIGHT_COLUMN);
    return !numbers_columns && benchmark_recognised(text) ? FORMAT_TEXT : FORMAT_CSV;
}

static bool read_text(struct text text, enum format format, struct input *input,
                      struct options *options, struct refusal *refusal) {
    if (format == FORMAT_AUTO) format = format_by_shape(text, options);
    if (format == FORMAT_CSV || format == FORMAT_TSV)
        return table_read(text, format == FORMAT_CSV ? ',' : '\t', options, input, refusal);
    for (enum option_id id = OPTION_FIRST_OF_TABLES; id < OPTION_COUNT; id++)
        if (option_given(options, id))
            input_warn(input, "the %s option is for tables, and was ignored",
                       option_table[id].name);
    return format == FORMAT_JSON ? json_parse_instance(text, input, options, refusal)
                                 : benchmark_read(text, format, input, refusal);
}

bool source_read_instance(struct source source, struct input *input, struct options *options,
                          struct refusal *refusal) {
    struct decoded decoded;
    bool is_text = source_decode(source, options, input, &decoded, refusal);
    bool read =
        is_text && read_text(decoded.text, stated_format(source, options), input, options, refusal);
    if (is_text && !read && decoded.guessed)
        refusal_add_detail(
            refusal,
            " (the input is not UTF-8; unless it is Windows-1252, set the charset option)");
    buffer_free(&decoded.storage);
    return read;
}
