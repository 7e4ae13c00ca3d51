/* The CB page: shifts, rotations and single bits, and their DD CB and FD CB forms. */
#include "host/cpu/z80/alu.h"

enum {
    GROUP_SHIFT,
    GROUP_BIT,
    GROUP_RES,
    GROUP_SET
};

CORE_INLINE unsigned group_of(uint8_t opcode)
{
    return opcode >> 6U;
}

/* Flags 3 and 5 come from `leaked`: the register, or for memory the high byte of WZ. */
CORE_INLINE void test_bit(struct core *core, uint8_t opcode, uint8_t value, uint8_t leaked)
{
    uint8_t bit = (uint8_t)(value & 1U << field_y(opcode));
    set_flags(core, (flags_sz53p(bit) & FLAGS_SZP) | (leaked & FLAGS_53) | FLAG_H |
                        old_flags(core, FLAG_C));
}

CORE_INLINE uint8_t modify(struct core *core, uint8_t opcode, uint8_t value)
{
    unsigned mask = 1U << field_y(opcode);
    if (group_of(opcode) == GROUP_SHIFT)
        return shift(core, field_y(opcode), value);
    return (uint8_t)(group_of(opcode) == GROUP_SET ? value | mask : value & ~mask);
}

CORE_INLINE void operate_on_register(struct core *core, uint8_t opcode)
{
    uint8_t *operand = &core->reg->by_code[field_z(opcode)];
    if (group_of(opcode) == GROUP_BIT)
        test_bit(core, opcode, *operand, *operand);
    else
        *operand = modify(core, opcode, *operand);
}

/* An indexed opcode that names a register leaves a copy of its result there. */
CORE_INLINE void operate_on_memory(struct core *core, uint8_t opcode, uint16_t address)
{
    uint8_t value = read_byte(core, address);
    stretch(core, 1);
    if (group_of(opcode) == GROUP_BIT) {
        test_bit(core, opcode, value, high_byte(core->reg->wz));
        return;
    }
    value = modify(core, opcode, value);
    write_byte(core, address, value);
    if (field_z(opcode) != REG_MEMORY)
        core->reg->by_code[field_z(opcode)] = value;
}

void z80_execute_cb(struct z80 *cpu, const uint16_t *index)
{
    struct core core = core_resume(cpu);
    if (index) {
        cpu->reg.wz = displaced(*index, next_byte(&core));
        uint8_t opcode = next_byte(&core);
        stretch(&core, 2);
        operate_on_memory(&core, opcode, cpu->reg.wz);
    } else {
        uint8_t opcode = next_opcode(&core);
        if (field_z(opcode) == REG_MEMORY)
            operate_on_memory(&core, opcode, get_pair(&core, PAIR_HL));
        else
            operate_on_register(&core, opcode);
    }
    core_save(&core);
}
