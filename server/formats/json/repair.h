/* Rewrites JSON as people write it into JSON that jansson takes without loss: comments and
 * trailing commas become spaces, and numbers too long for it go into quotes. Whatever else is
 * wrong is left for jansson to find. */
#ifndef MKPD_JSON_REPAIR_H
#define MKPD_JSON_REPAIR_H

#include "formats/json/document.h"

/* Fills `out`, which starts empty, and stops once it has `limit` bytes. Returns the offset in
 * `text` that the limit corresponds to, which is how a place in the repaired text is traced back.
 */
size_t json_repair(struct text text, enum json_digits digits, size_t limit, struct buffer *out);

#endif
