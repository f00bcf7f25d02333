/* The inside of a worker process. */
#ifndef MKPD_WORKER_H
#define MKPD_WORKER_H

/* The front starts a worker as `mkpd serve` with this one argument. */
#define WORKER_ARGUMENT "--as-worker"

/* Answers requests until the front goes away; returns the exit status. */
int worker_main(void);

#endif
