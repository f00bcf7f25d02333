#include "runtime/heap.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20, HUGE_PART = 192 << 20, MAPPED_FROM = 32 << 20, KEPT = 224 << 20 };

/* Grows the heap by the huge part, and the advice holds until it is trimmed. What lies before the
 * first huge page stays allocated, and untouched, so that malloc goes on from there. */
static void ask_for_huge_pages(void) {
    static void *padding;
    free(padding);
    mallopt(M_TOP_PAD, HUGE_PART);
    char *block = padding = malloc(HUGE_PAGE);
    mallopt(M_TOP_PAD, HUGE_PAGE);
    if (!block) return;
    size_t before = HUGE_PAGE - (uintptr_t)block % HUGE_PAGE;
    madvise(block + before, HUGE_PART, MADV_HUGEPAGE);
    void *shrunk = realloc(block, before);
    if (shrunk) padding = shrunk;
}

void heap_prepare(void) {
    mallopt(M_TRIM_THRESHOLD, KEPT);
    mallopt(M_MMAP_THRESHOLD, MAPPED_FROM);
    ask_for_huge_pages();
}

void heap_trim(void) {
    malloc_trim(0);
    ask_for_huge_pages();
}
