/* Reads a value for its use, and warns if another assembler would get a different one. */
#include "host/assembler/state.h"

void asm_check_value(struct assembler *as, const struct value *value, uint16_t mask)
{
    const int digits = mask == 0xFF ? 2 : 4;
    const unsigned ours = value->number & mask;
    if ((value->with_loose_minus & mask) != ours)
        asm_warn(as,
                 "the minus was applied to its own operand, which gives %0*X, but pasmo applies it "
                 "to all that follows and gets %0*X; add brackets, as in (-1)+2",
                 digits, ours, digits, (unsigned)(value->with_loose_minus & mask));
    else if ((value->in_c_order & mask) != ours)
        asm_warn(as,
                 "this was read in pasmo's order, which gives %0*X, but sjasmplus and z80asm get "
                 "%0*X; add brackets to say which is meant",
                 digits, ours, digits, (unsigned)(value->in_c_order & mask));
    else if (((uint32_t)value->in_c_arithmetic & mask) != ours)
        asm_warn(
            as,
            "this gives %0*X in pasmo's arithmetic (16 bits, no sign, true is FFFF), but "
            "%0*X in z80asm's (32 bits with a sign, true is 1); write the number that is meant",
            digits, ours, digits, (unsigned)((uint32_t)value->in_c_arithmetic & mask));
    else if (mask == 0xFF && value->number > 0xFF && value->number < 0xFF00)
        asm_warn(as,
                 "%04X does not fit in a byte, so only its low byte %02X was kept; write LOW "
                 "before it if that is meant",
                 value->number, ours);
    else if (value->in_c_arithmetic > UINT16_MAX || value->in_c_arithmetic < -ADDRESSES)
        asm_warn(as,
                 "the value does not fit in 16 bits, so only %0*X was kept; write AND 0FFFFh after "
                 "it if that is meant",
                 digits, ours);
}

bool asm_read_value(struct assembler *as, uint16_t mask, uint16_t *number)
{
    struct value value;
    if (!asm_evaluate(as, &value))
        return false;
    asm_check_value(as, &value, mask);
    *number = value.number;
    return true;
}

static bool evaluate_at_once(struct assembler *as, struct value *value)
{
    return asm_evaluate(as, value) && (as->extended || !value->is_unknown);
}

bool asm_read_count(struct assembler *as, uint16_t *number)
{
    struct value value;
    if (!evaluate_at_once(as, &value))
        return false;
    asm_check_value(as, &value, UINT16_MAX);
    *number = value.is_unknown ? 0 : value.number;
    return true;
}

bool asm_read_condition(struct assembler *as, bool *holds)
{
    struct value value;
    if (!evaluate_at_once(as, &value))
        return false;
    *holds = value.number != 0;
    struct value truths = {*holds, value.with_loose_minus != 0, value.in_c_order != 0,
                           (uint16_t)value.in_c_arithmetic != 0, false};
    asm_check_value(as, &truths, 0xFF);
    return true;
}
