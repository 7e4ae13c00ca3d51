/*
 * An NMOS Z80, stepped by machine cycle. The caller owns the struct and sets up `bus`.
 *
 *     z80_reset(&cpu);
 *     cpu.bus.deadline = 1000;
 *     z80_run(&cpu);
 *
 * No instruction takes more than Z80_LONGEST_STEP clocks plus its waits between two boundaries: a
 * redundant DD or FD prefix is a boundary too, though not one that accepts an interrupt.
 *
 * In mode 0 the whole instruction comes from the bus while PC stands still: each opcode byte by an
 * acknowledge cycle, each operand by a memory read.
 */
#ifndef SIDEPORT_HOST_CPU_Z80_Z80_H
#define SIDEPORT_HOST_CPU_Z80_Z80_H

#include "base/core/diag.h"
#include "host/cpu/z80/cycle.h"

#define Z80_LONGEST_STEP 32

/* What the cycles since the last boundary belong to. */
enum z80_activity {
    Z80_EXECUTING,
    Z80_HALTED,
    Z80_TAKING_INT,
    Z80_TAKING_NMI,
};

/* Instructions that change how an interrupt is taken at the boundary just after them. */
enum z80_aftermath {
    Z80_AFTER_OTHER,
    Z80_AFTER_EI,      /* /INT is not accepted */
    Z80_AFTER_RETN,    /* nor here, if the RETN or RETI is what set IFF1 */
    Z80_AFTER_LD_A_IR, /* accepting /INT clears the P/V flag that LD A,I or LD A,R gave */
};

struct z80_registers {
    union {
        struct {
            uint8_t b, c, d, e, h, l, f, a;
        };
        uint8_t by_code[8]; /* as opcodes number them, but for 6, which there means (HL) */
    };
    uint16_t ix, iy, sp, pc;
    uint16_t af_alt, bc_alt, de_alt, hl_alt;
    uint16_t wz;
    uint8_t i, r, im;
    bool iff1, iff2;
};

struct z80 {
    struct z80_registers reg; /* exact between runs; `bus.cycle` may not rely on them */
    /* These three, `bus.clock` and the trail are exact inside `bus.cycle` as well. */
    uint16_t instruction_pc;
    enum z80_activity activity;
    bool halted;
    /* Whoever sets one of these two inside `bus.cycle` also zeroes `bus.deadline`. */
    bool int_requested; /* /INT was low when last sampled */
    bool nmi_pending;   /* /NMI has fallen; the core clears this as it responds */
    /* The core's own, between steps. */
    enum z80_aftermath aftermath;
    uint8_t q;      /* F if the last instruction computed flags, else 0: SCF and CCF show it */
    uint8_t prefix; /* fetched after a redundant prefix and still to be obeyed, or 0 */
    struct z80_bus bus;
};

/* What /RESET does: PC, I and R to 0, interrupts off, mode 0, AF and SP to FFFF. */
void z80_reset(struct z80 *cpu);

/*
 * Runs at least one step (an instruction, an interrupt response or a halted fetch), then on to
 * `bus.deadline`. It also returns just after executing a HALT.
 */
void z80_run(struct z80 *cpu);

/* Applies "A=01" or "A=01,BC=021E" to `reg`. The message quotes `text`. */
bool z80_set_registers(const char *text, struct z80_registers *reg, struct diag *diag);
bool z80_get_register(const char *name, struct z80_registers *reg, uint32_t *value,
                      struct diag *diag);

#endif
