/*
 * The card's chips compiled by Verilator, as one element of the kernel. It needs other programs.
 */
#ifndef SIDEPORT_SIM_VERILATOR_VERILATOR_H
#define SIDEPORT_SIM_VERILATOR_VERILATOR_H

#include "sim/kernel/kernel.h"

#include <stdint.h>

/* ---- library.c
 * Verilog, compiled by Verilator with shim.cpp into a shared library, cached and loaded. */

/* Verilator keeps a port as an array of words only if it is wider than 64 bits. */
#define MODEL_LEAST_PORT_BITS 65
#define MODEL_WORD_BITS 32

/* As shim.cpp defines it. */
struct model_calls {
    /* Gives the ports `inputs` and `outputs`, least significant word first. */
    void *(*create)(uint32_t **inputs, const uint32_t **outputs);
    /* False if the logic never settles; the model is then good only for `destroy`. */
    bool (*evaluate)(void *model, uint64_t now);
    void (*destroy)(void *model);
};

/* The top module is `sideport_engine`, with the ports `inputs`, `now` and `outputs`. NULL on
 * failure; else it lasts for good. */
const struct model_calls *
model_library_load(const char *verilog, const struct surroundings *surroundings, struct diag *diag);

/* ---- element.c: A compiled card as one element of the kernel. */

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

/* ---- engine.c
 * A card's chips as Verilator compiles them from our Verilog, to stand in for the kernel's own.
 *
 *     config.options.engine = engine_create(&config, NULL, surroundings, diag);    slow at first
 *     sim = sim_create(&config);                                   any number, on any threads
 *
 * The host, islands, probes and waveforms stay as they are. The chips have two states and no
 * delays, so they report no timing findings and no unknown levels, and no cycle is skipped.
 */

/*
 * It serves simulations of this netlist, host and forced nets, which must outlive it. `verilog`
 * is text to compile in place of the export, or NULL. Returns NULL on failure.
 */
struct engine *engine_create(const struct sim_config *config, const char *verilog,
                             const struct surroundings *surroundings, struct diag *diag);
void engine_destroy(struct engine *engine); /* accepts NULL */

#endif
