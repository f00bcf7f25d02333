/* The items or the knapsacks of an instance in JSON: as objects, or as a column for each field.
 * Either may be an array, or an object keyed by id. */
#ifndef MKPD_JSON_ENTRIES_H
#define MKPD_JSON_ENTRIES_H

#include "formats/json/keys.h"

/* Whether the instance's members for this kind, which are `slots`, give any entries. */
bool json_entries_given(const struct json_member slots[SLOTS], enum entry_kind kind);

/* Refuses objects beside columns. */
bool json_entries_check_form(const struct json_member slots[SLOTS], enum entry_kind kind,
                             struct refusal *refusal);

/* Adds the entries, which are given and in one form, to keys->input. */
bool json_entries_read(struct json_keys *keys, const struct json_member slots[SLOTS],
                       enum entry_kind kind, struct refusal *refusal);

/* Reads the rules of entries that have been added, once all of both kinds are. */
bool json_entries_read_rules(struct json_keys *keys, struct json_member entries,
                             enum entry_kind kind, struct refusal *refusal);

#endif
