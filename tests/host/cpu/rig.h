/* A Z80 with 64K of memory, and a log of its machine cycles. */
#ifndef TESTS_Z80_RIG_H
#define TESTS_Z80_RIG_H

#include "base/core/core.h"
#include "host/cpu/z80/z80.h"
#include "tests/support/support.h"

#define RIG_LOG_LENGTH 64

struct logged_cycle {
    struct z80_cycle cycle; /* `data` is also what was read */
    uint64_t start;
};

struct rig {
    struct z80 cpu;
    struct z80_pages pages;
    uint8_t memory[0x10000];
    const uint8_t *vectors; /* what the acknowledge cycles to come will read */
    struct logged_cycle log[RIG_LOG_LENGTH];
    unsigned logged;
    void (*after_cycle)(struct rig *rig);
};

static inline uint8_t rig_port_value(uint16_t port)
{
    return (uint8_t)(port * 29 + (port >> 8) * 7);
}

static inline uint8_t rig_cycle(void *context, struct z80_cycle cycle)
{
    static const uint8_t clocks[CYCLE_IDLE + 1] = {4, 3, 3, 4, 4, 6};
    struct rig *rig = context;
    if (cycle.kind == CYCLE_FETCH || cycle.kind == CYCLE_READ)
        cycle.data = rig->memory[cycle.address];
    else if (cycle.kind == CYCLE_WRITE)
        rig->memory[cycle.address] = cycle.data;
    else if (cycle.kind == CYCLE_IN)
        cycle.data = rig_port_value(cycle.address);
    else if (cycle.kind == CYCLE_ACKNOWLEDGE)
        cycle.data = *rig->vectors++;
    rig->log[rig->logged++ % RIG_LOG_LENGTH] = (struct logged_cycle){cycle, rig->cpu.bus.clock};
    rig->cpu.bus.clock += clocks[cycle.kind] + cycle.clocks;
    rig->cpu.bus.clock += cycle.kind == CYCLE_FETCH ? rig->cpu.bus.m1_waits : 0;
    if (rig->after_cycle)
        rig->after_cycle(rig);
    return cycle.data;
}

static inline struct rig *rig_create(void)
{
    struct rig *rig = test_keep(must_alloc(1, sizeof *rig));
    rig->cpu.bus.pages = &rig->pages;
    rig->cpu.bus.cycle = rig_cycle;
    rig->cpu.bus.context = rig;
    z80_reset(&rig->cpu);
    return rig;
}

/* Lets the core serve the pages whose bits are set in `mask`. */
static inline void rig_set_fast(struct rig *rig, uint64_t mask)
{
    rig->cpu.bus.fast = mask != 0;
    for (size_t i = 0; i < PAGE_COUNT; i++) {
        rig->pages.write[i] = mask >> i & 1 ? rig->memory + i * PAGE_BYTES : NULL;
        rig->pages.read[i] = rig->pages.write[i];
    }
}

static inline void rig_step(struct rig *rig)
{
    rig->logged = 0;
    rig->cpu.bus.deadline = 0;
    z80_run(&rig->cpu);
}

#endif
