/* `mkpd serve`. */
#ifndef MKPD_SERVE_H
#define MKPD_SERVE_H

/* argv[0] is "serve". Returns the exit status: 0 after a signal to stop, 1 for a failure to start,
 * 2 for bad usage, which includes a token file or a certificate that cannot be used. */
int serve_main(int argc, char **argv);

#endif
