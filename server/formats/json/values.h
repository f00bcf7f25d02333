/* Typed values out of a jansson tree. A fault's pointer is relative to the value given. */
#ifndef MKPD_JSON_VALUES_H
#define MKPD_JSON_VALUES_H

#include <jansson.h>

#include "formats/request/input.h"

/* A member of an object, under the key as it was spelled. `value` is NULL if absent or null. */
struct json_member {
    const char *key;
    json_t *value;
};

/* Sorts an object's members by the NULL-terminated `names`, into as many zeroed `members`. `value`
 * and `values` stand for `profit` and `profits`. An unknown key is refused, with `advice`, unless
 * that is NULL. `what` names the object in a message: "an item". */
bool json_read_members(json_t *object, const char *what, const char *const *names,
                       const char *advice, struct json_member *members, struct refusal *refusal);

/* Refuses `value` for not being `expected`: "an array". */
bool json_refuse_type(const json_t *value, const char *expected, struct refusal *refusal);

/* Refuses a member that is not an array. The pointer includes its key. */
bool json_check_array(struct json_member member, struct refusal *refusal);

/* Puts the array's key and the index in front of the pointer. */
bool json_in_array(struct json_member array, size_t index, struct refusal *refusal);

/* Refuses an object for lacking `key`. */
bool json_refuse_missing(const char *what, const char *key, struct refusal *refusal);

/* A number, in quotes or not, read as number_parse does. */
bool json_read_number(const json_t *value, mkp_number *number, struct refusal *refusal);

/* Text or a whole number, as text; `spare` holds it in the second case. */
bool json_read_id(const json_t *value, struct text *id, char spare[NUMBER_TEXT_SIZE],
                  struct refusal *refusal);

static inline struct text json_text(const json_t *string) {
    return (struct text){json_string_value(string), json_string_length(string)};
}

#endif
