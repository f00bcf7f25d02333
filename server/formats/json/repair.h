/* Rewrites JSON as people write it into JSON that jansson takes without loss: comments and
 * trailing commas become spaces, and numbers too long for it go into quotes. Whatever else is
 * wrong is left for jansson to find. */
#ifndef MKPD_JSON_REPAIR_H
#define MKPD_JSON_REPAIR_H

#include "formats/text/buffer.h"
#include "formats/text/text.h"

/* A quick look. False if jansson would surely keep every digit of every number. */
bool json_may_lose_digits(struct text text);

/* Fills `out`, which starts empty, and stops once it has `limit` bytes. Returns the offset in
 * `text` that the limit corresponds to, which is how a place in the repaired text is traced back.
 */
size_t json_repair(struct text text, size_t limit, struct buffer *out);

#endif
