#include "base/text/text.h"

/* By the number of bytes that follow the first. */
static const uint32_t lowest_character[] = {0, 0x80, 0x800, 0x10000};
static const unsigned char first_byte_mark[] = {0, 0xC0, 0xE0, 0xF0};

uint32_t utf8_next(const char **text)
{
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8)
        return UTF8_INVALID;
    unsigned following = 3;
    while (bytes[0] < first_byte_mark[following])
        following--;
    uint32_t character = bytes[0] & 0x3FU >> following;
    for (unsigned i = 1; i <= following; i++) {
        if (!utf8_continues((char)bytes[i]))
            return UTF8_INVALID;
        character = character << 6 | (bytes[i] & 0x3FU);
    }
    if (character < lowest_character[following] || character > 0x10FFFF ||
        utf16_is_high(character) || utf16_is_low(character))
        return UTF8_INVALID;
    *text += following;
    return character;
}

void utf8_append(struct strbuf *buffer, uint32_t character)
{
    unsigned following = 0;
    while (following < 3 && character >= lowest_character[following + 1])
        following++;
    strbuf_append_char(buffer, (char)(first_byte_mark[following] | character >> 6 * following));
    while (following-- > 0)
        strbuf_append_char(buffer, (char)(0x80 | (character >> 6 * following & 0x3F)));
}

size_t utf8_length(const char *text)
{
    size_t length = 0;
    for (; *text; length++)
        utf8_next(&text);
    return length;
}
