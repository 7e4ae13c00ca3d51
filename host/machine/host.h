/*
 * A host as data: what host/reader/ makes of a host file. docs/host-format.md gives the meanings.
 *
 * The running machine routes every cycle by these rows, and reports describe a host from the same
 * ones. In both maps the first row that matches counts. Nothing here changes once a machine has
 * it, so any number of machines and threads can share one.
 */
#ifndef SIDEPORT_HOST_MACHINE_HOST_H
#define SIDEPORT_HOST_MACHINE_HOST_H

#include "base/core/arena.h"
#include "base/core/picoseconds.h"

#define ADDRESS_SPACE 0x10000U
#define HOST_MAX_CHIPS 16
#define HOST_MAX_CHIP_BYTES (4U << 20)
#define HOST_MAX_DEVICES 16
#define HOST_MAX_ROWS 256 /* of a list in a file; each entry of "ports" may give two */

/* All of a host's bank latches lie side by side in one word, its "map". */
struct map_bits {
    uint64_t mask, value;
};

/* The bytes from `offset` to the end of a known file, or as many as the ROM has room for. */
struct rom_piece {
    uint32_t crc, file_size, offset;
};

struct rom_edition {
    const char *title;
    const struct rom_piece *pieces; /* which fill the ROM */
    size_t piece_count;
};

enum host_chip_kind {
    HOST_RAM,
    HOST_ROM,
    HOST_CARTRIDGE,     /* a slot for a PROGRAM_CARTRIDGE */
    HOST_EXPANSION_ROM, /* a socket for a PROGRAM_EXPANSION_ROM */
};

struct host_chip {
    const char *name;
    enum host_chip_kind kind;
    uint32_t size;  /* whole pages */
    bool is_mapped; /* some row of the memory map selects it */
    /* A RAM. */
    bool is_absent;   /* only room for one */
    bool is_stand_in; /* for what cards would bring, so that it is in conflict with none */
    const uint8_t *power_on;
    size_t power_on_size;
    /* A ROM has an image of its own, or is one of these editions, of which the first is best. */
    const uint8_t *image;
    const struct rom_edition *editions;
    size_t edition_count;
    const uint8_t *stub; /* host/firmware/start.asm, which takes its place when it is missing */
    size_t stub_size;    /* 0 if nothing does */
};

/* Whole pages. Every address has a row in every map. */
struct memory_desc {
    uint16_t first, last;
    struct map_bits when;
    const struct host_chip *chip;
    uint32_t offset;     /* in the chip, of `first` */
    uint64_t bank_mask;  /* the latch that moves the offset on, by the row's length a step */
    const char *meaning; /* completes "0000-1FFF is ..." */
    uint8_t waits;
    bool on_console; /* MEMORY_DECODE deselects it */
    bool isolated;   /* the data buffer stays off */
};

struct host_device {
    const char *name;
    const struct device_kind *kind;
    const struct host_chip *chips[2]; /* that it works with; NULL for none */
    bool pulls_nmi, pulls_int;
};

enum port_access {
    PORT_READ,
    PORT_WRITE,
};

/* The addresses at which `(address & mask) == match`. */
struct port_decode {
    uint16_t mask, match;
};

/* A write loads the latch that `mask` covers from the data lines, from this one up. */
struct latch_load {
    uint64_t mask;
    unsigned data_line;
};

/* A read drives all eight bits. */
struct port_desc {
    struct port_decode decode;
    enum port_access access;
    const char *device;
    const char *meaning;             /* completes "a write to BE is ..." or "a read of BF is ..." */
    const struct host_device *model; /* NULL: a read gives `value` */
    unsigned model_register;
    uint8_t value;
    const struct latch_load *loads;
    size_t load_count;
    uint8_t waits;
    bool on_console;     /* IO_DECODE deselects it */
    bool in_acknowledge; /* it takes an interrupt acknowledge for a read */
};

struct host_desc {
    const char *name; /* a shipped host's, or the last part of its file's path */
    const char *title;
    const char *const *assumptions; /* whole sentences, for reports; ends with NULL */
    const char *const *add_ons;     /* the names of those that it can take; likewise */
    /* The user's files that it was made from, and the CRC-32 of what they hold. */
    const char **inputs;
    size_t input_count;
    uint32_t digest;
    const char **warnings; /* the assembler's, about the sources of its ROMs */
    size_t warning_count;

    /* The bus; host/bus/timing.h reads these. */
    uint32_t clock_hz;
    ps_t clock_period;
    ps_t own_clock_period;        /* as built, whatever host_set_clock has made of the two above */
    const char *clock_assumption; /* whole sentences; may be NULL */
    const struct timing_table *simulated, *grade;
    ps_t scaled_period; /* the clock to which the simulated figures are scaled */
    const struct wiring *wiring;
    unsigned m1_waits, io_waits;
    bool has_ttl_highs;
    bool isolates_ports; /* the data buffer stays off at these */
    struct port_decode isolated_ports;
    const char *isolation_confidence; /* "one source"... */

    const struct host_chip *chips;
    size_t chip_count;
    const struct memory_desc *memory;
    size_t memory_count;
    bool ram_is_a_module; /* a card with memory of its own replaces it wherever that card answers */
    const char *const *rom_folders; /* in the user's folder of ROMs; ends with NULL */
    /* The map after a reset, for a program that starts directly, and for a cartridge. */
    uint64_t reset_map, program_map, cartridge_map;
    uint16_t stack_floor, stack_top; /* a program that starts directly gets its stack in here */

    const struct host_device *devices;
    size_t device_count;
    const struct port_desc *ports;
    size_t port_count;
    uint8_t high_port_lines;             /* those of A8-A15 that its decoders look at */
    const struct port_index *port_index; /* NULL if there are any such lines */

    struct arena arena;
};

void host_destroy(struct host_desc *host); /* accepts NULL */

/* Whether the data buffer stays off in an I/O cycle at this address. */
static inline bool host_isolates(const struct host_desc *host, uint16_t address)
{
    return host->isolates_ports &&
           (address & host->isolated_ports.mask) == host->isolated_ports.match;
}

/* The row that the address selects, or NULL. */
const struct port_desc *host_port_at(const struct host_desc *host, enum port_access access,
                                     uint16_t address);
/* The first row that this port selects with some value on A8-A15, or NULL. */
const struct port_desc *host_port(const struct host_desc *host, enum port_access access,
                                  uint8_t port);
const struct memory_desc *host_region(const struct host_desc *host, uint64_t map, uint16_t address);

#endif
