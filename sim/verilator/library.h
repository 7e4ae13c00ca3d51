/* Verilog, compiled by Verilator with shim.cpp into a shared library, cached and loaded. */
#ifndef SIDEPORT_SIM_VERILATOR_LIBRARY_H
#define SIDEPORT_SIM_VERILATOR_LIBRARY_H

#include "base/core/diag.h"

#include "os/surroundings.h"

#include <stdint.h>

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

#endif
