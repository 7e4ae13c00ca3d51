/*
 * A machine's memory: the chips that are fitted, and what the present map puts in each page.
 * Private to the machine. host/machine/setup.c fits the chips and loads the program.
 */
#ifndef SIDEPORT_HOST_MACHINE_MEMORY_H
#define SIDEPORT_HOST_MACHINE_MEMORY_H

#include "host/machine/machine.h"
#include "host/machine/notes.h"
#include "host/machine/roms.h"
#include "host/program/program.h"

#define ADDRESS_SPACE 0x10000U
#define CARTRIDGE_SPACE 0x8000U
#define SGM_RAM_BYTES 0x8000U

/* What fills a store. Each mask has a bit for every 1K of the store. */
struct chip {
    const uint8_t *bytes;
    uint8_t *ram;     /* the same bytes, if they can be written */
    uint64_t fitted;  /* nothing answers elsewhere */
    uint64_t program; /* holds part of a raw or CP/M program */
};

struct page {
    const struct memory_desc *region;
    const uint8_t *bytes; /* NULL where nothing answers */
    uint8_t *ram;
};

struct machine_memory {
    const struct host_desc *host;
    const struct program *program; /* may be NULL */
    struct notes *notes;
    struct chip chips[STORE_COUNT];
    uint8_t start_map;
    uint8_t map;
    uint64_t watched_writes; /* pages whose writes a device wants to see */
    uint64_t unvisited;      /* pages outside the program, until their first read */
    size_t stub_size;        /* not 0 when our start-up code stands in for OS-7 */
    bool stranded;           /* the program has called an OS-7 that is not there */
    unsigned bank_count;     /* not 0 for a MegaCart */
    unsigned bank;

    struct page layout[PAGE_COUNT];
    struct route routes[2][PAGE_COUNT]; /* for reads, and for writes */
    struct z80_pages pages;

    struct roms roms;
    uint8_t ram[ADDRESS_SPACE];
    uint8_t expansion_ram[ADDRESS_SPACE];
    uint8_t sgm_ram[SGM_RAM_BYTES];
    uint8_t cartridge[CARTRIDGE_SPACE]; /* or the expansion ROM: a run has one program */
    uint8_t scratch[PAGE_BYTES];        /* takes the writes to ROM */
};

/* Fits the chips and loads the program into zeroed `memory`. Set a map next. */
bool memory_setup(struct machine_memory *memory, const struct machine_config *config,
                  struct notes *notes, struct diag *diag);
/* A stack that keeps clear of a raw program. */
uint16_t memory_stack_for(const struct machine_memory *memory, const struct program *program);

void memory_set_map(struct machine_memory *memory, uint8_t map);
uint8_t memory_read(struct machine_memory *memory, enum cycle_kind kind, uint16_t address);
void memory_write(struct machine_memory *memory, uint16_t address, uint8_t data);
int memory_peek(const struct machine_memory *memory, uint16_t address);

#endif
