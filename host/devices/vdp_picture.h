/* What the TMS9928A draws from its VRAM and registers as they stand: four modes, and sprites. */
#ifndef SIDEPORT_HOST_DEVICES_VDP_PICTURE_H
#define SIDEPORT_HOST_DEVICES_VDP_PICTURE_H

#include "host/machine/machine.h"

enum {
    VDP_WIDTH = 256,
    VDP_HEIGHT = 192,
    VDP_COLOURS = 16,
    VDP_LINE_CLOCKS = 228,
    VDP_FRAME_LINES = 262,
    VDP_FRAME_CLOCKS = VDP_FRAME_LINES * VDP_LINE_CLOCKS,
};

extern const uint8_t vdp_palette[VDP_COLOURS][3];

/* NULL on a host without a video chip. */
const struct vdp *machine_vdp(const struct machine *machine);
/* Fills VDP_WIDTH x VDP_HEIGHT indexes into the palette, by rows. The border is left out. */
void vdp_draw(const struct vdp *vdp, uint8_t *pixels);

#endif
