#include "base/formats/formats.h"

#include <string.h>
#include <zlib.h>

static void append_number(struct strbuf *out, uint32_t number)
{
    for (int shift = 24; shift >= 0; shift -= 8)
        strbuf_append_char(out, (char)(number >> shift));
}

static void append_chunk(struct strbuf *out, const char *type, const void *data, size_t size)
{
    append_number(out, (uint32_t)size);
    size_t start = out->length;
    strbuf_append(out, type);
    strbuf_append_bytes(out, data, size);
    append_number(
        out, (uint32_t)crc32(0, (const Bytef *)out->data + start, (uInt)(out->length - start)));
}

static void append_pixels(struct strbuf *out, const struct png_image *image)
{
    size_t stride = (size_t)image->width + 1; /* each row starts with its filter, 0 for none */
    uint8_t *rows = must_alloc(image->height, stride);
    for (size_t y = 0; y < image->height; y++)
        memcpy(rows + y * stride + 1, image->pixels + y * image->width, image->width);
    uLongf size = compressBound(stride * image->height);
    uint8_t *packed = must_alloc(size, 1);
    if (compress(packed, &size, rows, stride * image->height) != Z_OK)
        out_of_memory(); /* with this much room, nothing else can go wrong */
    append_chunk(out, "IDAT", packed, size);
    free(packed);
    free(rows);
}

void png_encode(struct strbuf *out, const struct png_image *image)
{
    static const uint8_t eight_bit_palette[] = {8, 3, 0, 0, 0};
    struct strbuf header = {0};
    append_number(&header, image->width);
    append_number(&header, image->height);
    strbuf_append_bytes(&header, eight_bit_palette, sizeof eight_bit_palette);

    strbuf_append(out, "\x89PNG\r\n\x1A\n");
    append_chunk(out, "IHDR", header.data, header.length);
    append_chunk(out, "PLTE", image->palette, 3 * image->colours);
    append_pixels(out, image);
    append_chunk(out, "IEND", "", 0);
    strbuf_finish(&header);
}
