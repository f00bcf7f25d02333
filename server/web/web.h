/* The files served at /, compiled into the program. They need no token. */
#ifndef MKPD_WEB_H
#define MKPD_WEB_H

#define WEB_CONTENT_SECURITY_POLICY                                                                \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "                    \
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "            \
    "require-trusted-types-for 'script'"

struct web_file {
    const char *path, *content_type;
    const char *start, *end;
};

/* NULL if no file has this path. */
const struct web_file *web_find(const char *path);

#endif
