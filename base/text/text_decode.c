/* From the encodings and line ends that editors save to UTF-8 with \n. */
#include "base/text/text.h"

#include <string.h>

#define UTF8_MARK "\xEF\xBB\xBF"
#define DOS_END_OF_FILE '\x1A'

enum encoding {
    ONE_BYTE,
    UTF16_LITTLE,
    UTF16_BIG,
};

/* Codes 80 to 9F; the rest of Windows-1252 equals Unicode. */
static const uint16_t windows_1252[] = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178,
};

/* Unmarked UTF-16 shows by its ASCII characters, whose every other byte is zero. */
static enum encoding detect_encoding(const unsigned char *bytes, size_t size)
{
    if (size >= 2 && bytes[0] == 0xFF && bytes[1] == 0xFE)
        return UTF16_LITTLE;
    if (size >= 2 && bytes[0] == 0xFE && bytes[1] == 0xFF)
        return UTF16_BIG;
    if (size == 0 || !memchr(bytes, 0, size))
        return ONE_BYTE;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += bytes[i] == 0;
    if (zeros[1] > size / 4 && zeros[0] <= size / 16)
        return UTF16_LITTLE;
    if (zeros[0] > size / 4 && zeros[1] <= size / 16)
        return UTF16_BIG;
    return ONE_BYTE;
}

static uint32_t utf16_unit(const unsigned char *bytes, enum encoding encoding)
{
    return (uint32_t)(encoding == UTF16_BIG ? bytes[0] << 8 | bytes[1] : bytes[1] << 8 | bytes[0]);
}

static bool convert_utf16(struct strbuf *out, const unsigned char *bytes, size_t size,
                          enum encoding encoding)
{
    if (size % 2 != 0)
        return false;
    for (size_t i = 0; i < size; i += 2) {
        uint32_t character = utf16_unit(bytes + i, encoding);
        if (utf16_is_low(character))
            return false;
        if (utf16_is_high(character)) {
            i += 2;
            const uint32_t low = i < size ? utf16_unit(bytes + i, encoding) : 0;
            if (!utf16_is_low(low))
                return false;
            character = utf16_join(character, low);
        }
        utf8_append(out, character);
    }
    return true;
}

/*
 * Bytes that are not UTF-8 are taken as Windows-1252 one by one, so that a file that two editors
 * have worked on keeps the characters of both.
 */
static char *mend_and_end_lines(const char *text)
{
    struct strbuf out = {0};
    while (text_starts_with(text, UTF8_MARK))
        text += strlen(UTF8_MARK);
    while (*text) {
        /* Nearly all is ASCII, and every command begins by reading some files. */
        size_t plain = 0;
        while ((unsigned char)text[plain] - 1U < 0x7F && text[plain] != '\r')
            plain++;
        strbuf_append_bytes(&out, text, plain);
        text += plain;
        if (!*text)
            break;
        const unsigned char byte = (unsigned char)*text;
        uint32_t character = utf8_next(&text);
        if (character == UTF8_INVALID)
            character = byte < 0xA0 ? windows_1252[byte - 0x80] : byte;
        if (character == '\r' && *text == '\n')
            continue;
        utf8_append(&out, character == '\r' ? '\n' : character);
    }
    while (out.length > 0 && out.data[out.length - 1] == DOS_END_OF_FILE)
        out.data[--out.length] = '\0';
    return strbuf_take(&out);
}

char *text_decode(const char *name, const void *bytes, size_t size, struct diag *diag)
{
    struct strbuf raw = {0};
    const enum encoding encoding = detect_encoding(bytes, size);
    bool whole = true;
    if (encoding == ONE_BYTE)
        strbuf_append_bytes(&raw, bytes, size);
    else
        whole = convert_utf16(&raw, bytes, size, encoding);

    char *text = NULL;
    if (!whole)
        diag_fail(diag, "%s: not a text file, or damaged UTF-16; save it as UTF-8 text", name);
    else if (strlen(strbuf_text(&raw)) != raw.length)
        diag_fail(diag, "%s: not a text file (it holds NUL bytes); save it as UTF-8 text", name);
    else
        text = mend_and_end_lines(strbuf_text(&raw));
    strbuf_finish(&raw);
    return text;
}
