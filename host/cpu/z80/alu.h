/* Private to the Z80: arithmetic and its flags, the undocumented bits 3 and 5 included. */
#ifndef SIDEPORT_HOST_CPU_Z80_ALU_H
#define SIDEPORT_HOST_CPU_Z80_ALU_H

#include "host/cpu/z80/core.h"

enum {
    FLAG_C = 0x01,
    FLAG_N = 0x02,
    FLAG_PV = 0x04,
    FLAG_3 = 0x08,
    FLAG_H = 0x10,
    FLAG_5 = 0x20,
    FLAG_Z = 0x40,
    FLAG_S = 0x80,
    FLAGS_53 = FLAG_5 | FLAG_3,
    FLAGS_SZP = FLAG_S | FLAG_Z | FLAG_PV,
};

enum {
    ALU_ADD,
    ALU_ADC,
    ALU_SUB,
    ALU_SBC,
    ALU_AND,
    ALU_XOR,
    ALU_OR,
    ALU_CP
};
enum {
    SHIFT_RLC,
    SHIFT_RRC,
    SHIFT_RL,
    SHIFT_RR,
    SHIFT_SLA,
    SHIFT_SRA,
    SHIFT_SLL,
    SHIFT_SRL
};

CORE_INLINE void set_flags(struct core *core, unsigned flags)
{
    core->reg->f = (uint8_t)flags;
    core->cpu->q = (uint8_t)flags;
}

CORE_INLINE unsigned old_flags(const struct core *core, unsigned mask)
{
    return core->reg->f & mask;
}

CORE_INLINE unsigned flag_if(bool condition, unsigned flag)
{
    return (unsigned)condition * flag;
}

CORE_INLINE unsigned flags_sz53(uint8_t value)
{
    return (value & (unsigned)(FLAG_S | FLAGS_53)) | flag_if(value == 0, FLAG_Z);
}

/* 6996 has bit n set where n has an odd number of ones. */
#define SZ53P(n)                                                                                   \
    (((n) & (FLAG_S | FLAGS_53)) | ((n) ? 0 : FLAG_Z) |                                            \
     (0x6996 >> (((n) ^ (n) >> 4) & 15) & 1 ? 0 : FLAG_PV))
#define SZ53P_4(n) SZ53P(n), SZ53P((n) + 1), SZ53P((n) + 2), SZ53P((n) + 3)
#define SZ53P_16(n) SZ53P_4(n), SZ53P_4((n) + 4), SZ53P_4((n) + 8), SZ53P_4((n) + 12)
#define SZ53P_64(n) SZ53P_16(n), SZ53P_16((n) + 16), SZ53P_16((n) + 32), SZ53P_16((n) + 48)

CORE_INLINE unsigned flags_sz53p(uint8_t value)
{
    static const uint8_t flags[] = {SZ53P_64(0), SZ53P_64(64), SZ53P_64(128), SZ53P_64(192)};
    return flags[value];
}

CORE_INLINE unsigned flag_parity(uint8_t value)
{
    return flags_sz53p(value) & FLAG_PV;
}

/* NZ, Z, NC, C, PO, PE, P, M */
CORE_INLINE bool condition_holds(const struct core *core, unsigned condition)
{
    static const uint8_t tested[] = {FLAG_Z, FLAG_C, FLAG_PV, FLAG_S};
    return (old_flags(core, tested[condition >> 1]) != 0) == (condition & 1);
}

/* `result` is the sum or difference of `a` and `b`, not yet cut to eight bits. */
CORE_INLINE unsigned flags_of_sum(unsigned a, unsigned b, unsigned result)
{
    unsigned carries = a ^ b ^ result;
    unsigned overflow = (carries >> 5 ^ carries >> 6) & FLAG_PV;
    return flags_sz53((uint8_t)result) | (carries & FLAG_H) | overflow | (carries >> 8 & FLAG_C);
}

CORE_INLINE uint8_t add(struct core *core, uint8_t a, uint8_t b, unsigned carry)
{
    unsigned result = (unsigned)a + b + carry;
    set_flags(core, flags_of_sum(a, b, result));
    return (uint8_t)result;
}

CORE_INLINE uint8_t subtract(struct core *core, uint8_t a, uint8_t b, unsigned borrow)
{
    unsigned result = (unsigned)a - b - borrow;
    set_flags(core, flags_of_sum(a, b, result) | FLAG_N);
    return (uint8_t)result;
}

CORE_INLINE uint8_t logic_result(struct core *core, uint8_t result, unsigned half_carry)
{
    set_flags(core, flags_sz53p(result) | half_carry);
    return result;
}

CORE_INLINE void accumulate(struct core *core, unsigned operation, uint8_t value)
{
    uint8_t *a = &core->reg->a;
    switch (operation) {
    case ALU_ADD:
        *a = add(core, *a, value, 0);
        break;
    case ALU_ADC:
        *a = add(core, *a, value, old_flags(core, FLAG_C));
        break;
    case ALU_SUB:
        *a = subtract(core, *a, value, 0);
        break;
    case ALU_SBC:
        *a = subtract(core, *a, value, old_flags(core, FLAG_C));
        break;
    case ALU_AND:
        *a = logic_result(core, *a & value, FLAG_H);
        break;
    case ALU_XOR:
        *a = logic_result(core, *a ^ value, 0);
        break;
    case ALU_OR:
        *a = logic_result(core, *a | value, 0);
        break;
    default:
        subtract(core, *a, value, 0);
        set_flags(core, old_flags(core, ~(unsigned)FLAGS_53) | (value & FLAGS_53));
    }
}

/* INC for an `amount` of 1, DEC for -1. */
CORE_INLINE uint8_t count(struct core *core, uint8_t value, int amount)
{
    unsigned result = (unsigned)(value + amount);
    set_flags(core, (flags_of_sum(value, 1, result) & ~(unsigned)FLAG_C) | old_flags(core, FLAG_C) |
                        flag_if(amount < 0, FLAG_N));
    return (uint8_t)result;
}

/* ADC HL or SBC HL, which the chip does a byte at a time. */
CORE_INLINE void add_to_hl(struct core *core, uint16_t value, unsigned carry, bool subtracting)
{
    uint16_t hl = get_pair(core, PAIR_HL);
    unsigned result = subtracting ? (unsigned)hl - value - carry : (unsigned)hl + value + carry;
    unsigned flags = flags_of_sum(high_byte(hl), high_byte(value), result >> 8);
    set_flags(core, (flags & ~(unsigned)FLAG_Z) | flag_if((uint16_t)result == 0, FLAG_Z) |
                        flag_if(subtracting, FLAG_N));
    set_pair(core, PAIR_HL, (uint16_t)result);
    core->reg->wz = (uint16_t)(hl + 1);
    idle(core, 4);
    idle(core, 3);
}

/* The bit that a shift or rotation brings in. */
CORE_INLINE unsigned shifted_in(const struct core *core, unsigned operation, uint8_t value)
{
    switch (operation) {
    case SHIFT_RLC:
    case SHIFT_SRA:
        return value >> 7;
    case SHIFT_RRC:
        return value & 1U;
    case SHIFT_RL:
    case SHIFT_RR:
        return old_flags(core, FLAG_C);
    default:
        return operation == SHIFT_SLL;
    }
}

CORE_INLINE uint8_t shift(struct core *core, unsigned operation, uint8_t value)
{
    unsigned in = shifted_in(core, operation, value);
    bool right = (operation & 1) != 0;
    uint8_t result = (uint8_t)(right ? value >> 1 | in << 7 : (unsigned)value << 1 | in);
    set_flags(core, flags_sz53p(result) | (right ? value & 1U : value >> 7U));
    return result;
}

/* RLCA, RRCA, RLA, RRA */
CORE_INLINE void rotate_a(struct core *core, unsigned operation)
{
    unsigned kept = old_flags(core, FLAGS_SZP);
    core->reg->a = shift(core, operation, core->reg->a);
    set_flags(core, kept | old_flags(core, FLAGS_53 | FLAG_C));
}

CORE_INLINE void decimal_adjust(struct core *core)
{
    uint8_t a = core->reg->a;
    bool low = old_flags(core, FLAG_H) || (a & 0x0F) > 9;
    bool high = old_flags(core, FLAG_C) || a > 0x99;
    unsigned correction = (low ? 0x06U : 0) | (high ? 0x60U : 0);
    uint8_t result = (uint8_t)(old_flags(core, FLAG_N) ? a - correction : a + correction);
    core->reg->a = result;
    set_flags(core, flags_sz53p(result) | ((a ^ result) & FLAG_H) | old_flags(core, FLAG_N) |
                        flag_if(high, FLAG_C));
}

CORE_INLINE void complement_a(struct core *core)
{
    core->reg->a ^= 0xFF;
    set_flags(core,
              old_flags(core, FLAGS_SZP | FLAG_C) | (core->reg->a & FLAGS_53) | FLAG_H | FLAG_N);
}

/* SCF and CCF. Bits 3 and 5 come from A, and linger from F unless flags were just computed. */
CORE_INLINE void set_carry(struct core *core, bool carry, uint8_t last_q)
{
    unsigned undocumented = ((last_q ^ core->reg->f) | core->reg->a) & FLAGS_53;
    set_flags(core, old_flags(core, FLAGS_SZP) | undocumented | (carry ? FLAG_C : FLAG_H));
}

#endif
