/* The rules of an item or a knapsack in JSON. They name other entries, so they are read last. */
#ifndef MKPD_JSON_RULE_FIELDS_H
#define MKPD_JSON_RULE_FIELDS_H

#include "formats/json/keys.h"

/* Gives the entry the rules among its fields. Every knapsack's come before any item's. */
bool json_read_rules(struct input *input, enum entry_kind kind, size_t entry,
                     const struct json_fields *fields, struct refusal *refusal);

/* Whether a quantity is the word for as many as are needed. */
bool json_is_unlimited(const json_t *quantity);

#endif
