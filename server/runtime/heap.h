/* Sets malloc up for a process that computes. */
#ifndef MKPD_HEAP_H
#define MKPD_HEAP_H

/* Page faults can cost more than the computing. So freed memory is kept for the next LP solve, and
 * the first part of the heap asks for huge pages. */
void heap_prepare(void);

/* Hands all free memory back to the system. */
void heap_trim(void);

#endif
