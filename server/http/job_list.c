/* GET /v1/jobs: one page of jobs, newest first, without their reports. */
#include "http/handlers.h"

#include "jobs/jobs.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

enum { DEFAULT_PAGE_SIZE = 50, MAX_PAGE_SIZE = 500 };

struct listing {
    struct exchange *exchange;
    struct errand errand;
    struct job_page page;
    struct job jobs[];
};

static bool read_whole(const char *text, uint64_t most, uint64_t *value) {
    char *end;
    errno = 0;
    *value = strtoull(text, &end, 10);
    return *text >= '0' && *text <= '9' && !*end && !errno && *value >= 1 && *value <= most;
}

/* Stops at the first parameter that is wrong, having refused the request. */
static enum MHD_Result read_page_parameter(void *context, enum MHD_ValueKind kind, const char *name,
                                           const char *value) {
    (void)kind;
    struct listing *listing = context;
    struct job_page *page = &listing->page;
    const char *expected = NULL;
    uint64_t limit = 0;
    if (!value || !*value) return MHD_YES;
    if (strcmp(name, "limit") == 0) {
        if (!read_whole(value, MAX_PAGE_SIZE, &limit)) expected = "from 1 to 500";
        page->limit = (size_t)limit;
    } else if (strcmp(name, "cursor") == 0) {
        if (!read_whole(value, UINT64_MAX, &page->cursor)) expected = "a page's next_cursor";
    } else if (strcmp(name, "state") == 0) {
        page->state = job_state_named(value);
        if (page->state == JOB_STATE_COUNT)
            expected = "queued, running, finished, cancelled or failed";
    } else {
        exchange_refuse(listing->exchange, 422, "unknown_option",
                        "unknown option \"%.64s\"; the list takes limit, cursor and state", name);
    }
    if (expected)
        exchange_refuse(listing->exchange, 422, "invalid_option", "%s must be %s", name, expected);
    return listing->exchange->answered ? MHD_NO : MHD_YES;
}

static enum store_result list(struct errand *errand, struct store *store) {
    return store->operations->list(store, &((struct listing *)errand->owner)->page);
}

static void reply_with_page(struct exchange *exchange, const struct job_page *page) {
    struct buffer body = {0};
    buffer_add_text(&body, "{\"jobs\":[");
    for (size_t index = 0; index < page->count; index++) {
        if (index > 0) buffer_add_char(&body, ',');
        job_write(&page->jobs[index], NULL, &body);
    }
    if (page->next_cursor)
        buffer_printf(&body, "],\"next_cursor\":\"%" PRIu64 "\"}\n", page->next_cursor);
    else
        buffer_add_text(&body, "],\"next_cursor\":null}\n");
    exchange_reply(exchange, 200, "application/json", body);
}

static void listed(struct errand *errand) {
    struct listing *listing = errand->owner;
    if (errand->result == STORE_OK)
        reply_with_page(listing->exchange, &listing->page);
    else
        refuse_for_store(listing->exchange, errand->result);
    for (size_t index = 0; index < listing->page.limit; index++) job_clear(&listing->jobs[index]);
    free(listing);
}

void list_jobs(struct exchange *exchange) {
    struct listing asked = {.exchange = exchange,
                            .page = {.state = JOB_STATE_COUNT, .limit = DEFAULT_PAGE_SIZE}};
    MHD_get_connection_values(exchange->connection->mhd, MHD_GET_ARGUMENT_KIND, read_page_parameter,
                              &asked);
    if (exchange->answered) return;
    struct listing *listing = calloc(1, sizeof *listing + asked.page.limit * sizeof(struct job));
    if (!listing) {
        exchange_refuse_for_memory(exchange);
        return;
    }
    *listing = asked;
    listing->page.jobs = listing->jobs;
    listing->errand = (struct errand){.work = list, .done = listed, .owner = listing};
    jobs_send(exchange->service->jobs, &listing->errand);
}
