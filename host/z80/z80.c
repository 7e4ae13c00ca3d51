/* What the Z80 does at each boundary, and the loop in which it spends nearly all its time. */
#include "host/z80/z80.h"

#include "host/z80/main_opcodes.h"

/* GCC folds each copy as it makes it. Clang, sanitizers and -O0 would take minutes over them. */
#if defined(__OPTIMIZE__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__) &&              \
    !defined(__SANITIZE_THREAD__)
#define OPCODE(code)                                                                               \
    case code:                                                                                     \
        return execute_main(core, code);
#define OPCODES_4(code)                                                                            \
    OPCODE(code)                                                                                   \
    OPCODE((code) + 1)                                                                             \
    OPCODE((code) + 2)                                                                             \
    OPCODE((code) + 3)
#define OPCODES_16(code)                                                                           \
    OPCODES_4(code)                                                                                \
    OPCODES_4((code) + 4)                                                                          \
    OPCODES_4((code) + 8)                                                                          \
    OPCODES_4((code) + 12)
#define OPCODES_64(code)                                                                           \
    OPCODES_16(code)                                                                               \
    OPCODES_16((code) + 16)                                                                        \
    OPCODES_16((code) + 32)                                                                        \
    OPCODES_16((code) + 48)

/* A copy for each opcode, in which the compiler knows the registers and the condition. */
CORE_INLINE bool execute_specialised(struct core *core, uint8_t opcode)
{
    switch (opcode) {
        OPCODES_64(0x00)
        OPCODES_64(0x40)
        OPCODES_64(0x80)
        OPCODES_64(0xC0)
    }
    return false;
}
#else
#define execute_specialised execute_main
#endif

/*
 * Runs instructions up to the deadline, or through the first that is not a plain one. No plain
 * instruction makes an interrupt acceptable, and a new request zeroes the deadline.
 */
static void run_instructions(struct z80 *cpu)
{
    struct core core = core_load(cpu, false);
    cpu->activity = Z80_EXECUTING;
    cpu->aftermath = Z80_AFTER_OTHER;
    do {
        cpu->instruction_pc = core.pc;
        uint8_t opcode = next_opcode(&core);
        if (!execute_specialised(&core, opcode)) {
            core_save(&core);
            z80_execute(cpu, opcode);
            return;
        }
    } while (USUALLY(core.clock < cpu->bus.deadline));
    core_save(&core);
}

/* The one instruction that an interrupt must wait for. */
static void run_one_instruction(struct z80 *cpu)
{
    struct core core = core_load(cpu, false);
    cpu->activity = Z80_EXECUTING;
    cpu->aftermath = Z80_AFTER_OTHER;
    cpu->instruction_pc = core.pc;
    uint8_t opcode = next_opcode(&core);
    core_save(&core);
    z80_execute(cpu, opcode);
}

static void run_halted(struct z80 *cpu)
{
    struct core core = core_load(cpu, false);
    cpu->activity = Z80_HALTED;
    do {
        fetch_at(&core, core.pc);
    } while (core.clock < cpu->bus.deadline);
    core_save(&core);
}

static void obey_pending_prefix(struct z80 *cpu)
{
    uint8_t prefix = cpu->prefix;
    cpu->prefix = 0;
    if (cpu->activity == Z80_EXECUTING)
        cpu->instruction_pc = (uint16_t)(cpu->reg.pc - 1);
    z80_execute(cpu, prefix);
}

void z80_run(struct z80 *cpu)
{
    do {
        bool int_due = cpu->int_requested && cpu->reg.iff1;
        if (cpu->prefix)
            obey_pending_prefix(cpu);
        else if (cpu->nmi_pending)
            z80_take_nmi(cpu);
        else if (int_due && cpu->aftermath != Z80_AFTER_EI && cpu->aftermath != Z80_AFTER_RETN)
            z80_take_int(cpu);
        else if (cpu->halted)
            run_halted(cpu);
        else if (int_due)
            run_one_instruction(cpu);
        else
            run_instructions(cpu);
    } while (cpu->bus.clock < cpu->bus.deadline && !cpu->halted);
}
