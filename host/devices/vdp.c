#include "host/devices/vdp.h"

#include "host/devices/vdp_picture.h"

enum {
    ADDRESS_MASK = VDP_VRAM_BYTES - 1,
    CONTROL_REGISTER = 0x80,
    CONTROL_WRITE = 0x40,
    FRAME_FLAG_LINE = 193, /* the flag sets as the line after the picture ends */
    GRAPHICS_COLUMNS = 32,
    TEXT_COLUMNS = 40,
};

void vdp_init(struct vdp *vdp)
{
    vdp->next_frame = (uint64_t)FRAME_FLAG_LINE * VDP_LINE_CLOCKS;
}

void vdp_reset(struct vdp *vdp)
{
    vdp->registers[0] = 0;
    vdp->registers[1] = 0;
    vdp->status = 0;
    vdp->has_first_byte = false;
}

void vdp_advance(struct vdp *vdp, uint64_t clock)
{
    uint64_t lines = clock / VDP_LINE_CLOCKS;
    /* While nothing touches the chip, a second whole frame adds nothing to the first. */
    for (uint64_t stop = vdp->lines + VDP_FRAME_LINES; vdp->lines < lines; vdp->lines++) {
        if (vdp->lines == stop)
            vdp->lines += (lines - stop - 1) / VDP_FRAME_LINES * VDP_FRAME_LINES;
        unsigned line = vdp->lines % VDP_FRAME_LINES;
        if (line < VDP_HEIGHT)
            vdp->status = vdp_status_after_line(vdp, line);
        else if (line == FRAME_FLAG_LINE - 1)
            vdp->status |= VDP_STATUS_FRAME;
    }
    if (clock >= vdp->next_frame)
        vdp->next_frame += ((clock - vdp->next_frame) / VDP_FRAME_CLOCKS + 1) * VDP_FRAME_CLOCKS;
}

static void step_address(struct vdp *vdp)
{
    vdp->address = (vdp->address + 1) & ADDRESS_MASK;
    vdp->has_first_byte = false;
}

uint8_t vdp_read_data(struct vdp *vdp)
{
    uint8_t data = vdp->read_ahead;
    vdp->read_ahead = vdp->vram[vdp->address];
    step_address(vdp);
    return data;
}

uint8_t vdp_read_status(struct vdp *vdp)
{
    uint8_t status = vdp->status;
    vdp->status &= VDP_STATUS_SPRITE_NUMBER;
    vdp->has_first_byte = false;
    return status;
}

void vdp_write_data(struct vdp *vdp, uint8_t data)
{
    vdp->changes += vdp->vram[vdp->address] != data;
    vdp->vram[vdp->address] = data;
    vdp->read_ahead = data;
    step_address(vdp);
}

void vdp_write_control(struct vdp *vdp, uint8_t data)
{
    vdp->has_first_byte = !vdp->has_first_byte;
    if (vdp->has_first_byte) {
        vdp->address = (uint16_t)((vdp->address & 0xFF00) | data);
        return;
    }
    uint8_t first = (uint8_t)vdp->address;
    vdp->address = (uint16_t)((data << 8 | first) & ADDRESS_MASK);
    if (data & CONTROL_REGISTER)
        vdp->registers[data & 7] = first;
    else if (!(data & CONTROL_WRITE))
        vdp_read_data(vdp);
}

bool vdp_interrupt_low(const struct vdp *vdp)
{
    return (vdp->registers[1] & VDP_R1_INTERRUPT) && (vdp->status & VDP_STATUS_FRAME);
}

uint64_t vdp_next_interrupt(const struct vdp *vdp)
{
    bool armed = (vdp->registers[1] & VDP_R1_INTERRUPT) && !(vdp->status & VDP_STATUS_FRAME);
    return armed ? vdp->next_frame : UINT64_MAX;
}

const uint8_t *vdp_names(const struct vdp *vdp)
{
    return &vdp->vram[(size_t)(vdp->registers[2] & 0x0F) << 10];
}

size_t vdp_columns(const struct vdp *vdp)
{
    return vdp->registers[1] & VDP_R1_TEXT ? TEXT_COLUMNS : GRAPHICS_COLUMNS;
}

const uint8_t *vdp_pattern(const struct vdp *vdp, unsigned name, unsigned row)
{
    unsigned r4 = vdp->registers[4];
    if (!(vdp->registers[0] & VDP_R0_GRAPHICS_2))
        return &vdp->vram[(r4 & 7) << 11 | name << 3];
    return &vdp->vram[(r4 & 4) << 11 | (row / 8 & r4 & 3) << 11 | name << 3];
}
