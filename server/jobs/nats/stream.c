/* Each function is one request. */
#include "jobs/nats/stream.h"

#include <gnutls/gnutls.h>
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

enum { IN_FLIGHT_MICROSECONDS = 20000 };

static void spell_subject(const struct link *link, const char *stream, const char *key,
                          char subject[SUBJECT_SIZE]) {
    snprintf(subject, SUBJECT_SIZE, "%s.%s.%s", link->prefix, stream, key);
}

/* NULL when out of memory. */
static natsMsg *compose(const struct link *link, const struct posting *posting) {
    char subject[SUBJECT_SIZE], follows[KEY_SIZE];
    spell_subject(link, posting->stream, posting->key, subject);
    natsMsg *message = NULL;
    natsStatus status = natsMsg_Create(&message, subject, NULL, posting->data, (int)posting->size);
    if (status == NATS_OK && posting->once)
        status = natsMsgHeader_Set(message, "Nats-Msg-Id", posting->once);
    if (status == NATS_OK && posting->follows) {
        snprintf(follows, sizeof follows, "%" PRIu64, *posting->follows);
        status = natsMsgHeader_Set(message, "Nats-Expected-Last-Subject-Sequence", follows);
    }
    if (status == NATS_OK) return message;
    natsMsg_Destroy(message);
    return NULL;
}

/* The write that this one lost to cannot be read yet, so trying again at once would be in vain. */
static void let_winner_land(const struct link *link) {
    if (link->error == JETSTREAM_NAME_IN_FLIGHT || link->error == JETSTREAM_SUBJECT_IN_FLIGHT ||
        link->error == JETSTREAM_SEQUENCE_NOT_READY)
        usleep(IN_FLIGHT_MICROSECONDS);
}

enum store_result stream_put(struct link *link, const struct posting *posting, uint64_t *sequence) {
    natsMsg *message = compose(link, posting);
    json_t *reply;
    enum store_result result = link_request(link, message, &reply);
    natsMsg_Destroy(message);
    let_winner_land(link);
    if (json_is_true(json_object_get(reply, "duplicate"))) result = STORE_CONFLICT;
    if (sequence) *sequence = (uint64_t)json_integer_value(json_object_get(reply, "seq"));
    json_decref(reply);
    return result;
}

static bool decode(const char *base64, size_t size, struct buffer *data) {
    gnutls_datum_t text = {(unsigned char *)base64, (unsigned)size}, bytes;
    if (size == 0) return true;
    if (gnutls_base64_decode2(&text, &bytes) < 0) return false;
    buffer_add(data, (const char *)bytes.data, bytes.size);
    gnutls_free(bytes.data);
    return !data->failed;
}

static enum store_result fetch(struct link *link, const char *stream, json_t *query,
                               struct message *message) {
    *message = (struct message){0};
    json_t *reply;
    enum store_result result =
        link_call(link, query, &reply, "STREAM.MSG.GET.%s_%s", link->prefix, stream);
    if (result != STORE_OK) return result;

    char stem[SUBJECT_SIZE];
    spell_subject(link, stream, "", stem);
    const char *subject, *base64 = NULL;
    size_t size = 0;
    json_int_t sequence;
    if (json_unpack(reply, "{s{ss sI s?s%}}", "message", "subject", &subject, "seq", &sequence,
                    "data", &base64, &size) == 0 &&
        strlen(subject) >= strlen(stem) && decode(base64, size, &message->data)) {
        message->sequence = (uint64_t)sequence;
        snprintf(message->key, sizeof message->key, "%s", subject + strlen(stem));
    } else {
        result = link_fail(link, "cannot decode a message of %s_%s", link->prefix, stream);
    }
    json_decref(reply);
    return result;
}

enum store_result stream_get(struct link *link, const char *stream, uint64_t sequence,
                             struct message *message) {
    return fetch(link, stream, json_pack("{sI}", "seq", (json_int_t)sequence), message);
}

enum store_result stream_last(struct link *link, const char *stream, const char *key,
                              struct message *message) {
    char subject[SUBJECT_SIZE];
    spell_subject(link, stream, key, subject);
    return fetch(link, stream, json_pack("{ss}", "last_by_subj", subject), message);
}

enum store_result stream_next(struct link *link, const char *stream, const char *key,
                              uint64_t sequence, struct message *message) {
    char subject[SUBJECT_SIZE] = ">";
    if (key) spell_subject(link, stream, key, subject);
    json_t *query = json_pack("{sI ss}", "seq", (json_int_t)sequence, "next_by_subj", subject);
    return fetch(link, stream, query, message);
}

enum store_result stream_delete(struct link *link, const char *stream, uint64_t sequence) {
    json_t *query = json_pack("{sI sb}", "seq", (json_int_t)sequence, "no_erase", true);
    enum store_result result =
        link_call(link, query, NULL, "STREAM.MSG.DELETE.%s_%s", link->prefix, stream);
    return result == STORE_ABSENT || link->error == JETSTREAM_NOT_DELETED ? STORE_OK : result;
}
