#include "verify/common/common.h"

#include <string.h>

bool bit_pattern_parse(const char *text, unsigned width, struct bit_pattern *pattern,
                       struct diag *diag)
{
    uint16_t all = (uint16_t)((1U << width) - 1);
    *pattern = (struct bit_pattern){.text = text};
    if (strlen(text) != width || strspn(text, "01xXzZ") != width) {
        uint32_t value = 0;
        if (!parse_hex(text, all, &value, diag))
            return diag_fail(diag,
                             "\"%.60s\" is neither hexadecimal up to %X nor a pattern of %u bits, "
                             "each 0, 1 or x",
                             text, all, width);
        pattern->value = (uint16_t)value;
        pattern->cared = all;
        return true;
    }
    for (unsigned i = 0; i < width; i++) {
        uint16_t bit = (uint16_t)(1U << (width - 1 - i));
        char letter = text_lower(text[i]);
        pattern->value |= letter == '1' ? bit : 0;
        pattern->cared |= text_is_digit(letter) ? bit : 0;
        pattern->undriven |= letter == 'z' ? bit : 0;
    }
    return true;
}
