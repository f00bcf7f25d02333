/* A parcel is a request as one run of bytes, which is how it is queued, piped and stored:
 *
 *     content type NUL  { name NUL value NUL }  NUL  body
 *
 * Stored jobs hold parcels, so the layout is part of the stored format.
 */
#ifndef MKPD_PARCEL_H
#define MKPD_PARCEL_H

#include "runtime/buffers.h"
#include "task/task.h"

enum { PARCEL_MAX_PARAMETERS = 64 };

/* Call these in order, then append the body. A name must not be empty. */
void parcel_begin(struct buffer *parcel, const char *content_type);
void parcel_add_parameter(struct buffer *parcel, const char *name, const char *value);
void parcel_begin_body(struct buffer *parcel);

/* Points the request's body, content type and parameters into the parcel; false if malformed. */
bool parcel_open(const struct buffer *parcel, struct task_request *request,
                 struct task_parameter parameters[PARCEL_MAX_PARAMETERS]);

#endif
