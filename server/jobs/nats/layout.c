/* Streams have no limits of their own: one that dropped old messages would lose accepted jobs. Only
 * a record's older revisions are dropped, for which see record.h. */
#include "jobs/nats/layout.h"

#include "runtime/clock.h"

#include <stdio.h>

/* This covers all that is stored: these settings, record.c's JSON, blobs, tickets and parcels. */
static const char FORMAT[] = "mkpd job store, format 1";

static const json_int_t SECOND = 1000000000; /* JetStream counts nanoseconds */
enum { USUAL_REPLICAS = 3, LEASE_SECONDS = 10, ONCE_SECONDS = 120, MAX_WAITING_NODES = 10000 };
enum { KEPT_REVISIONS = 2, UPGRADE_RETRY_SECONDS = 30 };

static enum store_result make_stream(struct link *link, const char *stream, size_t replicas,
                                     json_t **info) {
    bool is_queue = strcmp(stream, QUEUE) == 0, is_records = strcmp(stream, RECORDS) == 0;
    json_t *config = json_pack("{so s[o] ss ss ss si si sI}",                             //
                               "name", json_sprintf("%s_%s", link->prefix, stream),       //
                               "subjects", json_sprintf("%s.%s.>", link->prefix, stream), //
                               "description", FORMAT,                                     //
                               "storage", "file",                                         //
                               "retention", is_queue ? "workqueue" : "limits",            //
                               "max_msgs_per_subject", is_records ? KEPT_REVISIONS : -1,  //
                               "num_replicas", replicas ? (int)replicas : USUAL_REPLICAS, //
                               "duplicate_window", ONCE_SECONDS * SECOND);
    enum store_result result =
        link_call(link, config, info, "STREAM.CREATE.%s_%s", link->prefix, stream);
    if (replicas == 0 && link->error == JETSTREAM_NOT_CLUSTERED)
        return make_stream(link, stream, 1, info);
    return result;
}

enum store_result layout_update(struct link *link, const char *stream, json_t *config) {
    return link_call(link, config, NULL, "STREAM.UPDATE.%s_%s", link->prefix, stream);
}

static json_int_t setting(const json_t *config, const char *name) {
    return json_integer_value(json_object_get(config, name));
}

/* Release 0.1.0 kept one revision of a record. Its nodes work on with two. */
static void upgrade_records(const struct link *link, struct layout *layout, json_t *config) {
    if (!layout->upgrades || setting(config, "max_msgs_per_subject") != 1) return;
    if (steady_seconds() >= layout->upgrade_at) {
        char trouble[STORE_TROUBLE_SIZE];
        struct link aside = link_aside(link, trouble);
        json_object_set_new(config, "max_msgs_per_subject", json_integer(KEPT_REVISIONS));
        if (layout_update(&aside, RECORDS, json_incref(config)) == STORE_OK) return;
        layout->upgrade_at = steady_seconds() + UPGRADE_RETRY_SECONDS;
    }
    snprintf(layout->warning, sizeof layout->warning,
             "cannot raise max_msgs_per_subject of %s_" RECORDS " to %d; until then, a write that "
             "NATS refuses can lose a job",
             link->prefix, KEPT_REVISIONS);
}

static bool drops_messages(const json_t *config) {
    const char *discard = json_string_value(json_object_get(config, "discard"));
    bool has_limit = setting(config, "max_bytes") > 0 || setting(config, "max_msgs") > 0;
    return setting(config, "max_age") > 0 || (has_limit && discard && strcmp(discard, "old") == 0);
}

static void review_settings(const struct link *link, struct layout *layout, const char *stream,
                            json_t *config) {
    if (strcmp(stream, RECORDS) == 0) upgrade_records(link, layout, config);
    if (drops_messages(config))
        snprintf(layout->warning, sizeof layout->warning,
                 "the stream %s_%s drops old messages, and so loses jobs; remove its max_age, "
                 "max_bytes and max_msgs",
                 link->prefix, stream);
}

struct stream_state {
    char created[KEY_SIZE];
    json_int_t messages, bytes, first;
    json_t *config;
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
    else
        state->config = json_incref(json_object_get(info, "config"));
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

static const char *const streams[STREAM_COUNT] = {RECORDS, BLOBS, QUEUE};

/* Nothing is made until every stream that exists is known to be of this format. */
static enum store_result survey_streams(struct link *link, struct layout *layout,
                                        struct stream_state states[STREAM_COUNT]) {
    for (int round = 0; round < 2; round++) {
        for (int index = 0; index < STREAM_COUNT; index++) {
            if (states[index].config) continue;
            enum store_result result =
                survey_stream(link, layout, streams[index], round > 0, &states[index]);
            if (result != STORE_OK && result != STORE_ABSENT) return result;
        }
    }
    return STORE_OK;
}

enum store_result layout_survey(struct link *link, struct layout *layout) {
    struct stream_state states[STREAM_COUNT] = {0};
    enum store_result result = survey_streams(link, layout, states);
    *layout->warning = '\0';
    for (int index = 0; index < STREAM_COUNT; index++) {
        if (result == STORE_OK) review_settings(link, layout, streams[index], states[index].config);
        json_decref(states[index].config);
    }
    if (result != STORE_OK) return result;

    const struct stream_state *records = &states[0], *blobs = &states[1], *queue = &states[2];
    memcpy(layout->epoch, records->created, sizeof layout->epoch);
    layout->bytes = (size_t)(records->bytes + blobs->bytes);
    layout->written = 0;
    layout->first_chunk = blobs->messages > 0 ? (uint64_t)blobs->first : 0;
    layout->tickets = (size_t)queue->messages;
    layout->ticket_bytes = (size_t)queue->bytes;
    return survey_consumer(link, layout);
}

/* While a stream has no leader, each of its servers answers for itself. */
enum store_result layout_read_epoch(struct link *link, char epoch[KEY_SIZE]) {
    json_t *info;
    enum store_result result =
        link_call(link, NULL, &info, "STREAM.INFO.%s_" RECORDS, link->prefix);
    if (link->error == JETSTREAM_NO_STREAM) return STORE_ABSENT;
    const char *created = NULL;
    const json_t *cluster = json_object_get(info, "cluster");
    json_unpack(info, "{ss}", "created", &created);
    if (created && (!json_object_get(cluster, "name") || json_object_get(cluster, "leader")))
        snprintf(epoch, KEY_SIZE, "%s", created);
    else if (result == STORE_OK)
        result = link_fail(link, "the stream %s_" RECORDS " has no leader", link->prefix);
    json_decref(info);
    return result;
}
