/*
 * The one interface between a machine and its devices. A kind of device is a const table of these
 * functions, any of which may be NULL; a host file chooses kinds by name.
 *
 * A device's state begins with `struct device`, whose outputs it keeps up to date. Times are
 * picoseconds since power-on, so a device keeps its own pace whatever the Z80's clock.
 */
#ifndef SIDEPORT_HOST_DEVICES_DEVICE_H
#define SIDEPORT_HOST_DEVICES_DEVICE_H

#include "host/machine/machine.h"

/* The period of the 3.58 MHz crystal by which Coleco's devices count. */
#define DEVICE_TICK INT64_C(279360)

struct device {
    const struct device_kind *kind;
    ps_t next_event;   /* when `advance` is next due; starts as PS_NEVER */
    bool interrupting; /* where its interrupt pin leads is for the host file to say */
};

struct rom_image {
    const uint8_t *bytes; /* NULL if it is not loaded; else at least 1K */
    size_t size;
};

/* What a device may keep hold of. All but `config` last as long as it does. */
struct device_setup {
    const struct machine_config *config;
    const struct machine *machine; /* with the devices that come before it */
    uint8_t *ram;                  /* its first chip, for a kind with `ram_bytes` */
    struct rom_image roms[2];      /* its chips, where they are ROMs */
    struct machine_memory *memory; /* with the program in it; only host/machine/ can look inside */
    struct machine_outputs *outputs;
    struct notes *notes;
};

enum device_text {
    TEXT_ON_SCREEN,
    TEXT_ON_PAPER,
};

struct device_kind {
    const char *name;
    const char *const *registers; /* the names by which ports lead to it; ends with NULL */
    size_t size;                  /* of its state, which starts zeroed */
    bool interrupts;              /* then `next_event` is when it will, if left alone */
    uint32_t ram_bytes;           /* not 0 if its first chip must be so much RAM */

    bool (*create)(struct device *device, const struct device_setup *setup, struct diag *diag);
    void (*finish)(struct device *device); /* also after a `create` that failed */
    void (*reset)(struct device *device);
    /* Returns what is read. `where` is a register; or an address that it watches, with no `now`. */
    uint8_t (*access)(struct device *device, enum port_access access, unsigned where, uint8_t data,
                      ps_t now);
    /* Between instructions, due or not. One that `interrupts` gets it before port accesses too. */
    void (*advance)(struct device *device, ps_t now);
    char *(*text)(const struct device *device, enum device_text which); /* to free; or NULL */
};

extern const struct device_kind adamnet_kind, controllers_kind, cpm_kind, sound_registers_kind,
    vdp_kind;
/* No host file names it. It cannot be created if the machine lacks what the script uses. */
extern const struct device_kind typist_kind;

/* The machine's first device of that kind, or NULL. */
struct device *machine_device(const struct machine *machine, const struct device_kind *kind);

#endif
