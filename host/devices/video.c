#include "host/devices/video.h"

#include "host/machine/memory.h"

enum {
    REGISTER_DATA
};

static void show_interrupt(struct video *video)
{
    uint64_t next = vdp_next_interrupt(&video->vdp);
    video->device.next_event = next == UINT64_MAX ? PS_NEVER : (ps_t)next * DEVICE_TICK;
    video->device.interrupting = vdp_interrupt_low(&video->vdp);
}

static struct font_rom font_rom(const struct device_setup *setup, size_t index)
{
    const struct host_chip *chip = setup->desc->chips[index];
    const struct chip *fitted = chip ? memory_chip(setup->memory, chip) : NULL;
    return fitted && fitted->is_loaded ? (struct font_rom){fitted->bytes, chip->size}
                                       : (struct font_rom){0};
}

static bool create(struct device *device, const struct device_setup *setup, struct diag *diag)
{
    struct video *video = (struct video *)device;
    (void)diag;
    font_from_roms(&video->font, font_rom(setup, 0), font_rom(setup, 1));
    vdp_init(&video->vdp);
    return true;
}

static void reset(struct device *device)
{
    struct video *video = (struct video *)device;
    vdp_reset(&video->vdp);
    show_interrupt(video);
}

static void advance(struct device *device, ps_t now)
{
    struct video *video = (struct video *)device;
    vdp_advance(&video->vdp, (uint64_t)now / DEVICE_TICK);
    show_interrupt(video);
}

static uint8_t access_register(struct device *device, enum port_access access, unsigned where,
                               uint8_t data, ps_t now)
{
    struct video *video = (struct video *)device;
    vdp_advance(&video->vdp, (uint64_t)now / DEVICE_TICK);
    if (access == PORT_READ)
        data = where == REGISTER_DATA ? vdp_read_data(&video->vdp) : vdp_read_status(&video->vdp);
    else if (where == REGISTER_DATA)
        vdp_write_data(&video->vdp, data);
    else
        vdp_write_control(&video->vdp, data);
    show_interrupt(video);
    return data;
}

static char *text(const struct device *device, enum device_text which)
{
    const struct video *video = (const struct video *)device;
    return which == TEXT_ON_SCREEN ? vdp_screen_text(&video->vdp, &video->font) : NULL;
}

const struct device_kind vdp_kind = {
    .name = "tms9928a",
    .registers = (const char *const[]){"data", "control", NULL},
    .size = sizeof(struct video),
    .interrupts = true,
    .create = create,
    .reset = reset,
    .access = access_register,
    .advance = advance,
    .text = text,
};
