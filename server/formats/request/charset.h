/* What the label of an encoding means: what it does to a browser, if the WHATWG Encoding Standard
 * lists it, and otherwise what it does to iconv. */
#ifndef MKPD_CHARSET_H
#define MKPD_CHARSET_H

#include "formats/text/text.h"

enum { CHARSET_NAME_SIZE = 41 };

/* Names for iconv. Some of a browser's encodings take two of iconv's to cover. */
struct charset {
    const char *name;
    const char *wider; /* for text that the first cannot read; or NULL */
};

/* `spare` holds the name if it is the label itself. */
struct charset charset_of_label(struct text label, char spare[CHARSET_NAME_SIZE]);

#endif
