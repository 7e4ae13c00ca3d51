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
#include "host/machine/maps.h"

#include <stddef.h>

/* How the Z80's pins reach the card. */
enum port_wiring {
    WIRING_DIRECT,
    WIRING_COLECOVISION,
    WIRING_ADAM,
};

/* Whose data sheet bounds the worst case. */
enum z80_grade {
    GRADE_Z80A,
    GRADE_Z84C0010,
};

struct host_desc {
    const char *name;
    const char *title;
    uint32_t clock_hz;
    ps_t clock_period;
    ps_t own_clock_period;        /* as built, whatever host_at_clock has made of the two above */
    const char *clock_assumption; /* whole sentences; may be NULL */
    enum z80_grade grade;
    unsigned m1_waits;
    enum port_wiring wiring;
    const struct port_desc *ports;
    size_t port_count;
    const struct memory_desc *memory;
    size_t memory_count;
    uint8_t isolated_ports; /* the data buffer stays off at ports that have one of these bits */
    enum confidence isolation_confidence;
    bool ram_is_a_module; /* a card with memory of its own replaces it wherever that card answers */
    uint16_t stack_floor; /* a program without system ROMs gets its stack in this RAM */
    uint16_t stack_top;
    const char *const *assumptions; /* whole sentences, for reports; ends with NULL */
};

/* NULL if there is none; the message then lists the hosts. */
const struct host_desc *host_find(const char *name, struct diag *diag);
/* Each host in turn, then NULL. */
const struct host_desc *host_at(size_t index);
/* NULL where the host decodes nothing. */
const struct port_desc *host_port(const struct host_desc *host, enum port_access access,
                                  uint8_t port);
const struct memory_desc *host_region(const struct host_desc *host, uint8_t map, uint16_t address);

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
    bool int_low;        /* only a spinner would pull it, and ours stand still */
    bool exited;         /* a CP/M program has returned to the system */
    uint64_t next_event; /* when `machine_advance` is next due; UINT64_MAX for never */
    /* With `dma_on_pins`: what the last `machine_advance` moved, for the bus to show. */
    const struct dma_transfer *dma;
    size_t dma_count;
};

struct machine;
struct medium;
struct program;
struct script;
struct script_step;
struct vdp;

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
    /* The rest are for an ADAM. */
    struct program *const *media; /* disks and data packs besides `program` */
    size_t media_count;
    enum reset_button reset; /* the one that starts it */
    enum drive_pace drives;
    bool dma_on_pins;
};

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
                                     uint8_t port);
const struct memory_desc *machine_region(const struct machine *machine, uint16_t address);

/* Memory as the Z80 would read it now, without any effect; -1 where nothing answers. */
int machine_peek(const struct machine *machine, uint16_t address);
/* Whether a device could yet end a HALT. */
bool machine_may_interrupt(const struct machine *machine);
/* The text on the screen, or what a CP/M program has printed. The caller frees it. */
char *machine_screen_text(const struct machine *machine);
/* What an ADAM's printer has printed. The caller frees it. */
char *machine_printer_text(const struct machine *machine);
/* NULL on a host without a video chip. */
const struct vdp *machine_vdp(const struct machine *machine);
/* The copy of `image` that is in a drive, and that drive's name; NULL if it is in none. */
const struct medium *machine_medium(const struct machine *machine, const struct program *image,
                                    const char **drive);
/* The step of the script that is under way; NULL once all are done. */
const struct script_step *machine_script_step(const struct machine *machine);
/* The card takes the place of the memory that holds the program, at `address`. */
void machine_note_shadowed(struct machine *machine, uint16_t address);
/*
 * Sentences that the user should see after a run, such as a call to a ROM that is not there: each
 * in turn, then NULL.
 */
const char *machine_note(const struct machine *machine, size_t index);

#endif
