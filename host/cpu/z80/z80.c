/* What the Z80 does at each boundary, and the loop in which it spends nearly all its time. */
#include "host/cpu/z80/z80.h"

#include "host/cpu/z80/main_opcodes.h"

/*
 * run_instructions goes on to the deadline, or through the first instruction that is not a plain
 * one. No plain instruction makes an interrupt acceptable, and a new request zeroes the deadline.
 */

CORE_INLINE struct core begin_executing(struct z80 *cpu)
{
    cpu->activity = Z80_EXECUTING;
    cpu->aftermath = Z80_AFTER_OTHER;
    return core_load(cpu, false);
}

CORE_INLINE uint8_t begin_instruction(struct core *core)
{
    core->cpu->instruction_pc = core->pc;
    return next_opcode(core);
}

CORE_INLINE void finish_unhurried(const struct core *core, uint8_t opcode)
{
    core_save(core);
    z80_execute(core->cpu, opcode);
}

/* GCC folds each copy as it makes it. Clang, sanitizers and -O0 would take minutes over them. */
#if defined(__OPTIMIZE__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__) &&              \
    !defined(__SANITIZE_THREAD__)

/* clang-format off */
#define SIXTEEN(DO, high)                                                                          \
    DO(high##0) DO(high##1) DO(high##2) DO(high##3) DO(high##4) DO(high##5) DO(high##6)            \
    DO(high##7) DO(high##8) DO(high##9) DO(high##A) DO(high##B) DO(high##C) DO(high##D)            \
    DO(high##E) DO(high##F)
#define EACH_OPCODE(DO)                                                                            \
    SIXTEEN(DO, 0x0) SIXTEEN(DO, 0x1) SIXTEEN(DO, 0x2) SIXTEEN(DO, 0x3) SIXTEEN(DO, 0x4)           \
    SIXTEEN(DO, 0x5) SIXTEEN(DO, 0x6) SIXTEEN(DO, 0x7) SIXTEEN(DO, 0x8) SIXTEEN(DO, 0x9)           \
    SIXTEEN(DO, 0xA) SIXTEEN(DO, 0xB) SIXTEEN(DO, 0xC) SIXTEEN(DO, 0xD) SIXTEEN(DO, 0xE)           \
    SIXTEEN(DO, 0xF)

#define ADDRESS_OF_COPY(code) &&copy_##code,
#define COPY(code)                                                                                 \
    copy_##code:                                                                                   \
    if (!execute_main(&core, code)) {                                                              \
        finish_unhurried(&core, code);                                                             \
        return;                                                                                    \
    }                                                                                              \
    if (USUALLY(core.clock < core.deadline && page_of(core.pc) == core.code_page))                 \
        goto *copies[begin_instruction(&core)];                                                    \
    goto boundary;
/* clang-format on */

/*
 * Each opcode has a copy in which the compiler knows the registers and the condition, and which
 * jumps straight to the next.
 */
#pragma GCC diagnostic ignored "-Wpedantic"
static void run_instructions(struct z80 *cpu)
{
    static const void *const copies[] = { EACH_OPCODE(ADDRESS_OF_COPY) };
    struct core core = begin_executing(cpu);
    do {
        goto *copies[begin_instruction(&core)];
        EACH_OPCODE(COPY)
    boundary:;
    } while (core.clock < core.deadline);
    core_save(&core);
}

#else

static void run_instructions(struct z80 *cpu)
{
    struct core core = begin_executing(cpu);
    do {
        uint8_t opcode = begin_instruction(&core);
        if (!execute_main(&core, opcode)) {
            finish_unhurried(&core, opcode);
            return;
        }
    } while (core.clock < core.deadline);
    core_save(&core);
}

#endif

/* The one instruction that an interrupt must wait for. */
static void run_one_instruction(struct z80 *cpu)
{
    struct core core = begin_executing(cpu);
    finish_unhurried(&core, begin_instruction(&core));
}

static void run_halted(struct z80 *cpu)
{
    struct core core = core_load(cpu, false);
    cpu->activity = Z80_HALTED;
    do {
        fetch_at(&core, core.pc);
    } while (core.clock < core.deadline);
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

static bool takes_int(const struct z80 *cpu)
{
    return cpu->int_requested && cpu->reg.iff1 && cpu->aftermath != Z80_AFTER_EI &&
           cpu->aftermath != Z80_AFTER_RETN;
}

bool z80_will_execute(const struct z80 *cpu)
{
    return !cpu->prefix && !cpu->nmi_pending && !takes_int(cpu) && !cpu->halted;
}

void z80_run(struct z80 *cpu)
{
    do {
        if (cpu->prefix)
            obey_pending_prefix(cpu);
        else if (cpu->nmi_pending)
            z80_take_nmi(cpu);
        else if (takes_int(cpu))
            z80_take_int(cpu);
        else if (cpu->halted)
            run_halted(cpu);
        else if (cpu->int_requested && cpu->reg.iff1)
            run_one_instruction(cpu);
        else
            run_instructions(cpu);
    } while (cpu->bus.clock < cpu->bus.deadline && !cpu->halted);
}
