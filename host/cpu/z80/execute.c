/* Any instruction from its first byte on: prefixes, and what the main loop passes over. */
#include "host/cpu/z80/main_opcodes.h"

static bool is_index_prefix(uint8_t opcode)
{
    return opcode == PREFIX_IX || opcode == PREFIX_IY;
}

/* What execute_main declined. */
static void execute_special(struct z80 *cpu, uint8_t opcode, const uint16_t *index)
{
    if (is_index_prefix(opcode) || (index && opcode == PREFIX_ED)) {
        cpu->prefix = opcode; /* ending the step here keeps a run of prefixes from being endless */
        return;
    }
    cpu->q = 0;
    if (opcode == PREFIX_CB) {
        z80_execute_cb(cpu, index);
    } else if (opcode == PREFIX_ED) {
        z80_execute_ed(cpu);
    } else if (operations[opcode] == HALT) {
        cpu->halted = true;
    } else {
        enable_interrupts(&cpu->reg, true);
        cpu->aftermath = Z80_AFTER_EI;
    }
}

void z80_execute(struct z80 *cpu, uint8_t opcode)
{
    struct core core = core_resume(cpu);
    if (is_index_prefix(opcode)) {
        core.index = opcode == PREFIX_IX ? &cpu->reg.ix : &cpu->reg.iy;
        opcode = next_opcode(&core);
    }
    bool finished = execute_main(&core, opcode);
    core_save(&core);
    if (!finished)
        execute_special(cpu, opcode, core.index);
}
