/* Cycles that another emulator's processor hands in. */
#include "host/bus/computer_state.h"

static void play(struct computer *computer, struct guest_cycle *guest)
{
    struct bus *bus = &computer->bus;
    enum cycle_kind kind = guest->request.kind;
    uint64_t start = computer->cpu.bus.clock;
    uint64_t played = computer->simulated_cycles;
    if (kind == CYCLE_FETCH)
        computer->cpu.instruction_pc = guest->request.address;
    bus->guest_answers = guest->answered && !cycle_writes(kind);
    guest->data = dispatch_cycle(computer, guest->request);
    if (bus->stalled)
        return;
    guest->waits += computer->cpu.bus.clock - start - cycle_timing(kind)->clocks;
    if (computer->simulated_cycles > played) {
        bus_come_to_rest(bus, computer_time(computer));
        guest->card_drove = bus->cycle.card_drove;
    }
}

void computer_guest_cycle(struct computer *computer, struct guest_cycle *guest)
{
    struct bus *bus = &computer->bus;
    struct z80 *cpu = &computer->cpu;
    bus->has_guest = true;
    cpu->activity = Z80_EXECUTING;
    if (guest->clock > cpu->bus.clock) {
        computer_idle(computer, guest->clock - cpu->bus.clock);
        /* The card may have taken the bus meanwhile. */
        guest->waits = bus->stalled ? 0 : cpu->bus.clock - guest->clock;
    }
    if (guest->request.kind < CYCLE_KINDS_ON_BUS)
        play(computer, guest);
    dispatch_update_cpu(computer);
    guest->interrupt = cpu->int_requested;
    guest->nmi = cpu->nmi_pending;
    guest->reset = bus->card_reset;
    if (bus->card_reset)
        machine_reset(bus->machine);
    cpu->nmi_pending = bus->card_reset = false;
}
