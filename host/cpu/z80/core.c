#include "host/cpu/z80/core.h"

uint8_t z80_slow_cycle(struct z80_bus *bus, enum cycle_kind kind, uint16_t address, uint16_t detail)
{
    bool refreshes = kind == CYCLE_FETCH || kind == CYCLE_ACKNOWLEDGE;
    bool is_on_bus = kind < CYCLE_KINDS_ON_BUS;
    struct z80_cycle cycle = {
        .address = address,
        .refresh = refreshes ? detail : 0,
        .kind = (uint8_t)kind,
        .data = is_on_bus && !refreshes ? (uint8_t)detail : 0,
        .clocks = is_on_bus ? 0 : detail,
    };
    return bus->cycle(bus->context, cycle);
}
