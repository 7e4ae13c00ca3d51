#include "host/devices/vdp.h"

enum {
    REGISTER_DATA,
    ADDRESS_MASK = VDP_VRAM_BYTES - 1,
    CONTROL_REGISTER = 0x80,
    CONTROL_WRITE = 0x40,
    FRAME_FLAG_LINE = 193, /* the flag sets as the line after the picture ends */
    GRAPHICS_COLUMNS = 32,
    TEXT_COLUMNS = 40,
};

static void scan_until(struct vdp *vdp, ps_t now)
{
    uint64_t clock = (uint64_t)now / DEVICE_TICK;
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

static uint8_t read_data(struct vdp *vdp)
{
    uint8_t data = vdp->read_ahead;
    vdp->read_ahead = vdp->vram[vdp->address];
    step_address(vdp);
    return data;
}

static uint8_t read_status(struct vdp *vdp)
{
    uint8_t status = vdp->status;
    vdp->status &= VDP_STATUS_SPRITE_NUMBER;
    vdp->has_first_byte = false;
    return status;
}

static void write_data(struct vdp *vdp, uint8_t data)
{
    vdp->changes += vdp->vram[vdp->address] != data;
    vdp->vram[vdp->address] = data;
    vdp->read_ahead = data;
    step_address(vdp);
}

static void write_control(struct vdp *vdp, uint8_t data)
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
        read_data(vdp);
}

static void show_interrupt(struct vdp *vdp)
{
    bool enabled = vdp->registers[1] & VDP_R1_INTERRUPT;
    bool flagged = vdp->status & VDP_STATUS_FRAME;
    vdp->device.interrupting = enabled && flagged;
    vdp->device.next_event = enabled && !flagged ? (ps_t)vdp->next_frame * DEVICE_TICK : PS_NEVER;
}

/* It wakes at the top of the picture. */
static bool create(struct device *device, const struct device_setup *setup, struct diag *diag)
{
    struct vdp *vdp = (struct vdp *)device;
    (void)diag;
    font_from_roms(&vdp->font, setup->roms[0], setup->roms[1]);
    vdp->next_frame = (uint64_t)FRAME_FLAG_LINE * VDP_LINE_CLOCKS;
    return true;
}

/* Its reset pin turns off the picture and the interrupt. */
static void reset(struct device *device)
{
    struct vdp *vdp = (struct vdp *)device;
    vdp->registers[0] = 0;
    vdp->registers[1] = 0;
    vdp->status = 0;
    vdp->has_first_byte = false;
    show_interrupt(vdp);
}

static void advance(struct device *device, ps_t now)
{
    scan_until((struct vdp *)device, now);
    show_interrupt((struct vdp *)device);
}

static uint8_t access_register(struct device *device, enum port_access access, unsigned where,
                               uint8_t data, ps_t now)
{
    struct vdp *vdp = (struct vdp *)device;
    scan_until(vdp, now);
    if (access == PORT_READ)
        data = where == REGISTER_DATA ? read_data(vdp) : read_status(vdp);
    else if (where == REGISTER_DATA)
        write_data(vdp, data);
    else
        write_control(vdp, data);
    show_interrupt(vdp);
    return data;
}

static char *text(const struct device *device, enum device_text which)
{
    return which == TEXT_ON_SCREEN ? vdp_screen_text((const struct vdp *)device) : NULL;
}

const struct device_kind vdp_kind = {
    .name = "tms9928a",
    .registers = (const char *const[]){"data", "control", NULL},
    .size = sizeof(struct vdp),
    .interrupts = true,
    .create = create,
    .reset = reset,
    .access = access_register,
    .advance = advance,
    .text = text,
};

const struct vdp *machine_vdp(const struct machine *machine)
{
    return (const struct vdp *)machine_device(machine, &vdp_kind);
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
