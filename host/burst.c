#include "host/burst.h"

#include "host/computer_state.h"

struct bus_cycle computer_burst_cycle(struct computer *computer, struct z80_cycle request)
{
    struct bus *bus = &computer->bus;
    if (bus->stalled)
        return computer_cycle(computer, request.kind, request.address, request.data);
    computer->cpu.activity = Z80_EXECUTING;
    bus->code_on_card = true; /* so that findings name no instruction */
    dispatch_played_cycle(computer, request);
    bus->code_on_card = false;
    return bus->cycle;
}
