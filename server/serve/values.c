/* Reads flags' values. Each has an upper end, so that no sum or product of settings overflows. */
#include "serve/values.h"

#include "runtime/settings.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct unit {
    const char *name;
    double factor;
};

/* NAN for a name that is not in the list, which ends with an empty entry. */
static double look_up(const struct unit *units, const char *name) {
    for (; units->name; units++)
        if (strcasecmp(units->name, name) == 0) return units->factor;
    return NAN;
}

static double quantity(const char *text, const struct unit *units) {
    char *unit;
    double number = strtod(text, &unit);
    return unit > text ? number * look_up(units, unit + (*unit == ' ')) : NAN;
}

const char *read_text(const char *text, void *value) {
    *(const char **)value = text;
    return *text ? NULL : "something";
}

const char *read_switch(const char *text, void *value) {
    static const struct unit words[] = {{"true", 1}, {"yes", 1}, {"on", 1}, {"1", 1}, {"false", 0},
                                        {"no", 0},   {"off", 0}, {"0", 0},  {0}};
    double state = look_up(words, text);
    *(bool *)value = state > 0;
    return isnan(state) ? "true or false" : NULL;
}

const char *read_role(const char *text, void *value) {
    static const struct unit roles[] = {
        {"all", ROLE_ALL}, {"api", ROLE_API}, {"worker", ROLE_WORKER}, {0}};
    double role = look_up(roles, text);
    if (isnan(role)) return "all, api or worker";
    *(enum role *)value = (enum role)role;
    return NULL;
}

static bool read_whole(const char *text, double least, double most, size_t *value) {
    double count = quantity(text, (const struct unit[]){{"", 1}, {0}});
    if (!(count >= least && count <= most && count == floor(count))) return false;
    *value = (size_t)count;
    return true;
}

const char *read_count(const char *text, void *value) {
    return read_whole(text, 1, 1 << 30, value) ? NULL : "a whole number from 1 to 2^30";
}

const char *read_count_or_zero(const char *text, void *value) {
    return read_whole(text, 0, 1 << 30, value) ? NULL : "a whole number from 0 to 2^30";
}

const char *read_workers(const char *text, void *value) {
    return read_whole(text, 1, 1024, value) ? NULL : "a whole number from 1 to 1024";
}

const char *read_size(const char *text, void *value) {
    static const struct unit units[] = {
        {"", 1},         {"B", 1},       {"K", 0x1p10},   {"KB", 0x1p10},  {"KiB", 0x1p10},
        {"M", 0x1p20},   {"MB", 0x1p20}, {"MiB", 0x1p20}, {"G", 0x1p30},   {"GB", 0x1p30},
        {"GiB", 0x1p30}, {"T", 0x1p40},  {"TB", 0x1p40},  {"TiB", 0x1p40}, {0}};
    double size = quantity(text, units);
    if (!(size >= 1 && size <= (double)(SIZE_MAX >> 4))) return "a size such as 65536, 64M or 2G";
    *(size_t *)value = (size_t)size;
    return NULL;
}

const char *read_duration(const char *text, void *value) {
    static const struct unit units[] = {{"", 1},     {"ms", 1e-3}, {"s", 1},     {"m", 60},
                                        {"min", 60}, {"h", 3600},  {"d", 86400}, {0}};
    double seconds = quantity(text, units);
    if (!(seconds > 0 && seconds <= 1e9)) return "a time above 0, such as 30, 10m or 7d";
    *(double *)value = seconds;
    return NULL;
}

/* `tidy` puts an entry into the form in which browsers send it, or rejects it. */
static bool read_list(const char *text, struct text_list *list, bool (*tidy)(char *entry)) {
    static const char dividers[] = ", \t";
    size_t before = list->count;
    while (*(text += strspn(text, dividers))) {
        size_t size = strcspn(text, dividers);
        char **texts = reallocarray(list->texts, list->count + 1, sizeof *texts);
        if (!texts) return false;
        list->texts = texts;
        char *entry = texts[list->count++] = strndup(text, size);
        if (!entry || !tidy(entry)) return false;
        text += size;
    }
    return list->count > before;
}

static bool is_authority(const char *text) {
    size_t size = 0;
    while (isalnum((unsigned char)text[size]) || (text[size] && strchr("-._:[]", text[size])))
        size++;
    return size > 0 && !text[size];
}

static void cut_suffix(char *text, const char *suffix) {
    size_t size = strlen(text), suffix_size = strlen(suffix);
    if (size > suffix_size && strcmp(text + size - suffix_size, suffix) == 0)
        text[size - suffix_size] = '\0';
}

static bool tidy_origin(char *origin) {
    cut_suffix(origin, "/");
    if (strncasecmp(origin, "http:", 5) == 0) cut_suffix(origin, ":80");
    if (strncasecmp(origin, "https:", 6) == 0) cut_suffix(origin, ":443");
    const char *divide = strstr(origin, "://");
    return strcmp(origin, "*") == 0 || (divide && divide > origin && is_authority(divide + 3));
}

static bool tidy_host(char *host) {
    cut_suffix(host, "/");
    return is_authority(host);
}

const char *read_origins(const char *text, void *value) {
    return read_list(text, value, tidy_origin) ? NULL : "an origin such as https://app.example.com";
}

const char *read_hosts(const char *text, void *value) {
    return read_list(text, value, tidy_host) ? NULL : "a host name such as mkpd.example.com";
}
