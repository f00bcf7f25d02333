/* From bytes to an instance; see source.h. */
#include "formats/source.h"

#include "formats/json/instance.h"
#include "formats/layout/benchmark.h"
#include "formats/layout/labelled.h"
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
    if (option_given(options, OPTION_LAYOUT)) return FORMAT_AUTO;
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

static bool looks_like_json(struct text text) {
    struct text line = text_of("");
    for (struct text rest = text; text_next_line(&rest, &line);) {
        line = text_trim(line);
        if (line.size > 0 && *line.start != '#') break;
    }
    if (!text_take_prefix(&line, "[")) return line.size > 0 && strchr("{/", *line.start);
    line =
        text_trim(line); /* an array, unless it is a title such as [draft], or a list of numbers */
    return line.size == 0 || strchr("{[\"", *line.start);
}

enum reader { READER_JSON, READER_TABLE, READER_BENCHMARK, READER_LABELLED };

static char usual_delimiter(enum format format) { return format == FORMAT_TSV ? '\t' : ','; }

/* For text that may be a table. A header in a comment counts, unless bare numbers follow it that
 * fit a layout. */
static enum reader reader_by_shape(struct text text, enum format format,
                                   const struct options *options, const struct input *input) {
    if (option_given(options, OPTION_WEIGHT_COLUMN) || looks_like_json(text)) return READER_TABLE;
    enum labelled_likeness labels = labelled_likeness(text);
    if (labels == LABELLED_SURE) return READER_LABELLED;
    bool is_bare = format == FORMAT_AUTO && benchmark_starts(text);
    if (table_has_header(text, usual_delimiter(format), options))
        return is_bare && benchmark_likeness(text, options, input) == BENCHMARK_FITS
                   ? READER_BENCHMARK
                   : READER_TABLE;
    if (labels == LABELLED_LIKE) return READER_LABELLED;
    return is_bare || benchmark_likeness(text, options, input) != BENCHMARK_UNLIKE
               ? READER_BENCHMARK
               : READER_TABLE;
}

static enum reader choose_reader(struct text text, enum format format,
                                 const struct options *options, const struct input *input) {
    bool is_stated = option_given(options, OPTION_FORMAT) && format != FORMAT_AUTO;
    if (format == FORMAT_JSON || (format == FORMAT_AUTO && looks_like_json(text)))
        return READER_JSON;
    if (is_stated && format < FORMAT_TEXT)
        return reader_by_shape(text, format, options, input) == READER_LABELLED ? READER_LABELLED
                                                                                : READER_TABLE;
    if (format > FORMAT_TEXT || option_given(options, OPTION_LAYOUT)) return READER_BENCHMARK;
    if (format == FORMAT_TEXT)
        return labelled_likeness(text) == LABELLED_UNLIKE ? READER_BENCHMARK : READER_LABELLED;
    return reader_by_shape(text, format, options, input);
}

static bool takes_option(enum reader reader, enum option_id id) {
    if (id == OPTION_LAYOUT) return reader == READER_BENCHMARK;
    return id == OPTION_DECIMAL ? reader != READER_JSON : reader == READER_TABLE;
}

/* Whatever stopped the reading of JSON as a table, that is the cause. */
static bool blame_json(struct text text, struct refusal *refusal) {
    text = text_trim(text);
    if (!looks_like_json(text) || !strchr("{[", *text.start)) return false;
    refusal_set(refusal, REFUSAL_MISSING_FIELD,
                "this looks like JSON and not a table, so set the format option to json");
    return refusal_at_line(refusal, 1, 1);
}

/* An option for another reader is harmless, unless it asks for a rule. */
static bool pass_over(const struct options *options, enum option_id id, struct input *input,
                      struct refusal *refusal) {
    const char *name = option_table[id].name;
    if (id >= OPTION_FIRST_OF_RULES && !name_matches(text_of(options->of[id].text), "none")) {
        refusal_set(refusal, REFUSAL_INVALID_OPTION,
                    "%s names a column, but the input was not read as a table; if it is one, set "
                    "the format option to csv, and otherwise give the rule as a field of JSON",
                    name);
        return refusal_in_parameter(refusal, name);
    }
    input_warn(input, "the %s option is for %s, and was ignored", name,
               id == OPTION_LAYOUT ? "benchmark text" : "tables");
    return true;
}

static bool read_text(struct text text, enum format format, struct input *input,
                      struct options *options, struct refusal *refusal) {
    enum reader reader = choose_reader(text, format, options, input);
    for (enum option_id id = OPTION_FIRST_OF_ONE_READER; id < OPTION_COUNT; id++)
        if (option_given(options, id) && !takes_option(reader, id) &&
            !pass_over(options, id, input, refusal))
            return false;
    switch (reader) {
    case READER_JSON:
        return json_parse_instance(text, input, options, refusal);
    case READER_TABLE:
        return table_read(text, usual_delimiter(format), options, input, refusal) ||
               blame_json(text, refusal);
    case READER_LABELLED:
        return labelled_read(text, options, input, refusal);
    default:
        return benchmark_read(text, format > FORMAT_TEXT ? format : FORMAT_TEXT, options, input,
                              refusal);
    }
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
