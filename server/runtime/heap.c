#include "runtime/heap.h"

#include <malloc.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20, HUGE_PART = 28 << 20, MAPPED_FROM = 32 << 20, KEPT = 64 << 20 };

/* The advice outlasts the block, until the heap is trimmed. */
static void ask_for_huge_pages(void) {
    void *block = memalign(HUGE_PAGE, HUGE_PART);
    if (block) madvise(block, HUGE_PART, MADV_HUGEPAGE);
    free(block);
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
