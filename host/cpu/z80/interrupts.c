/* The Z80's responses to /RESET, /NMI and /INT. */
#include "host/cpu/z80/alu.h"

#define MODE_1_HANDLER 0x0038
#define NMI_HANDLER 0x0066

static void begin_response(struct z80 *cpu, enum z80_activity activity)
{
    cpu->activity = activity;
    cpu->instruction_pc = cpu->reg.pc;
    cpu->halted = false;
    cpu->aftermath = Z80_AFTER_OTHER;
    cpu->q = 0;
    cpu->reg.iff1 = false;
}

void z80_reset(struct z80 *cpu)
{
    struct z80_registers *reg = &cpu->reg;
    reg->pc = reg->wz = 0;
    reg->i = reg->r = reg->im = 0;
    reg->a = reg->f = 0xFF;
    reg->sp = 0xFFFF;
    reg->iff2 = false;
    cpu->nmi_pending = false;
    cpu->prefix = 0;
    begin_response(cpu, Z80_EXECUTING);
}

void z80_take_nmi(struct z80 *cpu)
{
    begin_response(cpu, Z80_TAKING_NMI);
    cpu->nmi_pending = false;
    struct core core = core_load(cpu, false);
    fetch_at(&core, core.pc);
    call(&core, NMI_HANDLER);
    core_save(&core);
}

void z80_take_int(struct z80 *cpu)
{
    if (cpu->aftermath == Z80_AFTER_LD_A_IR)
        cpu->reg.f &= (uint8_t)~FLAG_PV;
    begin_response(cpu, Z80_TAKING_INT);
    cpu->reg.iff2 = false;
    struct core core = core_resume(cpu);
    uint8_t vector = acknowledge(&core);
    if (cpu->reg.im == 1) {
        call(&core, MODE_1_HANDLER);
    } else if (cpu->reg.im == 2) {
        push(&core, core.pc);
        jump(&core, read_word(&core, word_of(cpu->reg.i, vector)));
    }
    core_save(&core);
    if (cpu->reg.im == 0)
        z80_execute(cpu, vector);
}
