/* Which of the known layouts a text of numbers fits. */
#ifndef MKPD_DETECTION_H
#define MKPD_DETECTION_H

#include "formats/layout/commas.h"
#include "formats/layout/layout.h"

/* How a text's numbers lie. */
struct shape {
    struct commas commas;
    size_t title_count;     /* lines of words before the numbers */
    struct scanner title;   /* at the first of those words */
    struct scanner start;   /* just before the numbers */
    struct scanner stray;   /* at the first word among them that is none; else its word is empty */
    size_t number_count;    /* before any such word */
    size_t line_count;      /* that hold them */
    size_t width;           /* of every line, or 0 if they differ */
    bool lines_say_nothing; /* after two counts, all is on one line, or each number on its own */
};

void shape_measure(struct text text, const struct options *options, struct shape *shape);

enum standing {
    STANDING_CHIEF,  /* it is taken whatever else fits */
    STANDING_KNOWN,  /* taken if it alone fits */
    STANDING_BINS,   /* the same, but its capacity is that of as many bins as it takes */
    STANDING_RIVAL,  /* never taken, but named in the warning where it fits too */
    STANDING_REMEDY, /* it fits too much to be taken, so only a refusal suggests it */
};

struct known_layout {
    const char *parts;
    enum standing standing;
    const char *format;      /* its name in the format option, or NULL */
    const char *description; /* of one that has such a name */
    size_t first_width;      /* the numbers on its first line, or 0 for any */
};

/* That of FORMAT_WEIGHT_PROFIT or a later format. */
const struct known_layout *layout_of_format(enum format format);

enum fit { FIT_NONE, FIT_BY_COUNT, FIT_BY_LINES, FIT_EXACTLY };

struct match {
    const struct known_layout *layout;
    enum fit fit;
    struct reading reading;
};

enum { MOST_MATCHES = 4 };

struct detection {
    struct match matches[MOST_MATCHES]; /* that read differently, the likeliest first */
    size_t count;
    bool is_decided;                   /* the first may be taken */
    const struct known_layout *remedy; /* one that fits, where nothing is decided; or NULL */
};

/* `has_knapsacks` says that the capacities option has given them. */
void detect_layout(const struct shape *shape, bool has_knapsacks, struct detection *detection);

#endif
