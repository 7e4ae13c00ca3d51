/*
 * The TMS9928A video chip, as the Z80's bus sees it.
 *
 * The chip keeps no time of its own: call `vdp_advance` before each access. It never stalls the
 * CPU, and an access that would come too fast for the real chip is not lost.
 */
#ifndef SIDEPORT_HOST_DEVICES_VDP_H
#define SIDEPORT_HOST_DEVICES_VDP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    VDP_VRAM_BYTES = 0x4000,
    VDP_LINE_CLOCKS = 228,
    VDP_FRAME_LINES = 262,
    VDP_FRAME_CLOCKS = VDP_FRAME_LINES * VDP_LINE_CLOCKS,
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

struct vdp {
    uint8_t vram[VDP_VRAM_BYTES];
    uint8_t registers[8];
    uint8_t status;
    uint8_t read_ahead;
    uint16_t address;
    bool has_first_byte; /* of a two-byte write to the control port */
    uint64_t next_frame; /* the clock at which the frame flag is next set */
    uint64_t changes;    /* writes that have altered the VRAM */
    uint64_t lines;      /* that have been scanned since power-on */
};

/* Power-on, at the top of the picture. `vdp` must be zeroed. */
void vdp_init(struct vdp *vdp);
/* Its reset pin: the picture and the interrupt are turned off. */
void vdp_reset(struct vdp *vdp);
void vdp_advance(struct vdp *vdp, uint64_t clock);

uint8_t vdp_read_data(struct vdp *vdp);
uint8_t vdp_read_status(struct vdp *vdp);
void vdp_write_data(struct vdp *vdp, uint8_t data);
void vdp_write_control(struct vdp *vdp, uint8_t data);

bool vdp_interrupt_low(const struct vdp *vdp);
/* When the interrupt pin will fall if the chip is left alone; UINT64_MAX for never. */
uint64_t vdp_next_interrupt(const struct vdp *vdp);

/* The name table, and how many cells a row of it has. */
const uint8_t *vdp_names(const struct vdp *vdp);
size_t vdp_columns(const struct vdp *vdp);
/* The eight bytes of the pattern that this name has in this row of cells. */
const uint8_t *vdp_pattern(const struct vdp *vdp, unsigned name, unsigned row);

#endif
