/* Typed values out of a jansson tree; see values.h. */
#include "formats/json/values.h"

static bool refuse_here(struct refusal *refusal) {
    refusal->has_pointer = true;
    return false;
}

bool json_refuse_type(const json_t *value, const char *expected, struct refusal *refusal) {
    static const char *const found[] = {
        [JSON_OBJECT] = "an object", [JSON_ARRAY] = "an array", [JSON_STRING] = "text",
        [JSON_INTEGER] = "a number", [JSON_REAL] = "a number",  [JSON_TRUE] = "true",
        [JSON_FALSE] = "false",      [JSON_NULL] = "null"};
    refusal_set(refusal, REFUSAL_WRONG_TYPE, "expected %s, but found %s", expected,
                found[json_typeof(value)]);
    return refuse_here(refusal);
}

bool json_refuse_missing(const char *what, const char *key, struct refusal *refusal) {
    refusal_set(refusal, REFUSAL_MISSING_FIELD, "%s needs \"%s\"", what, key);
    return refuse_here(refusal);
}

bool json_check_array(struct json_member member, struct refusal *refusal) {
    return json_is_array(member.value) || json_refuse_type(member.value, "an array", refusal) ||
           refusal_in_key(refusal, member.key);
}

bool json_in_array(struct json_member array, size_t index, struct refusal *refusal) {
    return refusal_in_element(refusal, index) || refusal_in_key(refusal, array.key);
}

static int find_member(const char *key, const char *const *names) {
    for (int i = 0; names[i]; i++)
        if (key[0] == names[i][0] && strcmp(key, names[i]) == 0) return i;
    struct text name = text_trim(text_of(key));
    int found = name_find(name, names);
    if (found >= 0 || !(name_matches(name, "value") || name_matches(name, "values"))) return found;
    found = name_find(text_of("profit"), names);
    return found >= 0 ? found : name_find(text_of("profits"), names);
}

bool json_read_members(json_t *object, const char *what, const char *const *names,
                       const char *advice, struct json_member *members, struct refusal *refusal) {
    if (!json_is_object(object)) return json_refuse_type(object, "an object", refusal);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(object, key, value) {
        int found = find_member(key, names);
        if (found < 0 && !advice) continue;
        if (found < 0) {
            refusal_set(refusal, REFUSAL_UNKNOWN_FIELD,
                        "%s has no field \"%.*s\"; the nearest known one is \"%s\"%s", what,
                        text_shown(text_of(key)), key, name_nearest(text_of(key), names), advice);
            return refusal_in_key(refusal, key);
        }
        if (members[found].key) {
            refusal_set(refusal, REFUSAL_DUPLICATE_KEY, "\"%.60s\" and \"%.60s\" both mean \"%s\"",
                        members[found].key, key, names[found]);
            return refusal_in_key(refusal, key);
        }
        members[found] = (struct json_member){key, json_is_null(value) ? NULL : value};
    }
    return true;
}

bool json_read_number(const json_t *value, mkp_number *number, struct refusal *refusal) {
    if (json_is_integer(value)) {
        *number = (mkp_number){json_integer_value(value), 0};
        return true;
    }
    if (json_is_real(value)) {
        *number = number_from_double(json_real_value(value));
        return true;
    }
    if (!json_is_string(value)) return json_refuse_type(value, "a number", refusal);
    struct text text = text_trim(json_text(value));
    if (number_parse(text, number)) return true;
    refusal_set(refusal, REFUSAL_INVALID_NUMBER,
                "\"%.*s\" is not a number; write one like 1234.5, with no unit or thousands "
                "separator",
                text_shown(text), text.start);
    return refuse_here(refusal);
}

bool json_read_id(const json_t *value, struct text *id, char spare[NUMBER_TEXT_SIZE],
                  struct refusal *refusal) {
    if (json_is_string(value)) {
        *id = json_text(value);
        return true;
    }
    mkp_number number;
    if (!json_is_number(value)) return json_refuse_type(value, "text or a whole number", refusal);
    if (!json_read_number(value, &number, refusal)) return false;
    if (json_is_real(value) && (number.exponent != 0 || number_too_large(number))) {
        refusal_set(refusal, REFUSAL_INVALID_ID,
                    "an id is text or a whole number; put this one in quotes");
        return refuse_here(refusal);
    }
    *id = (struct text){spare, number_write(number, spare)};
    return true;
}
