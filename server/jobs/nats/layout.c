/* Streams have no limits of their own: one that dropped old messages would lose accepted jobs. */
#include "jobs/nats/layout.h"

#include <stdio.h>

/* This covers all that is stored: these settings, record.c's JSON, blobs, tickets and parcels. */
static const char FORMAT[] = "mkpd job store, format 1";

static const json_int_t SECOND = 1000000000; /* JetStream counts nanoseconds */
enum { USUAL_REPLICAS = 3, LEASE_SECONDS = 10, ONCE_SECONDS = 120, MAX_WAITING_NODES = 10000 };

static enum store_result make_stream(struct link *link, const char *stream, size_t replicas,
                                     json_t **info) {
    bool is_queue = strcmp(stream, QUEUE) == 0, keeps_last = strcmp(stream, RECORDS) == 0;
    json_t *config = json_pack("{so s[o] ss ss ss si si sI}",                             //
                               "name", json_sprintf("%s_%s", link->prefix, stream),       //
                               "subjects", json_sprintf("%s.%s.>", link->prefix, stream), //
                               "description", FORMAT,                                     //
                               "storage", "file",                                         //
                               "retention", is_queue ? "workqueue" : "limits",            //
                               "max_msgs_per_subject", keeps_last ? 1 : -1,               //
                               "num_replicas", replicas ? (int)replicas : USUAL_REPLICAS, //
                               "duplicate_window", ONCE_SECONDS * SECOND);
    enum store_result result =
        link_call(link, config, info, "STREAM.CREATE.%s_%s", link->prefix, stream);
    if (replicas == 0 && link->error == JETSTREAM_NOT_CLUSTERED)
        return make_stream(link, stream, 1, info);
    return result;
}

struct stream_state {
    char created[KEY_SIZE];
    json_int_t messages, bytes, first;
};

/* STORE_ABSENT if there is no such stream and it is not to be made. */
static enum store_result survey_stream(struct link *link, struct layout *layout, const char *stream,
                                       bool makes, struct stream_state *state) {
    json_t *info;
    enum store_result result =
        link_call(link, NULL, &info, "STREAM.INFO.%s_%s", link->prefix, stream);
    if (link->error == JETSTREAM_NO_STREAM)
        result = makes ? make_stream(link, stream, layout->replicas, &info) : STORE_ABSENT;
    if (result != STORE_OK) return result;

    const char *created = "", *format = "";
    json_unpack(info, "{ss s{s?s} s{sI sI sI}}", "created", &created, "config", "description",
                &format, "state", "messages", &state->messages, "bytes", &state->bytes, "first_seq",
                &state->first);
    snprintf(state->created, sizeof state->created, "%s", created);
    layout->foreign = strcmp(format, FORMAT) != 0;
    if (layout->foreign)
        result = link_fail(link,
                           "the stream %s_%s is \"%.40s\", not \"%s\", and was left alone; upgrade "
                           "mkpd, or choose another --nats-prefix",
                           link->prefix, stream, format, FORMAT);
    json_decref(info);
    return result;
}

/* Deliveries have no limit here, since JetStream would count a clean restart as one, and would
 * leave an exhausted job in the stream with no word to anyone. The record counts lost leases. */
static enum store_result survey_consumer(struct link *link, struct layout *layout) {
    json_t *info;
    enum store_result result =
        link_call(link, NULL, &info, "CONSUMER.INFO.%s_" QUEUE "." CONSUMER, link->prefix);
    if (link->error == JETSTREAM_NO_CONSUMER) {
        json_t *request = json_pack("{so s{ss ss sI si si si}}",                            //
                                    "stream_name", json_sprintf("%s_" QUEUE, link->prefix), //
                                    "config", "durable_name", CONSUMER,                     //
                                    "ack_policy", "explicit",                               //
                                    "ack_wait", LEASE_SECONDS * SECOND,                     //
                                    "max_deliver", -1,                                      //
                                    "max_ack_pending", -1,                                  //
                                    "max_waiting", MAX_WAITING_NODES);
        result = link_call(link, request, &info, "CONSUMER.DURABLE.CREATE.%s_" QUEUE "." CONSUMER,
                           link->prefix);
    }
    json_int_t lease = LEASE_SECONDS * SECOND;
    json_unpack(info, "{s{sI}}", "config", "ack_wait", &lease);
    if (result == STORE_OK) layout->lease_seconds = (double)lease / (double)SECOND;
    json_decref(info);
    return result;
}

/* Nothing is made until every stream that exists is known to be of this format. */
enum store_result layout_survey(struct link *link, struct layout *layout) {
    enum { STREAM_COUNT = 3 };
    static const char *const streams[STREAM_COUNT] = {RECORDS, BLOBS, QUEUE};
    struct stream_state states[STREAM_COUNT] = {0};
    for (int round = 0; round < 2; round++) {
        for (int index = 0; index < STREAM_COUNT; index++) {
            if (*states[index].created) continue;
            enum store_result result =
                survey_stream(link, layout, streams[index], round > 0, &states[index]);
            if (result != STORE_OK && result != STORE_ABSENT) return result;
        }
    }
    const struct stream_state *records = &states[0], *blobs = &states[1], *queue = &states[2];
    memcpy(layout->epoch, records->created, sizeof layout->epoch);
    layout->bytes = (size_t)(records->bytes + blobs->bytes);
    layout->first_chunk = blobs->messages > 0 ? (uint64_t)blobs->first : 0;
    layout->tickets = (size_t)queue->messages;
    return survey_consumer(link, layout);
}
