/* Hexadecimal, or a letter a bit from the top: 0, 1, x for any, z for undriven. */
#ifndef SIDEPORT_VERIFY_COMMON_BIT_PATTERN_H
#define SIDEPORT_VERIFY_COMMON_BIT_PATTERN_H

#include "base/core/diag.h"

#include <stdint.h>

struct bit_pattern {
    const char *text;
    uint16_t value, cared, undriven;
};

/* The pattern keeps `text`. The message has no place. */
bool bit_pattern_parse(const char *text, unsigned width, struct bit_pattern *pattern,
                       struct diag *diag);

#endif
