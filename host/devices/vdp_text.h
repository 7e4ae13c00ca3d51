/*
 * The text on the TMS9928A's screen.
 *
 * A cell whose name is printable ASCII is taken for that character. In a bitmap, where names only
 * number the cells, letters of the system ROMs' fonts are recognised by their shapes, wherever they
 * are drawn.
 */
#ifndef SIDEPORT_HOST_DEVICES_VDP_TEXT_H
#define SIDEPORT_HOST_DEVICES_VDP_TEXT_H

#include "host/devices/vdp.h"

#define FONT_ROOM 192

/* Starts as {0}, which reads no bitmap. */
struct font {
    struct glyph {
        uint64_t shape; /* a byte a column, from the first that has a dot, which is lowest */
        char letter;
    } glyphs[FONT_ROOM]; /* sorted by shape */
    size_t count;
};

struct font_rom {
    const uint8_t *bytes; /* NULL if it is not loaded; else at least 1K */
    size_t size;
};

/* Takes the letters of a ROM that points to them as OS-7 does, and of one that has its A, B and C.
 */
void font_from_roms(struct font *font, struct font_rom first, struct font_rom second);

/* A line a row, without trailing blanks; what cannot be read is a space. The caller frees it. */
char *vdp_screen_text(const struct vdp *vdp, const struct font *font);

#endif
