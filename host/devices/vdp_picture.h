/* What the TMS9928A draws from its VRAM and registers as they stand: four modes, and sprites. */
#ifndef SIDEPORT_HOST_DEVICES_VDP_PICTURE_H
#define SIDEPORT_HOST_DEVICES_VDP_PICTURE_H

#include "host/devices/vdp.h"

enum {
    VDP_WIDTH = 256,
    VDP_HEIGHT = 192,
    VDP_COLOURS = 16,
};

extern const uint8_t vdp_palette[VDP_COLOURS][3];

/* Fills VDP_WIDTH x VDP_HEIGHT indexes into the palette, by rows. The border is left out. */
void vdp_draw(const struct vdp *vdp, uint8_t *pixels);

/* The status register after the chip has scanned this line of the picture for sprites. */
uint8_t vdp_status_after_line(const struct vdp *vdp, unsigned line);

#endif
