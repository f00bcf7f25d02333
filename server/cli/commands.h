/* The commands. Each takes its arguments with its own name first, and returns the exit status. */
#ifndef MKPD_COMMANDS_H
#define MKPD_COMMANDS_H

/* Beside EXIT_SUCCESS, and EXIT_FAILURE for a failure or a failed check. */
enum { EXIT_USAGE = 2 };

int bounds_main(int argc, char **argv);
int solve_main(int argc, char **argv);
int verify_main(int argc, char **argv);
int export_main(int argc, char **argv);
int generate_main(int argc, char **argv);

#endif
