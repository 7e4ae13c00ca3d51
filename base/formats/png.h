/* PNG images with a palette. */
#ifndef SIDEPORT_BASE_FORMATS_PNG_H
#define SIDEPORT_BASE_FORMATS_PNG_H

#include "base/core/strbuf.h"

#include <stdint.h>

struct png_image {
    uint32_t width, height;
    const uint8_t *pixels;  /* indexes into the palette, by rows from the top */
    const uint8_t *palette; /* red, green and blue of each colour */
    size_t colours;
};

/* Appends the whole file. */
void png_encode(struct strbuf *out, const struct png_image *image);

#endif
