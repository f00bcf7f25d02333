/* Compiles a file into the program. */
#ifndef MKPD_EMBED_H
#define MKPD_EMBED_H

/* Defines `name` and `name_end`, which bracket the bytes of `path`. The path is relative to the top
 * of the tree, and must be made a prerequisite of the object by hand. */
/* NOLINTBEGIN(bugprone-macro-parentheses): `name` is a declarator */
#define EMBED(name, path)                                                                          \
    __asm__(".pushsection .rodata\n" #name ":\n.incbin \"" path "\"\n" #name                       \
            "_end:\n.popsection");                                                                 \
    extern const char name[] __attribute__((visibility("hidden"))),                                \
        name##_end[] __attribute__((visibility("hidden")))
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
