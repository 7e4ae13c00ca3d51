/* What the Z80 does at each boundary, and the loop in which it spends nearly all its time. */
#include "host/z80/z80.h"

#include "host/z80/main_opcodes.h"

/*
 * Runs instructions up to the deadline, or through the first that is not a plain one. No plain
 * instruction makes an interrupt acceptable, and a new request zeroes the deadline.
 */
static void run_instructions(struct z80 *cpu, bool only_one)
{
    struct core core = core_load(cpu, false);
    cpu->activity = Z80_EXECUTING;
    cpu->aftermath = Z80_AFTER_OTHER;
    do {
        cpu->instruction_pc = core.pc;
        uint8_t opcode = next_opcode(&core);
        if (!execute_main(&core, opcode)) {
            core_save(&core);
            z80_execute(cpu, opcode);
            return;
        }
    } while (USUALLY(core.clock < cpu->bus.deadline && !only_one));
    core_save(&core);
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
    if (cpu->activity == Z80_EXECUTING) {
        cpu->instruction_pc = (uint16_t)(cpu->reg.pc - 1);
    }
    z80_execute(cpu, prefix);
}

void z80_run(struct z80 *cpu)
{
    do {
        bool int_due = cpu->int_requested && cpu->reg.iff1;
        if (cpu->prefix) {
            obey_pending_prefix(cpu);
        } else if (cpu->nmi_pending) {
            z80_take_nmi(cpu);
        } else if (int_due && cpu->aftermath != Z80_AFTER_EI && cpu->aftermath != Z80_AFTER_RETN) {
            z80_take_int(cpu);
        } else if (cpu->halted) {
            run_halted(cpu);
        } else {
            run_instructions(cpu, int_due);
        }
    } while (cpu->bus.clock < cpu->bus.deadline && !cpu->halted);
}
