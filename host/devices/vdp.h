/*
 * The TMS9928A video chip, as the Z80's bus sees it.
 *
 * It never stalls the CPU, and an access that would come too fast for the real chip is not lost.
 */
#ifndef SIDEPORT_HOST_DEVICES_VDP_H
#define SIDEPORT_HOST_DEVICES_VDP_H

#include "host/devices/devices.h"

enum {
    VDP_VRAM_BYTES = 0x4000,
    FONT_ROOM = 192,
};

/* Bits of the registers and of the status. */
enum {
    VDP_R0_GRAPHICS_2 = 0x02,
    VDP_R1_SCREEN_ON = 0x40,
    VDP_R1_INTERRUPT = 0x20,
    VDP_R1_TEXT = 0x10,
    VDP_R1_MULTICOLOUR = 0x08,
    VDP_R1_LARGE_SPRITES = 0x02,
    VDP_R1_MAGNIFY = 0x01,
    VDP_STATUS_FRAME = 0x80,
    VDP_STATUS_FIFTH = 0x40,
    VDP_STATUS_COLLISION = 0x20,
    VDP_STATUS_SPRITE_NUMBER = 0x1F,
};

/* To read the screen by. Starts as {0}, which reads no bitmap. */
struct font {
    struct glyph {
        uint64_t shape; /* a byte a column, from the first that has a dot, which is lowest */
        char letter;
    } glyphs[FONT_ROOM]; /* sorted by shape */
    size_t count;
};

/* The state of a `vdp_kind`. */
struct vdp {
    struct device device;
    uint8_t vram[VDP_VRAM_BYTES];
    uint8_t registers[8];
    uint8_t status;
    uint8_t read_ahead;
    uint16_t address;
    bool has_first_byte; /* of a two-byte write to the control port */
    uint64_t next_frame; /* the clock at which the frame flag is next set */
    uint64_t changes;    /* writes that have altered the VRAM */
    uint64_t lines;      /* that have been scanned since power-on */
    struct font font;
};

/* The name table, and how many cells a row of it has. */
const uint8_t *vdp_names(const struct vdp *vdp);
size_t vdp_columns(const struct vdp *vdp);
/* The eight bytes of the pattern that this name has in this row of cells. */
const uint8_t *vdp_pattern(const struct vdp *vdp, unsigned name, unsigned row);
/* The status register after the chip has scanned this line of the picture for sprites. */
uint8_t vdp_status_after_line(const struct vdp *vdp, unsigned line);

/* Takes the letters of a ROM that points to them as OS-7 does, and of one with its A, B and C. */
void font_from_roms(struct font *font, struct rom_image first, struct rom_image second);
/* A line a row, without trailing blanks; what cannot be read is a space. The caller frees it. */
char *vdp_screen_text(const struct vdp *vdp);

#endif
