/*
 * Plugs the AutoDialer into an emulator that has a Z80 of its own, libz80ex.
 *
 *     cc emulator.c -o emulator $(pkg-config --cflags --libs sideport) -lz80ex
 */
#include <sideport.h>
#include <stdio.h>
#include <z80ex/z80ex.h>

struct emulator {
    sideport_socket *socket;
    uint64_t clock; /* at the start of the present instruction */
    bool stalled;
    uint8_t memory[0x10000];
};

/* Shows one cycle to the card, and takes back the byte and the waits. */
static uint8_t show(Z80EX_CONTEXT *cpu, struct emulator *emulator, struct sideport_cycle cycle)
{
    /* libz80ex calls us one clock into an I/O cycle, and at the start of any other. */
    bool is_io = cycle.kind == SIDEPORT_IN || cycle.kind == SIDEPORT_OUT;
    cycle.clock = emulator->clock + (uint64_t)z80ex_op_tstate(cpu) - is_io;
    cycle.refresh = (uint16_t)(z80ex_get_reg(cpu, regI) << 8 | (z80ex_get_reg(cpu, regR) & 0x7F));
    struct sideport_reply reply;
    emulator->stalled |= !sideport_socket_cycle(emulator->socket, &cycle, &reply);
    z80ex_w_states(cpu, reply.waits);
    return reply.data;
}

static Z80EX_BYTE read_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int m1, void *user)
{
    struct emulator *emulator = user;
    return show(cpu, emulator,
                (struct sideport_cycle){.kind = m1 ? SIDEPORT_FETCH : SIDEPORT_READ,
                                        .address = address,
                                        .data = emulator->memory[address],
                                        .answered = true});
}

static void write_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, Z80EX_BYTE data, void *user)
{
    ((struct emulator *)user)->memory[address] = data;
    show(cpu, user,
         (struct sideport_cycle){.kind = SIDEPORT_WRITE, .address = address, .data = data});
}

static Z80EX_BYTE read_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, void *user)
{
    return show(cpu, user, (struct sideport_cycle){.kind = SIDEPORT_IN, .address = port});
}

static void write_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, Z80EX_BYTE data, void *user)
{
    show(cpu, user, (struct sideport_cycle){.kind = SIDEPORT_OUT, .address = port, .data = data});
}

static Z80EX_BYTE acknowledge(Z80EX_CONTEXT *cpu, void *user)
{
    return show(cpu, user, (struct sideport_cycle){.kind = SIDEPORT_ACKNOWLEDGE});
}

int main(void)
{
    /* LD A,01; OUT (1E),A; IN A,(1E); HALT */
    static struct emulator emulator = {.memory = {0x3E, 0x01, 0xD3, 0x1E, 0xDB, 0x1E, 0x76}};
    sideport_context *context = sideport_context_create();
    if (!context)
        return 2;
    sideport_card *card =
        sideport_card_open(context, "pcb42730", SIDEPORT_LIST("rev=uncut", "host=z80"));
    emulator.socket = card ? sideport_socket_open(card, NULL) : NULL;
    sideport_card_close(card);
    if (!emulator.socket) {
        fprintf(stderr, "%s\n", sideport_error(context));
        sideport_context_destroy(context);
        return 2;
    }

    Z80EX_CONTEXT *cpu = z80ex_create(read_memory, &emulator, write_memory, &emulator, read_port,
                                      &emulator, write_port, &emulator, acknowledge, &emulator);
    while (!z80ex_doing_halt(cpu) && !emulator.stalled)
        emulator.clock += (uint64_t)z80ex_step(cpu);
    printf("The Z80 read %02X, and U4.9 is at %c.\n\n", z80ex_get_reg(cpu, regAF) >> 8,
           sideport_socket_level(emulator.socket, "U4.9"));
    z80ex_destroy(cpu);

    sideport_result *result = sideport_socket_finish(emulator.socket);
    enum sideport_status status = sideport_result_status(result);
    fputs(status == SIDEPORT_BAD_INPUT ? sideport_error(context)
                                       : sideport_result_report(result, "text"),
          stdout);
    sideport_result_destroy(result);
    sideport_context_destroy(context);
    return (int)status;
}
