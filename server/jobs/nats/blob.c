/* Chunks are read and deleted by sequence, which JetStream finds without a search. */
#include "jobs/nats/blob.h"

#include "runtime/clock.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { LARGEST_CHUNK = 256 * 1024 };

static uint64_t chunk_at(const json_t *blob, size_t index) {
    return (uint64_t)json_integer_value(json_array_get(blob, index));
}

/* A chunk comes back in base64, which makes it a third larger. */
static size_t chunk_size(const struct link *link) {
    int64_t half = natsConnection_GetMaxPayload(link->connection) / 2;
    return half > 0 && half < LARGEST_CHUNK ? (size_t)half : LARGEST_CHUNK;
}

enum store_result blob_write(struct space *space, enum space_use use, const char *id,
                             const struct buffer *content, json_t **blob) {
    struct link *link = space->link;
    *blob = NULL;
    enum store_result result = link_check(link);
    if (result != STORE_OK) return result;
    char key[KEY_SIZE];
    snprintf(key, sizeof key, "%s.%" PRId64, id, unix_milliseconds());
    json_t *chunks = json_array();
    size_t most = chunk_size(link);
    for (size_t done = 0; done < content->size && result == STORE_OK; done += most) {
        size_t left = content->size - done;
        struct posting chunk = {.stream = BLOBS,
                                .key = key,
                                .data = content->data + done,
                                .size = left < most ? left : most};
        uint64_t sequence = 0;
        result = space_take(space, use, chunk.size, left);
        if (result == STORE_OK) result = stream_put(link, &chunk, &sequence);
        if (result == STORE_OK && json_array_append_new(chunks, json_integer((json_int_t)sequence)))
            result = link_fail(link, "out of memory");
    }
    if (result == STORE_OK) {
        *blob = chunks;
        return STORE_OK;
    }
    blob_delete(link, chunks);
    json_decref(chunks);
    return result;
}

enum store_result blob_read(struct link *link, const char *id, const json_t *blob,
                            struct buffer *content) {
    buffer_free(content);
    enum store_result result = STORE_OK;
    for (size_t index = 0; index < json_array_size(blob) && result == STORE_OK; index++) {
        struct message chunk;
        result = stream_get(link, BLOBS, chunk_at(blob, index), &chunk);
        if (result == STORE_OK && strncmp(chunk.key, id, strlen(id)) != 0) result = STORE_ABSENT;
        if (result == STORE_OK && chunk.data.size > 0)
            buffer_add(content, chunk.data.data, chunk.data.size);
        if (content->failed) result = link_fail(link, "out of memory");
        buffer_free(&chunk.data);
    }
    if (result != STORE_OK) buffer_free(content);
    return result;
}

void blob_delete(struct link *link, const json_t *blob) {
    for (size_t index = 0; index < json_array_size(blob); index++)
        if (stream_delete(link, BLOBS, chunk_at(blob, index)) != STORE_OK) return;
}

bool blob_has(const json_t *blob, uint64_t sequence) {
    for (size_t index = 0; index < json_array_size(blob); index++)
        if (chunk_at(blob, index) == sequence) return true;
    return false;
}

bool blob_origin(const struct message *chunk, char id[IDENTIFIER_SIZE], int64_t *written_at) {
    size_t size = strcspn(chunk->key, ".");
    if (!is_identifier(chunk->key, size) || chunk->key[size] != '.') return false;
    memcpy(id, chunk->key, size);
    id[size] = '\0';
    *written_at = strtoll(chunk->key + size + 1, NULL, 10);
    return true;
}
