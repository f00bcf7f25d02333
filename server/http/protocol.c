/* Which host a request is for, and where its body ends. If a proxy in front could read either one
 * differently, the request is refused. */
#include "http/protocol.h"

#include "formats/text/text.h"

#include <ctype.h>
#include <strings.h>

static bool refuse(struct exchange *exchange, const char *detail) {
    return exchange_refuse(exchange, 400, "invalid_request", "%s", detail);
}

static bool is_word(struct text text, const char *word) {
    return text.size == strlen(word) && strncasecmp(text.start, word, text.size) == 0;
}

struct survey {
    bool has_bad_name, lengths_differ, has_other_coding, ends_chunked;
    size_t hosts, codings;
    const char *length;
};

static void survey_codings(struct survey *survey, struct text list) {
    for (struct text coding; text_next_field(&list, ",", &coding);) {
        survey->codings++;
        survey->ends_chunked = is_word(coding, "chunked");
        if (coding.size > 0 && !survey->ends_chunked) survey->has_other_coding = true;
    }
}

static enum MHD_Result survey_header(void *context, enum MHD_ValueKind kind, const char *name,
                                     const char *value) {
    (void)kind;
    struct survey *survey = context;
    if (!*name || strpbrk(name, " \t")) survey->has_bad_name = true;
    if (strcasecmp(name, "Host") == 0) survey->hosts++;
    if (strcasecmp(name, "Transfer-Encoding") == 0) survey_codings(survey, text_of(value));
    if (strcasecmp(name, "Content-Length") == 0) {
        if (survey->length && strcmp(survey->length, value) != 0) survey->lengths_differ = true;
        survey->length = value;
    }
    return MHD_YES;
}

/* The library takes a body for chunked only if the first such header is exactly that word. */
static bool check_framing(struct exchange *exchange, const struct survey *survey) {
    if (survey->has_bad_name) return refuse(exchange, "a header's name is empty or has a space");
    if (survey->lengths_differ) return refuse(exchange, "the Content-Length headers disagree");
    const char *coding = exchange_header(exchange, "Transfer-Encoding");
    if (!coding || (survey->codings == 1 && strcasecmp(coding, "chunked") == 0)) return true;
    if (survey->ends_chunked && survey->has_other_coding)
        return exchange_refuse(exchange, 501, "unsupported_transfer_encoding",
                               "chunked is the only Transfer-Encoding that this daemon reads");
    return refuse(exchange, "a Transfer-Encoding must be chunked, once and alone");
}

/* Cuts a target such as http://example.com/healthz. False if it is of another form. */
static bool split_absolute(const char *target, struct text *host, const char **path) {
    size_t scheme_size = strncasecmp(target, "http://", 7) == 0    ? 7
                         : strncasecmp(target, "https://", 8) == 0 ? 8
                                                                   : 0;
    if (scheme_size == 0) return false;
    *host = (struct text){target + scheme_size, strcspn(target + scheme_size, "/")};
    *path = host->start[host->size] ? host->start + host->size : "/";
    return true;
}

static bool is_authority(struct text host) {
    for (size_t index = 0; index < host.size; index++)
        if (!isalnum((unsigned char)host.start[index]) &&
            !strchr("-._~%!$&'()*+,;=:[]", host.start[index]))
            return false;
    return true;
}

static bool keep_host(struct exchange *exchange, struct text host) {
    if (!is_authority(host))
        return refuse(exchange, "the host must be a name or an address, with or without a port");
    exchange->host = strndup(host.start, host.size);
    return exchange->host || exchange_refuse_for_memory(exchange);
}

bool protocol_check(struct exchange *exchange, struct request_line line) {
    struct survey survey = {0};
    MHD_get_connection_values(exchange->connection->mhd, MHD_HEADER_KIND, survey_header, &survey);
    const char *header = exchange_header(exchange, "Host");
    struct text host = text_trim(text_of(header ? header : ""));
    bool is_absolute = split_absolute(line.target, &host, &exchange->path);
    bool is_old = strcmp(line.version, MHD_HTTP_VERSION_1_0) == 0;
    bool was_last = exchange->is_last;

    exchange->is_last = true;
    if (!check_framing(exchange, &survey)) return false;
    if (survey.hosts > 1 || (survey.hosts == 0 && !is_old))
        return refuse(exchange, "a request must have exactly one Host header");
    if (is_absolute && host.size == 0) return refuse(exchange, "the target names no host");
    if ((header || is_absolute) && !keep_host(exchange, host)) return false;

    /* Chunks win over a length, but whoever passed both on may have gone by the length. */
    exchange->is_last = was_last || (survey.codings > 0 && (survey.length || is_old));
    return true;
}
