#include "runtime/heap.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20, HUGE_PART = 192 << 20, MAPPED_FROM = 32 << 20, KEPT = 224 << 20 };
enum { MOST_MAPPINGS = 65536 }; /* glibc's default */

/* The advice outlasts the block, until the heap is trimmed. What lies before the first huge page
 * stays allocated, and untouched, so that malloc goes on from there. */
static void ask_for_huge_pages(void) {
    static void *padding;
    free(padding);
    mallopt(M_MMAP_MAX, 0);
    char *block = padding = malloc(HUGE_PART + HUGE_PAGE);
    mallopt(M_MMAP_MAX, MOST_MAPPINGS);
    if (!block) return;
    size_t before = HUGE_PAGE - (uintptr_t)block % HUGE_PAGE;
    madvise(block + before, HUGE_PART, MADV_HUGEPAGE);
    void *shrunk = realloc(block, before);
    if (shrunk) padding = shrunk;
}

void heap_prepare(void) {
    mallopt(M_TRIM_THRESHOLD, KEPT);
    mallopt(M_MMAP_THRESHOLD, MAPPED_FROM);
    mallopt(M_TOP_PAD, HUGE_PAGE);
    ask_for_huge_pages();
}

void heap_trim(void) {
    malloc_trim(0);
    ask_for_huge_pages();
}
