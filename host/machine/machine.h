/*
 * A computer apart from its Z80 and its pins: memory, ports and devices, a byte at a time.
 *
 * The bus first asks who would answer a cycle (`machine_route`, which changes nothing), then makes
 * the access, unless a card has turned the decoder off. Times are clock counts since power-on.
 */
#ifndef SIDEPORT_HOST_MACHINE_MACHINE_H
#define SIDEPORT_HOST_MACHINE_MACHINE_H

#include "base/core/diag.h"
#include "base/core/picoseconds.h"
#include "host/cpu/z80/z80.h"
#include "host/machine/host.h"

#include <stddef.h>

struct route {
    const char *device; /* "vdp", "sound", "ram"...; NULL if nothing is selected */
    bool answers;       /* in a read, fetch or acknowledge: the device drives the data lines */
    bool isolated;      /* the data buffer stays off, so the card's data lines are not the Z80's */
    bool remaps;        /* the access can change other routes */
    bool on_console;    /* a card can deselect the device through pin 29 (memory) or 30 (ports) */
    uint8_t waits;      /* that the device adds, beyond the host's wait in every M1 */
};

/* One byte that the AdamNet master has moved to or from the built-in RAM. */
struct dma_transfer {
    uint16_t address;
    uint8_t data;
    bool write;
};

/* What the machine does to the Z80's inputs. */
struct machine_outputs {
    bool nmi_low;
    bool int_low;
    bool exited;         /* a CP/M program has returned to the system */
    uint64_t next_event; /* when `machine_advance` is next due; UINT64_MAX for never */
    /* With `dma_on_pins`: what the last `machine_advance` moved, for the bus to show. */
    const struct dma_transfer *dma;
    size_t dma_count;
};

struct machine;
struct program;
struct script;

enum reset_button {
    RESET_BY_PROGRAM, /* the cartridge button for a cartridge, and else the computer's */
    RESET_COMPUTER,
    RESET_CARTRIDGE,
};

enum drive_pace {
    DRIVES_NORMAL, /* as on a real drive, a block's first read times out; but nothing is slow */
    DRIVES_QUICK,  /* the first read is served */
    DRIVES_SLOW,   /* normal, but they seek, and send at the wire's speed */
};

/* All that it points to must outlive the machine. */
struct machine_config {
    const struct host_desc *host;
    const struct program *program; /* may be NULL when there are ROMs */
    const char *rom_dir;           /* NULL: no system ROMs */
    const struct script *script;   /* keys and controllers; may be NULL */
    bool without_stand_ins;        /* the RAM that only stands in for cards is left out */
    /* The rest are for a host with AdamNet. */
    struct program *const *media; /* disks and data packs besides `program` */
    size_t media_count;
    enum reset_button reset; /* the one that starts it */
    enum drive_pace drives;
    bool dma_on_pins;
};

/* Works out, once for all the machines of a host, where its ports lead. For its reader to call. */
void host_index_ports(struct host_desc *host);

struct machine *machine_create(const struct machine_config *config, struct diag *diag);
void machine_destroy(struct machine *machine);

/* After z80_reset: the PC and SP that a program without system ROMs starts with. */
void machine_start(struct machine *machine, struct z80_registers *registers);
/* /RESET was pulled low: what the machine's own latches do. */
void machine_reset(struct machine *machine);

/* Both stay at one address, and are kept up to date by every call below. */
const struct z80_pages *machine_pages(const struct machine *machine);
const struct machine_outputs *machine_outputs(const struct machine *machine);

struct route machine_route(const struct machine *machine, enum cycle_kind kind, uint16_t address);
/* Only where the route answers. */
uint8_t machine_read(struct machine *machine, enum cycle_kind kind, uint16_t address,
                     uint64_t clock);
void machine_write(struct machine *machine, enum cycle_kind kind, uint16_t address, uint8_t data,
                   uint64_t clock);
/* Called at the first instruction boundary at or after `next_event`. */
void machine_advance(struct machine *machine, uint64_t clock);

/* The rows behind a route, as this machine is fitted and mapped now. A port's may be NULL. */
const struct port_desc *machine_port(const struct machine *machine, enum port_access access,
                                     uint16_t address);
const struct memory_desc *machine_region(const struct machine *machine, uint16_t address);

/* Memory as the Z80 would read it now, without any effect; -1 where nothing answers. */
int machine_peek(const struct machine *machine, uint16_t address);
/* Whether a device could yet end a HALT. */
bool machine_may_interrupt(const struct machine *machine);
/* The text on the screen, or what a CP/M program has printed. The caller frees it. */
char *machine_screen_text(const struct machine *machine);
/* What its printer has printed. The caller frees it. */
char *machine_printer_text(const struct machine *machine);
/* Gives it a script, or says that its own has grown. False if it lacks what a step needs. */
bool machine_type(struct machine *machine, const struct script *script, struct diag *diag);
/* The card takes the place of the memory that holds the program, at `address`. */
void machine_note_shadowed(struct machine *machine, uint16_t address);
/*
 * Sentences that the user should see after a run, such as a call to a ROM that is not there: each
 * in turn, then NULL.
 */
const char *machine_note(const struct machine *machine, size_t index);

#endif
