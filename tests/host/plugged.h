/* A card plugged into a host that runs a few typed instructions from 8000. */
#ifndef TESTS_HOST_PLUGGED_H
#define TESTS_HOST_PLUGGED_H

#include "host/assembler/assembler.h"
#include "host/bus/bus.h"
#include "host/program/program.h"
#include "tests/sim/rig.h"

#define PLUGGED_MAX_CYCLES 256

struct plugged {
    struct computer *computer;
    struct sim *sim;
    struct z80_registers *reg;
    struct bus_cycle cycles[PLUGGED_MAX_CYCLES];
    size_t cycle_count;
};

static inline const struct program *typed_program(const char *const *instructions)
{
    uint8_t bytes[4096];
    size_t size = 0;
    struct diag diag = {0};
    for (; *instructions; instructions++) {
        struct z80_code code;
        ck_assert_msg(z80_assemble(*instructions, (uint16_t)(0x8000 + size), &code, &diag), "%s",
                      diag.message);
        memcpy(bytes + size, code.bytes, code.length);
        size += code.length;
    }
    return test_keep(program_from_bytes("typed", bytes, size, 0x8000, &diag));
}

static inline void plugged_note_cycle(void *context, const struct bus_cycle *cycle)
{
    struct plugged *plugged = context;
    if (plugged->cycle_count < PLUGGED_MAX_CYCLES)
        plugged->cycles[plugged->cycle_count++] = *cycle;
}

/* Not yet powered on. */
static inline struct plugged *plug_in(const struct netlist *netlist, const char *host,
                                      const char *const *instructions)
{
    struct diag diag = {0};
    struct plugged *plugged = test_keep(must_alloc(1, sizeof *plugged));
    plugged->computer = computer_create(
        &(struct computer_config){
            .netlist = netlist,
            .machine = {.host = host_find(host, &diag), .program = typed_program(instructions)},
            .sim = SIM_OPTIONS_DEFAULT},
        &diag);
    ck_assert_msg(plugged->computer != NULL, "%s", diag.message);
    plugged->sim = computer_sim(plugged->computer);
    plugged->reg = computer_registers(plugged->computer);
    computer_observe(plugged->computer,
                     &(struct cycle_observer){plugged_note_cycle, plugged, true});
    return plugged;
}

/* Collects the edges of a pin or net. Call it before power-on. */
static inline const struct breadboard *plugged_watch(const struct plugged *plugged,
                                                     const char *name)
{
    struct breadboard *edges = test_keep(must_alloc(1, sizeof *edges));
    sim_watch(plugged->sim, &(struct sim_watch){.point = point_at(sim_netlist(plugged->sim), name),
                                                .changed = rig_note_edge,
                                                .context = edges});
    return edges;
}

static inline enum stop plugged_run(struct plugged *plugged)
{
    computer_power_on(plugged->computer);
    enum stop stop = computer_run(plugged->computer, 100 * PS_PER_MS);
    computer_finish(plugged->computer);
    return stop;
}

static inline const struct bus_cycle *first_cycle(const struct plugged *plugged,
                                                  enum cycle_kind kind)
{
    for (size_t i = 0; i < plugged->cycle_count; i++) {
        if (plugged->cycles[i].kind == kind)
            return &plugged->cycles[i];
    }
    ck_abort_msg("there was no %s cycle", cycle_kind_name(kind));
    return NULL;
}

#endif
