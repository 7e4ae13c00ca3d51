/*
 * Bare libz80ex with a wait in every M1 and no pins, running a binary from 8000.
 *
 *     z80_peer PROGRAM CLOCKS    prints how often bit 7 of the bytes sent to ports changed
 *     z80_peer PROGRAM cycles    lists the bus cycles from its first OUT to its third, for bus.v
 */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <z80ex/z80ex.h>

#define ORIGIN 0x8000

/* As bus.v numbers them. */
enum kind {
    FETCH,
    READ,
    IN,
    OUT,
    IDLE,
};

struct peer {
    uint8_t memory[0x10000];
    uint8_t latch;
    uint64_t waits, toggles, outs;
    int bus_clocks; /* of the instruction so far, while listing */
};

static Z80EX_BYTE read_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int is_m1, void *context)
{
    (void)cpu;
    struct peer *peer = context;
    peer->waits += (unsigned)is_m1;
    return peer->memory[address];
}

static void write_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, Z80EX_BYTE data, void *context)
{
    (void)cpu;
    ((struct peer *)context)->memory[address] = data;
}

static Z80EX_BYTE read_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, void *context)
{
    (void)cpu, (void)port;
    return ((struct peer *)context)->latch | 0x7F;
}

static void write_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, Z80EX_BYTE data, void *context)
{
    (void)cpu, (void)port;
    struct peer *peer = context;
    peer->toggles += (unsigned)(peer->latch ^ data) >> 7;
    peer->latch = data;
    peer->outs++;
}

static void list(struct peer *peer, enum kind kind, unsigned address, unsigned data, int clocks)
{
    peer->bus_clocks += clocks;
    if (peer->outs == 1 || peer->outs == 2)
        printf("%x%04x%02x\n", kind, address, data);
}

static Z80EX_BYTE list_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int is_m1, void *context)
{
    Z80EX_BYTE data = read_memory(cpu, address, is_m1, context);
    list(context, is_m1 ? FETCH : READ, address, data, is_m1 ? 4 : 3);
    return data;
}

static Z80EX_BYTE list_in(Z80EX_CONTEXT *cpu, Z80EX_WORD port, void *context)
{
    list(context, IN, port, 0, 4);
    return read_port(cpu, port, context);
}

static void list_out(Z80EX_CONTEXT *cpu, Z80EX_WORD port, Z80EX_BYTE data, void *context)
{
    write_port(cpu, port, data, context);
    list(context, OUT, port, data, 4);
}

static void list_cycles(Z80EX_CONTEXT *cpu, struct peer *peer)
{
    z80ex_set_memread_callback(cpu, list_memory, peer);
    z80ex_set_portread_callback(cpu, list_in, peer);
    z80ex_set_portwrite_callback(cpu, list_out, peer);
    while (peer->outs < 3) {
        peer->bus_clocks = 0;
        int idle = z80ex_step(cpu);
        idle -= peer->bus_clocks;
        if (idle)
            list(peer, IDLE, 0, (unsigned)idle, 0);
    }
}

int main(int argc, char **argv)
{
    FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
    struct peer *peer = calloc(1, sizeof *peer);
    if (!file || !peer || !fread(peer->memory + ORIGIN, 1, ORIGIN, file)) {
        fputs("usage: z80_peer PROGRAM CLOCKS|cycles\n", stderr);
        exit(2);
    }
    fclose(file);
    Z80EX_CONTEXT *cpu = z80ex_create(read_memory, peer, write_memory, peer, read_port, peer,
                                      write_port, peer, NULL, NULL);
    z80ex_set_reg(cpu, regPC, ORIGIN);
    if (strcmp(argv[2], "cycles") == 0) {
        list_cycles(cpu, peer);
    } else {
        uint64_t end = strtoull(argv[2], NULL, 10);
        for (uint64_t clocks = 0; clocks + peer->waits < end;)
            clocks += (uint64_t)z80ex_step(cpu);
        printf("toggles %llu\n", (unsigned long long)peer->toggles);
    }
    z80ex_destroy(cpu);
    free(peer);
    return 0;
}
