#include "support/tuning.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct tuning tuning = {
#define TUNE(type, name, preset) .name = (preset),
#include "support/tuning.def"
#undef TUNE
};

static bool set_switch(void *constant, double value) {
    *(bool *)constant = value == 1;
    return value == 0 || value == 1;
}

static bool set_int(void *constant, double value) {
    bool valid = value >= 1 && value <= INT_MAX && value == floor(value);
    if (valid) *(int *)constant = (int)value;
    return valid;
}

static bool set_float(void *constant, double value) {
    bool valid = value > 0 && value <= INT_MAX;
    if (valid) *(float *)constant = (float)value;
    return valid;
}

static bool set_double(void *constant, double value) {
    *(double *)constant = value;
    return value > 0 && value <= INT_MAX;
}

/* clang-format off */
#define SETTER(constant) \
    _Generic(constant, bool: set_switch, int: set_int, float: set_float, double: set_double)
/* clang-format on */

static const struct row {
    const char *name;
    void *constant;
    bool (*set)(void *constant, double value);
    double preset;
} rows[] = {
#define TUNE(type, name, preset) {#name, &tuning.name, SETTER(tuning.name), preset},
#include "support/tuning.def"
#undef TUNE
    {0}};

static const struct row *row_named(const char *name, size_t length) {
    for (const struct row *row = rows; row->name; row++)
        if (strlen(row->name) == length && memcmp(row->name, name, length) == 0) return row;
    return NULL;
}

bool tuning_load(const char *overrides) {
    for (const struct row *row = rows; row->name; row++) row->set(row->constant, row->preset);
    for (const char *next = overrides; next && *next;) {
        size_t length = strcspn(next, "=");
        const struct row *row = next[length] ? row_named(next, length) : NULL;
        if (!row) return false;
        char *end = NULL;
        const char *value = next + length + 1;
        if (!row->set(row->constant, strtod(value, &end)) || end == value || (*end && *end != ','))
            return false;
        next = end + (*end == ',');
    }
    return true;
}
