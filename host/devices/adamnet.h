/*
 * AdamNet as the Z80 sees it: a master that polls control blocks in the built-in RAM by DMA, and
 * the keyboard, printer and drives behind it. The wire and the nodes' own processors are left out.
 *
 * The processor control block (PCB) starts at FEC0, and up to 15 device control blocks (DCBs)
 * follow it. The Z80 writes a command into a block's first byte, and the master its reply.
 */
#ifndef SIDEPORT_HOST_DEVICES_ADAMNET_H
#define SIDEPORT_HOST_DEVICES_ADAMNET_H

#include "host/devices/medium.h"
#include "host/devices/printer.h"
#include "host/machine/machine.h"

enum {
    ADAMNET_PCB = 0xFEC0,
    ADAMNET_SCAN_CLOCKS = 3580, /* 1 ms; assumed */
    ADAMNET_DISKS = 4,
    ADAMNET_DRIVES = ADAMNET_DISKS + 2, /* then the two data packs */
    ADAMNET_DMA_ROOM = 1024,            /* more than any one scan needs */
};

struct drive {
    struct medium medium;
    uint8_t fault;   /* of the last transfer, for the next status */
    bool has_sought; /* it has `sought_block` in its buffer, from `ready_at` on */
    uint32_t sought_block;
    uint64_t ready_at;
};

/* The one block that is on the wire. */
struct block_transfer {
    struct drive *drive; /* NULL while there is none */
    uint16_t dcb, buffer, length, done;
    uint8_t command;
    uint32_t block;
    uint8_t data[BLOCK_BYTES];
};

struct adamnet {
    uint8_t *ram;
    enum drive_pace pace;
    uint16_t pcb;
    bool synchronised;
    uint64_t clock; /* of the present scan */

    bool has_key; /* waiting in the keyboard */
    uint8_t key;
    uint64_t asked_at; /* when the software last asked for a key and got none; 0 for never */
    struct printer printer;
    struct drive drives[ADAMNET_DRIVES];
    struct block_transfer transfer;

    struct dma_transfer dma[ADAMNET_DMA_ROOM]; /* of the last scan */
    size_t dma_count;
};

/* Puts a disk or a data pack into the first free drive of its kind. NULL if there is none. */
const struct medium *adamnet_insert(struct adamnet *net, const struct program *image);
/* Whether the first two drives of that kind hold media, and exchanging those. */
bool adamnet_can_swap(const struct adamnet *net, enum program_kind kind);
void adamnet_swap(struct adamnet *net, enum program_kind kind);
/* "disk 1" to "disk 4", "data pack 1" and "data pack 2". */
const char *adamnet_drive_name(size_t drive);
void adamnet_finish(struct adamnet *net);

/* The machine's reset. Set `ram` first. */
void adamnet_reset(struct adamnet *net);
/* The Z80's net reset, which reaches the nodes and not the master. */
void adamnet_reset_nodes(struct adamnet *net);
/* Call it every ADAMNET_SCAN_CLOCKS. */
void adamnet_scan(struct adamnet *net, uint64_t clock);

#endif
