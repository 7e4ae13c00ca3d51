#include "vcd/write/spelling.h"

#include <math.h>
#include <string.h>

#define SIX_DIGITS UINT64_C(1000000)
#define EIGHT_DIGITS UINT64_C(100000000)
#define NINE_DIGITS (10 * EIGHT_DIGITS)
#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))
#define SMALLEST_REAL 1e-100 /* anything less is written as 0 */

/* Stores eight characters, the first from the lowest byte. */
static void store_eight(char *out, uint64_t characters)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    characters = __builtin_bswap64(characters);
#endif
    memcpy(out, &characters, sizeof characters);
}

/* Splits by 10000, 100 and 10, each step working on every part of the word at once. */
static uint64_t eight_decimal_digits(uint32_t number)
{
    uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
    uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x0000007F0000007F);
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = (twos * 103 >> 10) & UINT64_C(0x000F000F000F000F);
    return (tens | (twos - 10 * tens) << 8) | EACH_BYTE('0');
}

/* One bit to a byte, the highest bit first. */
static uint64_t spread_bits(uint64_t byte)
{
    return (byte * UINT64_C(0x8040201008040201) >> 7) & EACH_BYTE(1);
}

static char *spell_decimal(char *out, uint64_t number)
{
    char *end = out + 1;
    for (uint64_t rest = number / 10; rest; rest /= 10)
        end++;
    for (char *digit = end; digit > out; number /= 10)
        *--digit = (char)('0' + number % 10);
    return end;
}

char *spell_word(char *out, const char *word)
{
    while (*word)
        *out++ = *word++;
    return out;
}

static char *spell_whole_time(char *out, uint64_t time)
{
    *out = '#';
    return spell_decimal(out + 1, time);
}

char *spell_new_time(char *out, uint64_t time, struct time_digits *digits)
{
    if (time < SIX_DIGITS)
        return spell_word(spell_whole_time(out, time), "\n");
    for (unsigned i = 0; !digits->end && i < 1000; i++) {
        const char three[] = {(char)('0' + i / 100), (char)('0' + i / 10 % 10),
                              (char)('0' + i % 10), '\n'};
        memcpy(digits->threes[i], three, sizeof three);
    }
    if (digits->end && time - digits->end < SIX_DIGITS && digits->text[digits->length - 1] != '9')
        digits->text[digits->length - 1]++;
    else
        digits->length =
            (unsigned)(spell_whole_time(digits->text, time / SIX_DIGITS) - digits->text);
    digits->base = time - time % SIX_DIGITS;
    digits->end = digits->base + SIX_DIGITS;
    return spell_time(out, time, digits);
}

char *spell_vector(char *out, struct levels value, unsigned width)
{
    *out++ = 'b';
    uint64_t ones = value.value << (64 - width);
    uint64_t unknown = value.unknown << (64 - width);
    for (unsigned done = 0; done < width; done += 8, ones <<= 8, unknown <<= 8) {
        uint64_t one = spread_bits(ones >> 56);
        if (!unknown) {
            store_eight(out + done, EACH_BYTE('0') + one);
            continue;
        }
        uint64_t odd = spread_bits(unknown >> 56);
        /* '0' + 1 is '1'; 'x' + 2 is 'z'. */
        store_eight(out + done, EACH_BYTE('0') + one + odd * ('x' - '0') + (one & odd));
    }
    out[width] = ' ';
    return out + width + 1;
}

static char *spell_magnitude(char *out, double magnitude)
{
    int exponent = (int)floor(log10(magnitude));
    uint64_t digits = (uint64_t)llround(magnitude * pow(10, 8 - exponent));
    if (digits >= NINE_DIGITS) {
        digits /= 10;
        exponent++;
    }
    *out++ = (char)('0' + digits / EIGHT_DIGITS);
    if (digits % EIGHT_DIGITS) {
        *out++ = '.';
        store_eight(out, eight_decimal_digits((uint32_t)(digits % EIGHT_DIGITS)));
        out += 8;
        while (out[-1] == '0')
            out--;
    }
    if (exponent == 0)
        return out;
    out = spell_word(out, exponent < 0 ? "e-" : "e");
    return spell_decimal(out, (uint64_t)(exponent < 0 ? -exponent : exponent));
}

char *spell_real(char *out, double value)
{
    if (!isfinite(value))
        return spell_word(out, "rNaN ");
    if (fabs(value) < SMALLEST_REAL)
        return spell_word(out, "r0 ");
    out = spell_magnitude(spell_word(out, value < 0 ? "r-" : "r"), fabs(value));
    *out++ = ' ';
    return out;
}

char *spell_text(char *out, const char *text)
{
    if (!*text)
        text = " "; /* a value cannot be empty */
    *out++ = 's';
    for (size_t i = 0; i < VCD_TEXT_MAX && text[i]; i++) {
        unsigned char byte = (unsigned char)text[i];
        if (byte > ' ' && byte <= '~' && byte != '\\') {
            *out++ = (char)byte;
            continue;
        }
        *out++ = '\\';
        *out++ = (char)('0' + (byte >> 6));
        *out++ = (char)('0' + (byte >> 3 & 7));
        *out++ = (char)('0' + (byte & 7));
    }
    *out++ = ' ';
    return out;
}
