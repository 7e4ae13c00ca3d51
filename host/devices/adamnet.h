/*
 * AdamNet as the Z80 sees it: a master that polls control blocks in the built-in RAM by DMA, and
 * the keyboard, printer and drives behind it. The wire and the nodes' own processors are left out.
 *
 * The processor control block (PCB) starts at FEC0, and up to 15 device control blocks (DCBs)
 * follow it. The Z80 writes a command into a block's first byte, and the master its reply.
 */
#ifndef SIDEPORT_HOST_DEVICES_ADAMNET_H
#define SIDEPORT_HOST_DEVICES_ADAMNET_H

#include "host/devices/devices.h"
#include "host/devices/printer.h"

#define BLOCK_BYTES 1024U

enum {
    ADAMNET_PCB = 0xFEC0,
    ADAMNET_SCAN_CLOCKS = 3580, /* 1 ms; assumed */
    ADAMNET_DISKS = 4,
    ADAMNET_DRIVES = MOST_MEDIA, /* the disks, then two data packs */
    ADAMNET_DMA_ROOM = 1024,     /* more than any one scan needs */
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

/* The state of an `adamnet_kind`. */
struct adamnet {
    struct device device;
    struct notes *notes;
    struct machine_outputs *outputs; /* NULL unless its DMA is to be shown on the pins */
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

/* Whether the first two drives of that kind hold media, and exchanging those. */
bool adamnet_can_swap(const struct adamnet *net, enum program_kind kind);
void adamnet_swap(struct adamnet *net, enum program_kind kind);

uint32_t medium_blocks(const struct medium *medium);
/* `block` must be on the medium. */
void medium_read(struct medium *medium, uint32_t block, uint8_t data[BLOCK_BYTES]);
void medium_write(struct medium *medium, uint32_t block, const uint8_t *data, size_t length);
void medium_format(struct medium *medium);

/* The time of the first scan after `now`. */
static inline ps_t adamnet_next_scan(ps_t now)
{
    const ps_t period = ADAMNET_SCAN_CLOCKS * DEVICE_TICK;
    return (now / period + 1) * period;
}

#endif
