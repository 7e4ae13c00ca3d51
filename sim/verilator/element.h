/* A compiled card as one element of the kernel. */
#ifndef SIDEPORT_SIM_VERILATOR_ELEMENT_H
#define SIDEPORT_SIM_VERILATOR_ELEMENT_H

#include "netlist/export/verilog.h"
#include "sim/kernel/builder.h"
#include "sim/verilator/library.h"

/* The model's `outputs` hold a pair of bits for each tap: first the outputs, then the storage. */
enum {
    TAP_LEVEL = 1,
    TAP_FLOATS = 2,  /* an output */
    TAP_TOGGLES = 2, /* storage: this flips whenever it is clocked or opened */
    TAP_MASK = 3,
    TAP_BITS = 2,
};

struct output_tap {
    struct pin_ref pin;
    bool closes_loop; /* of gates, which makes it storage */
};

struct engine {
    struct verilog *verilog;
    const struct model_calls *calls;
    struct output_tap *outputs;
    struct sim_storage *storage;
    size_t output_count, storage_count;
};

/* In place of the chips' gates and blocks. */
void engine_add_element(struct builder *builder, const struct engine *engine);

#endif
