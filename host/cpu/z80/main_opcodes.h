/*
 * Private to the Z80: the unprefixed opcodes, which are also those of the DD and FD pages.
 * Inlined twice: into the loop of z80.c for plain HL, and into z80_execute for everything.
 */
#ifndef SIDEPORT_HOST_CPU_Z80_MAIN_OPCODES_H
#define SIDEPORT_HOST_CPU_Z80_MAIN_OPCODES_H

#include "host/cpu/z80/alu.h"

/* R is a register, RR a pair, M is (HL), N and NN follow the opcode, AT is "in memory at". */
/* clang-format off */
enum operation {
    NOP, EX_AF, DJNZ, JR, JR_IF, LD_RR_NN, ADD_HL, LD_AT_RR, LD_A_AT_RR, LD_AT_HL, LD_HL_AT,
    LD_AT_A, LD_A_AT, INC_RR, DEC_RR, INC_R, INC_M, DEC_R, DEC_M, LD_R_N, LD_M_N, ROTATE_A, DAA,
    CPL, SCF, CCF, LD_R_R, LD_R_M, LD_M_R, HALT, ADD_R, ADC_R, SUB_R, SBC_R, AND_R, XOR_R, OR_R,
    CP_R, ALU_M, ALU_N, RET_IF, POP, POP_AF, RET, EXX, JP_HL, LD_SP_HL, JP_IF, JP, OUT_N, IN_N,
    EX_SP_HL, EX_DE_HL, DI, EI, CALL_IF, PUSH, PUSH_AF, CALL, RST, PREFIX,
};

static const uint8_t operations[256] = {
    /* 00 */ NOP,    LD_RR_NN, LD_AT_RR,   INC_RR,   INC_R,   DEC_R,   LD_R_N, ROTATE_A,
    /* 08 */ EX_AF,  ADD_HL,   LD_A_AT_RR, DEC_RR,   INC_R,   DEC_R,   LD_R_N, ROTATE_A,
    /* 10 */ DJNZ,   LD_RR_NN, LD_AT_RR,   INC_RR,   INC_R,   DEC_R,   LD_R_N, ROTATE_A,
    /* 18 */ JR,     ADD_HL,   LD_A_AT_RR, DEC_RR,   INC_R,   DEC_R,   LD_R_N, ROTATE_A,
    /* 20 */ JR_IF,  LD_RR_NN, LD_AT_HL,   INC_RR,   INC_R,   DEC_R,   LD_R_N, DAA,
    /* 28 */ JR_IF,  ADD_HL,   LD_HL_AT,   DEC_RR,   INC_R,   DEC_R,   LD_R_N, CPL,
    /* 30 */ JR_IF,  LD_RR_NN, LD_AT_A,    INC_RR,   INC_M,   DEC_M,   LD_M_N, SCF,
    /* 38 */ JR_IF,  ADD_HL,   LD_A_AT,    DEC_RR,   INC_R,   DEC_R,   LD_R_N, CCF,
    /* 40 */ LD_R_R, LD_R_R,   LD_R_R,     LD_R_R,   LD_R_R,  LD_R_R,  LD_R_M, LD_R_R,
    /* 48 */ LD_R_R, LD_R_R,   LD_R_R,     LD_R_R,   LD_R_R,  LD_R_R,  LD_R_M, LD_R_R,
    /* 50 */ LD_R_R, LD_R_R,   LD_R_R,     LD_R_R,   LD_R_R,  LD_R_R,  LD_R_M, LD_R_R,
    /* 58 */ LD_R_R, LD_R_R,   LD_R_R,     LD_R_R,   LD_R_R,  LD_R_R,  LD_R_M, LD_R_R,
    /* 60 */ LD_R_R, LD_R_R,   LD_R_R,     LD_R_R,   LD_R_R,  LD_R_R,  LD_R_M, LD_R_R,
    /* 68 */ LD_R_R, LD_R_R,   LD_R_R,     LD_R_R,   LD_R_R,  LD_R_R,  LD_R_M, LD_R_R,
    /* 70 */ LD_M_R, LD_M_R,   LD_M_R,     LD_M_R,   LD_M_R,  LD_M_R,  HALT,   LD_M_R,
    /* 78 */ LD_R_R, LD_R_R,   LD_R_R,     LD_R_R,   LD_R_R,  LD_R_R,  LD_R_M, LD_R_R,
    /* 80 */ ADD_R,  ADD_R,    ADD_R,      ADD_R,    ADD_R,   ADD_R,   ALU_M,  ADD_R,
    /* 88 */ ADC_R,  ADC_R,    ADC_R,      ADC_R,    ADC_R,   ADC_R,   ALU_M,  ADC_R,
    /* 90 */ SUB_R,  SUB_R,    SUB_R,      SUB_R,    SUB_R,   SUB_R,   ALU_M,  SUB_R,
    /* 98 */ SBC_R,  SBC_R,    SBC_R,      SBC_R,    SBC_R,   SBC_R,   ALU_M,  SBC_R,
    /* A0 */ AND_R,  AND_R,    AND_R,      AND_R,    AND_R,   AND_R,   ALU_M,  AND_R,
    /* A8 */ XOR_R,  XOR_R,    XOR_R,      XOR_R,    XOR_R,   XOR_R,   ALU_M,  XOR_R,
    /* B0 */ OR_R,   OR_R,     OR_R,       OR_R,     OR_R,    OR_R,    ALU_M,  OR_R,
    /* B8 */ CP_R,   CP_R,     CP_R,       CP_R,     CP_R,    CP_R,    ALU_M,  CP_R,
    /* C0 */ RET_IF, POP,      JP_IF,      JP,       CALL_IF, PUSH,    ALU_N,  RST,
    /* C8 */ RET_IF, RET,      JP_IF,      PREFIX,   CALL_IF, CALL,    ALU_N,  RST,
    /* D0 */ RET_IF, POP,      JP_IF,      OUT_N,    CALL_IF, PUSH,    ALU_N,  RST,
    /* D8 */ RET_IF, EXX,      JP_IF,      IN_N,     CALL_IF, PREFIX,  ALU_N,  RST,
    /* E0 */ RET_IF, POP,      JP_IF,      EX_SP_HL, CALL_IF, PUSH,    ALU_N,  RST,
    /* E8 */ RET_IF, JP_HL,    JP_IF,      EX_DE_HL, CALL_IF, PREFIX,  ALU_N,  RST,
    /* F0 */ RET_IF, POP_AF,   JP_IF,      DI,       CALL_IF, PUSH_AF, ALU_N,  RST,
    /* F8 */ RET_IF, LD_SP_HL, JP_IF,      EI,       CALL_IF, PREFIX,  ALU_N,  RST,
};
/* clang-format on */

/* (HL), or (IX+d) with its displacement read and added. */
CORE_INLINE uint16_t memory_operand(struct core *core)
{
    if (!core->index)
        return get_pair(core, PAIR_HL);
    core->reg->wz = displaced(*core->index, next_byte(core));
    idle(core, 5);
    return core->reg->wz;
}

/* LD (HL),n. In LD (IX+d),n the addition overlaps the reading of n. */
CORE_INLINE void store_immediate(struct core *core)
{
    uint16_t address = get_pair(core, PAIR_HL);
    if (core->index) {
        address = displaced(address, next_byte(core));
        core->reg->wz = address;
    }
    uint8_t value = next_byte(core);
    if (core->index)
        stretch(core, 2);
    write_byte(core, address, value);
}

CORE_INLINE void load_a(struct core *core, uint16_t address)
{
    core->reg->a = read_byte(core, address);
    core->reg->wz = (uint16_t)(address + 1);
}

CORE_INLINE void store_a(struct core *core, uint16_t address)
{
    write_byte(core, address, core->reg->a);
    core->reg->wz = word_of(core->reg->a, (uint8_t)(address + 1));
}

CORE_INLINE void input_a(struct core *core)
{
    uint16_t port = word_of(core->reg->a, next_byte(core));
    core->reg->a = read_port(core, port);
    core->reg->wz = (uint16_t)(port + 1);
}

CORE_INLINE void output_a(struct core *core)
{
    uint8_t port = next_byte(core);
    write_port(core, word_of(core->reg->a, port), core->reg->a);
    core->reg->wz = word_of(core->reg->a, (uint8_t)(port + 1));
}

CORE_INLINE void count_register(struct core *core, unsigned code, int amount)
{
    set_register(core, code, count(core, get_register(core, code), amount));
}

CORE_INLINE void count_memory(struct core *core, int amount)
{
    uint16_t address = memory_operand(core);
    uint8_t value = read_byte(core, address);
    stretch(core, 1);
    write_byte(core, address, count(core, value, amount));
}

CORE_INLINE void count_pair(struct core *core, unsigned pair, int amount)
{
    step_pair(core, pair, amount);
    stretch(core, 2);
}

CORE_INLINE void add_pair(struct core *core, unsigned pair)
{
    unsigned kept = old_flags(core, FLAGS_SZP);
    add_to_hl(core, get_pair(core, pair), 0, false);
    set_flags(core, kept | old_flags(core, ~(unsigned)FLAGS_SZP));
}

CORE_INLINE void accumulate_register(struct core *core, unsigned operation, uint8_t opcode)
{
    accumulate(core, operation, get_register(core, field_z(opcode)));
}

CORE_INLINE void jump_relative_if(struct core *core, bool taken)
{
    uint8_t displacement = next_byte(core);
    if (taken) {
        idle(core, 5);
        jump(core, displaced(core->pc, displacement));
    }
}

CORE_INLINE void count_down_and_jump(struct core *core)
{
    stretch(core, 1);
    jump_relative_if(core, --core->reg->b != 0);
}

CORE_INLINE void jump_if(struct core *core, bool taken)
{
    core->reg->wz = next_word(core);
    if (taken)
        core->pc = core->reg->wz;
}

CORE_INLINE void call_if(struct core *core, bool taken)
{
    core->reg->wz = next_word(core);
    if (taken)
        call(core, core->reg->wz);
}

CORE_INLINE void return_if(struct core *core, bool taken)
{
    stretch(core, 1);
    if (taken)
        jump(core, pop(core));
}

CORE_INLINE void load_sp(struct core *core)
{
    core->reg->sp = get_pair(core, PAIR_HL);
    stretch(core, 2);
}

CORE_INLINE void set_af(struct z80_registers *reg, uint16_t value)
{
    reg->a = high_byte(value);
    reg->f = (uint8_t)value;
}

CORE_INLINE void exchange(uint8_t *high, uint8_t *low, uint16_t *other)
{
    uint16_t before = word_of(*high, *low);
    *high = high_byte(*other);
    *low = (uint8_t)*other;
    *other = before;
}

CORE_INLINE void exchange_banks(struct z80_registers *reg)
{
    exchange(&reg->b, &reg->c, &reg->bc_alt);
    exchange(&reg->d, &reg->e, &reg->de_alt);
    exchange(&reg->h, &reg->l, &reg->hl_alt);
}

/* No prefix makes this one use IX or IY. */
CORE_INLINE void exchange_de_hl(struct core *core)
{
    uint16_t de = get_pair(core, PAIR_DE);
    exchange(&core->reg->h, &core->reg->l, &de);
    set_pair(core, PAIR_DE, de);
}

CORE_INLINE void exchange_stack_top(struct core *core)
{
    uint16_t top = pop(core);
    push(core, get_pair(core, PAIR_HL));
    stretch(core, 2);
    set_pair(core, PAIR_HL, top);
    core->reg->wz = top;
}

CORE_INLINE void enable_interrupts(struct z80_registers *reg, bool enabled)
{
    reg->iff1 = enabled;
    reg->iff2 = enabled;
}

/*
 * Finishes the instruction and returns true. For a prefix, EI and HALT, which bear on the steps to
 * come, it does nothing and returns false.
 */
CORE_INLINE bool execute_main(struct core *core, uint8_t op)
{
    struct z80_registers *reg = core->reg;
    uint8_t last_q = core->cpu->q;
    core->cpu->q = 0;
    /* clang-format off */
    switch (operations[op]) {
    case NOP:        break;
    case LD_R_R:     set_register(core, field_y(op), get_register(core, field_z(op))); break;
    case LD_R_N:     set_register(core, field_y(op), next_byte(core)); break;
    case LD_R_M:     reg->by_code[field_y(op)] = read_byte(core, memory_operand(core)); break;
    case LD_M_R:     write_byte(core, memory_operand(core), reg->by_code[field_z(op)]); break;
    case LD_M_N:     store_immediate(core); break;
    case LD_A_AT_RR: load_a(core, get_pair(core, field_p(op))); break;
    case LD_A_AT:    load_a(core, next_word(core)); break;
    case LD_AT_RR:   store_a(core, get_pair(core, field_p(op))); break;
    case LD_AT_A:    store_a(core, next_word(core)); break;
    case LD_RR_NN:   set_pair(core, field_p(op), next_word(core)); break;
    case LD_HL_AT:   set_pair(core, PAIR_HL, load_word_direct(core)); break;
    case LD_AT_HL:   store_word_direct(core, get_pair(core, PAIR_HL)); break;
    case LD_SP_HL:   load_sp(core); break;
    case PUSH:       push(core, get_pair(core, field_p(op))); break;
    case PUSH_AF:    push(core, word_of(reg->a, reg->f)); break;
    case POP:        set_pair(core, field_p(op), pop(core)); break;
    case POP_AF:     set_af(reg, pop(core)); break;
    case EX_AF:      exchange(&reg->a, &reg->f, &reg->af_alt); break;
    case EXX:        exchange_banks(reg); break;
    case EX_DE_HL:   exchange_de_hl(core); break;
    case EX_SP_HL:   exchange_stack_top(core); break;
    case ADD_R:      accumulate_register(core, ALU_ADD, op); break;
    case ADC_R:      accumulate_register(core, ALU_ADC, op); break;
    case SUB_R:      accumulate_register(core, ALU_SUB, op); break;
    case SBC_R:      accumulate_register(core, ALU_SBC, op); break;
    case AND_R:      accumulate_register(core, ALU_AND, op); break;
    case XOR_R:      accumulate_register(core, ALU_XOR, op); break;
    case OR_R:       accumulate_register(core, ALU_OR, op); break;
    case CP_R:       accumulate_register(core, ALU_CP, op); break;
    case ALU_M:      accumulate(core, field_y(op), read_byte(core, memory_operand(core))); break;
    case ALU_N:      accumulate(core, field_y(op), next_byte(core)); break;
    case INC_R:      count_register(core, field_y(op), 1); break;
    case DEC_R:      count_register(core, field_y(op), -1); break;
    case INC_M:      count_memory(core, 1); break;
    case DEC_M:      count_memory(core, -1); break;
    case INC_RR:     count_pair(core, field_p(op), 1); break;
    case DEC_RR:     count_pair(core, field_p(op), -1); break;
    case ADD_HL:     add_pair(core, field_p(op)); break;
    case ROTATE_A:   rotate_a(core, field_y(op)); break;
    case DAA:        decimal_adjust(core); break;
    case CPL:        complement_a(core); break;
    case SCF:        set_carry(core, true, last_q); break;
    case CCF:        set_carry(core, !old_flags(core, FLAG_C), last_q); break;
    case JR:         jump_relative_if(core, true); break;
    case JR_IF:      jump_relative_if(core, condition_holds(core, field_y(op) & 3)); break;
    case DJNZ:       count_down_and_jump(core); break;
    case JP:         jump_if(core, true); break;
    case JP_IF:      jump_if(core, condition_holds(core, field_y(op))); break;
    case JP_HL:      core->pc = get_pair(core, PAIR_HL); break;
    case CALL:       call_if(core, true); break;
    case CALL_IF:    call_if(core, condition_holds(core, field_y(op))); break;
    case RST:        call(core, (uint16_t)(8 * field_y(op))); break;
    case RET:        jump(core, pop(core)); break;
    case RET_IF:     return_if(core, condition_holds(core, field_y(op))); break;
    case IN_N:       input_a(core); break;
    case OUT_N:      output_a(core); break;
    case DI:         enable_interrupts(reg, false); break;
    default:         core->cpu->q = last_q; return false;
    }
    /* clang-format on */
    return true;
}

#endif
