/* Bytes to text, through iconv; see encoding.h. */
#include "formats/request/encoding.h"

#include <errno.h>
#include <iconv.h>

#include "formats/request/charset.h"

static const char utf8[] = "UTF-8";

struct signature {
    struct text bytes;
    const char *meaning;
};

/* The first that matches wins, so UTF-32 comes before the UTF-16 mark that it starts with. */
static const struct signature byte_order_marks[] = {
    {{"\xef\xbb\xbf", 3}, utf8},       {{"\xff\xfe\0\0", 4}, "UTF-32LE"},
    {{"\0\0\xfe\xff", 4}, "UTF-32BE"}, {{"\xff\xfe", 2}, "UTF-16LE"},
    {{"\xfe\xff", 2}, "UTF-16BE"},
};

static const struct signature binary_files[] = {
    {{"PK\3\4", 4}, "a zip archive or a workbook such as .xlsx; save the sheet as CSV"},
    {{"\xd0\xcf\x11\xe0", 4}, "an .xls workbook; save the sheet as CSV"},
    {{"\x1f\x8b", 2}, "compressed with gzip; unpack it first"},
};

static const struct signature *find_signature(struct text bytes, const struct signature *known,
                                              size_t count) {
    for (size_t i = 0; i < count; i++)
        if (bytes.size >= known[i].bytes.size &&
            memcmp(bytes.start, known[i].bytes.start, known[i].bytes.size) == 0)
            return &known[i];
    return NULL;
}

/* Digits and punctuation give unmarked UTF-16 away: a zero in every other byte. */
static const char *unmarked_utf16(struct text bytes) {
    size_t sample = bytes.size < 512 ? bytes.size : 512;
    size_t zeros[2] = {0, 0};
    if (bytes.size % 2 != 0 || !memchr(bytes.start, 0, sample)) return NULL;
    for (size_t i = 0; i < sample; i++) zeros[i % 2] += bytes.start[i] == '\0';
    if (zeros[1] > sample / 8 + 4 * zeros[0]) return "UTF-16LE";
    return zeros[0] > sample / 8 + 4 * zeros[1] ? "UTF-16BE" : NULL;
}

/* How many bytes from the start are valid UTF-8. */
static size_t utf8_prefix(struct text bytes) {
    size_t offset = 0;
    while (offset < bytes.size) {
        uint64_t eight = UINT64_MAX;
        if (bytes.size - offset >= sizeof eight) memcpy(&eight, bytes.start + offset, sizeof eight);
        size_t size = (eight & UINT64_C(0x8080808080808080)) == 0
                          ? sizeof eight
                          : text_character_size(bytes.start + offset, bytes.size - offset);
        if (size == 0) break;
        offset += size;
    }
    return offset;
}

/* UTF-8 with a few bad bytes is damaged, and reading it as a code page would garble the rest. */
static bool is_mostly_utf8(struct text bytes) {
    size_t good = 0;
    size_t bad = 0;
    while (bytes.size > 0) {
        size_t size = text_character_size(bytes.start, bytes.size);
        good += size > 1;
        bad += size == 0;
        bytes = text_after(bytes, size > 0 ? size : 1);
    }
    return good >= bad;
}

/* Turns CR LF and a lone CR into LF. A file converted twice has CR CR LF, which is one end too. */
static void unify_line_ends(struct decoded *decoded) {
    if (!memchr(decoded->text.start, '\r', decoded->text.size)) return;
    struct buffer *storage = &decoded->storage;
    if (!storage->data) buffer_add(storage, decoded->text.start, decoded->text.size);
    if (storage->failed) return;
    size_t size = 0;
    for (const char *next = storage->data; next < storage->data + storage->size; next++) {
        if (next[0] == '\r' && (next[1] == '\n' || (next[1] == '\r' && next[2] == '\n'))) continue;
        storage->data[size++] = (char)(*next == '\r' ? '\n' : *next);
    }
    decoded->text = (struct text){storage->data, size};
}

/* The fault lies just past the text decoded so far. */
static bool refuse_byte(struct decoded *decoded, char byte, const char *charset,
                        struct refusal *refusal) {
    if (decoded->guessed) charset = "UTF-8 or Windows-1252";
    refusal_set(refusal, REFUSAL_INVALID_ENCODING,
                "the byte 0x%02X is not valid here in %s; give the file's encoding in the charset "
                "option, or save it as UTF-8",
                (unsigned char)byte, charset);
    unify_line_ends(decoded);
    return refusal_at_offset(refusal, decoded->text, decoded->text.size);
}

static bool convert(struct text bytes, const char *charset, struct decoded *decoded,
                    struct refusal *refusal) {
    iconv_t converter = strchr(charset, '/') ? NULL : iconv_open(utf8, charset);
    if (!converter || (intptr_t)converter == -1)
        return refuse(refusal, REFUSAL_INVALID_ENCODING,
                      "unknown charset \"%s\"; `iconv --list` gives the known ones", charset);
    struct buffer *out = &decoded->storage;
    char *next = (char *)bytes.start; /* iconv only reads it */
    size_t left = bytes.size;
    bool valid = true;
    for (bool flushed = false; valid && !flushed && buffer_reserve(out, 2 * left + 64);) {
        char *end = out->data + out->size;
        size_t room = out->capacity - out->size - 1;
        flushed = left == 0; /* some converters hold a letter back, in case an accent follows */
        valid = iconv(converter, flushed ? NULL : &next, &left, &end, &room) != (size_t)-1 ||
                errno == E2BIG;
        out->size = (size_t)(end - out->data);
        *end = '\0';
    }
    iconv_close(converter);
    if (out->failed) return refuse_for_memory(refusal);
    decoded->text = (struct text){out->data, out->size};
    return valid || refuse_byte(decoded, left > 0 ? *next : '\0', charset, refusal);
}

static bool read_as(struct text bytes, const char *charset, struct decoded *decoded,
                    struct refusal *refusal) {
    buffer_free(&decoded->storage);
    if (strcmp(charset, utf8) != 0) return convert(bytes, charset, decoded, refusal);
    decoded->text = (struct text){bytes.start, utf8_prefix(bytes)};
    return decoded->text.size == bytes.size ||
           refuse_byte(decoded, bytes.start[decoded->text.size], utf8, refusal);
}

static bool to_utf8(struct text bytes, struct text label, struct decoded *decoded,
                    struct refusal *refusal) {
    const struct signature *mark =
        find_signature(bytes, byte_order_marks, COUNT_OF(byte_order_marks));
    const char *shown = mark ? mark->meaning : unmarked_utf16(bytes);
    if (mark) bytes = text_after(bytes, mark->bytes.size);
    if (shown) return read_as(bytes, shown, decoded, refusal);
    if (label.size > 0) {
        char spare[CHARSET_NAME_SIZE];
        struct charset charset = charset_of_label(label, spare);
        return read_as(bytes, charset.name, decoded, refusal) ||
               (charset.wider && read_as(bytes, charset.wider, decoded, refusal));
    }
    if (read_as(bytes, utf8, decoded, refusal)) return true;
    decoded->guessed = !is_mostly_utf8(bytes);
    return decoded->guessed && read_as(bytes, "WINDOWS-1252", decoded, refusal);
}

bool decode(struct text bytes, struct text charset, struct decoded *decoded,
            struct refusal *refusal) {
    *decoded = (struct decoded){0};
    if (bytes.size == 0) bytes.start = "";
    const struct signature *binary = find_signature(bytes, binary_files, COUNT_OF(binary_files));
    if (binary)
        return refuse(refusal, REFUSAL_INVALID_ENCODING, "the input is %s", binary->meaning);
    if (!to_utf8(bytes, charset, decoded, refusal)) return false;
    unify_line_ends(decoded);
    if (decoded->storage.failed) return refuse_for_memory(refusal);

    struct text *text = &decoded->text;
    while (text_take_prefix(text, "\ufeff")) continue;
    text_take_suffix(text, "\x1a"); /* DOS's end-of-file mark */
    const char *nul = memchr(text->start, 0, text->size);
    if (!nul) return true;
    refusal_set(refusal, REFUSAL_INVALID_ENCODING,
                "the input holds a NUL character, so it is not text, or not in this encoding");
    return refusal_at_offset(refusal, *text, (size_t)(nul - text->start));
}
