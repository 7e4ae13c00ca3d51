/*
 * The Z80, exact to the machine cycle. It knows no pins and no machine: it asks for one cycle at a
 * time. Its instruction forms serve the disassembler and the assembler alike.
 */
#ifndef SIDEPORT_HOST_CPU_Z80_Z80_H
#define SIDEPORT_HOST_CPU_Z80_Z80_H

#include "base/core/core.h"

#include <stdbool.h>
#include <stdint.h>

/* ---- Cycle
 * What the Z80 core asks of the world: one machine cycle at a time.
 *
 * A cycle normally goes to `cycle`, which moves the pins and advances `clock`, waits included.
 * While `fast` is set, the core instead serves memory cycles from the pages that are present,
 * advances `clock` itself and notes the cycle in `trail`, from which the host can replay it.
 * `cycle` may change any field but `m1_waits`.
 */

enum cycle_kind {
    CYCLE_FETCH,       /* 4 clocks with its refresh; also the discarded fetches of NMI and HALT */
    CYCLE_READ,        /* 3 */
    CYCLE_WRITE,       /* 3 */
    CYCLE_IN,          /* 4 */
    CYCLE_OUT,         /* 4 */
    CYCLE_ACKNOWLEDGE, /* 6 with its refresh */
    CYCLE_STRETCH,     /* more T-states of the cycle before: the bus cannot be granted between */
    CYCLE_IDLE,        /* an internal machine cycle */
};

#define CYCLE_KINDS_ON_BUS (CYCLE_ACKNOWLEDGE + 1)

struct z80_cycle {
    uint16_t address;
    uint16_t refresh; /* fetch and acknowledge: I and R, before R's increment */
    uint8_t kind;     /* enum cycle_kind */
    uint8_t data;     /* the byte written */
    uint16_t clocks;  /* stretch and idle: how many */
};

#define PAGE_BITS 10
#define PAGE_BYTES (1U << PAGE_BITS)
#define PAGE_COUNT (0x10000U >> PAGE_BITS)

/* NULL where an access has an effect or no answer, and so must go to `cycle`. */
struct z80_pages {
    const uint8_t *read[PAGE_COUNT];
    uint8_t *write[PAGE_COUNT];
};

/*
 * Only the low seven bits of R count. A refresh address is kept turned so that they come at the
 * top, where counting is one addition.
 */
#define REFRESH_STEP 0x200U

static inline uint16_t refresh_turned(uint16_t refresh)
{
    return (uint16_t)(refresh << 9 | refresh >> 7);
}

static inline uint16_t refresh_address(uint16_t turned)
{
    return (uint16_t)(turned << 7 | turned >> 9);
}

#define TRAIL_LENGTH 256

/* A bus cycle that ran without moving a pin. Stretch and idle cycles leave only a gap. */
struct z80_trail_entry {
    uint64_t start; /* the clock count at its T1 */
    uint16_t address;
    uint16_t turned_refresh; /* valid in a fetch */
    uint8_t kind;
    uint8_t data; /* read or written */
};

struct z80_bus {
    uint64_t clock;    /* clocks so far */
    uint64_t deadline; /* z80_run returns at the first instruction boundary at or past this */
    bool fast;
    uint64_t m1_waits;             /* what a fetch from a page adds to its 4 clocks */
    const struct z80_pages *pages; /* all NULL unless `fast` */
    uint8_t (*cycle)(void *context, struct z80_cycle cycle); /* returns the byte read */
    void *context;
    uint64_t trail_count; /* entries ever made; the next goes at this, modulo the length */
    struct z80_trail_entry trail[TRAIL_LENGTH];
};

/* ---- z80.c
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
/* Whether its next step is the instruction at PC. */
bool z80_will_execute(const struct z80 *cpu);

/* Applies "A=01" or "A=01,BC=021E" to `reg`. The message quotes `text`. */
bool z80_set_registers(const char *text, struct z80_registers *reg, struct diag *diag);
bool z80_get_register(const char *name, struct z80_registers *reg, uint32_t *value,
                      struct diag *diag);

/* ---- disassemble.c
 * Z80 machine code as text: `OUT (1E),A`, `LD HL,8000`, `JR NZ,8004`, `INC (IX-03)`.
 *
 * Numbers are bare hexadecimal of two or four digits, but 0AF, 0BC and 0DE are kept from reading
 * as registers. Undocumented opcodes have their usual names (SLL, IXH, `IN F,(C)`).
 * A prefix that another overrides, or an idle ED opcode, is a `DB`.
 */

#define Z80_LONGEST_INSTRUCTION 4
#define Z80_TEXT_SIZE 24

struct z80_instruction {
    char text[Z80_TEXT_SIZE];
    unsigned length; /* in bytes */
};

/* `bytes` are those from `address` on; any past the instruction's length are ignored. */
struct z80_instruction z80_disassemble(const uint8_t bytes[Z80_LONGEST_INSTRUCTION],
                                       uint16_t address);

/* ---- form.c
 * The one description of the instruction set, so that the assembler and the disassembler cannot
 * disagree.
 */

/* As opcodes number them. */
enum {
    REG_B,
    REG_C,
    REG_D,
    REG_E,
    REG_H,
    REG_L,
    REG_MEMORY,
    REG_A
};
enum {
    PREFIX_CB = 0xCB,
    PREFIX_IX = 0xDD,
    PREFIX_ED = 0xED,
    PREFIX_IY = 0xFD
};

HOT uint16_t displaced(uint16_t address, uint8_t displacement)
{
    return (uint16_t)(address + (int8_t)displacement);
}

/*
 * An instruction with a small letter for each value that it carries, in the order of their bytes:
 * n a byte, w a word, d an index displacement with its sign, e a relative jump. "LD (IXd),n".
 */
struct z80_form {
    char text[Z80_TEXT_SIZE];
    unsigned values_at; /* the offset of the first value */
    unsigned length;
};

struct z80_form z80_form_of(const uint8_t bytes[Z80_LONGEST_INSTRUCTION]);

#endif
