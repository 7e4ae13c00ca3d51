#include "base/text/text.h"

#include <string.h>

#define DIGITS "0123456789"

char *lines_next(struct lines *lines)
{
    char *line = lines->rest;
    if (!line || !*line)
        return NULL;
    lines->rest += strcspn(line, "\n");
    if (*lines->rest)
        *lines->rest++ = '\0';
    lines->number++;
    return line;
}

char *text_cut(char **rest, const char *separators)
{
    char *piece = *rest;
    *rest = piece ? strpbrk(piece, separators) : NULL;
    if (*rest)
        *(*rest)++ = '\0';
    return piece;
}

char *text_next_word(char **rest, const char *separators)
{
    char *word = text_cut(rest, separators);
    while (word && !*word)
        word = text_cut(rest, separators);
    return word;
}

bool text_is_space(char character)
{
    return character == ' ' || (character >= '\t' && character <= '\r');
}

bool text_is_digit(char character)
{
    return character >= '0' && character <= '9';
}

bool text_is_letter(char character)
{
    return text_lower(character) != text_upper(character);
}

char text_lower(char character)
{
    return (char)(character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character);
}

char text_upper(char character)
{
    return (char)(character >= 'a' && character <= 'z' ? character - 'a' + 'A' : character);
}

int text_hex_digit(char character)
{
    if (text_is_digit(character))
        return character - '0';
    const char letter = text_lower(character);
    return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

const char *text_skip_spaces(const char *text)
{
    for (;;) {
        if (text_is_space(*text))
            text++;
        else if (text_starts_with(text, NO_BREAK_SPACE))
            text += 2;
        else
            return text;
    }
}

char *text_trim(char *text)
{
    text += text_skip_spaces(text) - text;
    size_t length = strlen(text);
    for (;;) {
        if (length >= 1 && text_is_space(text[length - 1]))
            length--;
        else if (length >= 2 && text_starts_with(text + length - 2, NO_BREAK_SPACE))
            length -= 2;
        else
            break;
    }
    text[length] = '\0';
    return text;
}

static int compare_letters(char a, char b)
{
    return (unsigned char)text_lower(a) - (unsigned char)text_lower(b);
}

bool text_equal_nocase(const char *a, const char *b)
{
    while (*a && compare_letters(*a, *b) == 0) {
        a++;
        b++;
    }
    return !*a && !*b;
}

/* Compares two runs of digits of any length, and steps over them. */
static int compare_numbers(const char **a, const char **b)
{
    const char *a_digits = *a + strspn(*a, "0");
    const char *b_digits = *b + strspn(*b, "0");
    const size_t a_length = strspn(a_digits, DIGITS);
    const size_t b_length = strspn(b_digits, DIGITS);
    *a = a_digits + a_length;
    *b = b_digits + b_length;
    if (a_length != b_length)
        return a_length < b_length ? -1 : 1;
    return memcmp(a_digits, b_digits, a_length);
}

int text_compare_natural(const char *a, const char *b)
{
    const char *a_rest = a;
    const char *b_rest = b;
    while (*a_rest || *b_rest) {
        const int order = text_is_digit(*a_rest) && text_is_digit(*b_rest)
                              ? compare_numbers(&a_rest, &b_rest)
                              : compare_letters(*a_rest++, *b_rest++);
        if (order != 0)
            return order;
    }
    return strcmp(a, b);
}

uint64_t text_hash(const char *text, bool ignore_case)
{
    uint64_t sum = UINT64_C(0xCBF29CE484222325);
    for (; *text; text++)
        sum = (sum ^ (unsigned char)(ignore_case ? text_lower(*text) : *text)) *
              UINT64_C(0x100000001B3);
    return sum;
}

bool text_starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool text_starts_with_nocase(const char *text, const char *prefix)
{
    for (; *prefix; text++, prefix++)
        if (compare_letters(*text, *prefix) != 0)
            return false;
    return true;
}

char *text_find_nocase(const char *text, const char *wanted)
{
    for (; !text_starts_with_nocase(text, wanted); text++)
        if (!*text)
            return NULL;
    return (char *)text;
}

size_t text_length_within(const char *text, size_t limit)
{
    const char *end = memchr(text, '\0', limit);
    return end ? (size_t)(end - text) : limit;
}
