#include "host/z80/core.h"

uint8_t z80_slow_cycle(struct z80_bus *bus, enum cycle_kind kind, uint16_t address, uint16_t detail)
{
    struct z80_cycle cycle = {.kind = (uint8_t)kind, .address = address};
    if (kind == CYCLE_FETCH || kind == CYCLE_ACKNOWLEDGE) {
        cycle.refresh = detail;
    } else if (kind == CYCLE_STRETCH || kind == CYCLE_IDLE) {
        cycle.clocks = detail;
    } else {
        cycle.data = (uint8_t)detail;
    }
    return bus->cycle(bus->context, cycle);
}
