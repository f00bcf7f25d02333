/* The kinds of value that a flag of `mkpd serve` takes. */
#ifndef MKPD_VALUES_H
#define MKPD_VALUES_H

/* Stores the value and returns NULL, or returns what the text should have been. */
typedef const char *value_reader(const char *text, void *value);

value_reader read_text;                                    /* const char *, borrowed */
value_reader read_switch;                                  /* bool */
value_reader read_role;                                    /* enum role */
value_reader read_count, read_count_or_zero, read_workers; /* size_t */
value_reader read_size;                                    /* size_t, bytes */
value_reader read_duration;                                /* double, seconds */
value_reader read_origins, read_hosts; /* added to a struct text_list; commas or spaces divide */

#endif
