/* Register settings such as "A=01,BC=021E". */
#include "base/text/text.h"
#include "host/cpu/z80/z80.h"

#include <string.h>

/* A word, a byte, a pair of `high` and `byte`, or the two interrupt flags as one. */
struct target {
    const char *name;
    uint32_t max;
    uint8_t *byte;
    uint16_t *word;
    uint8_t *high;
    bool *flags[2];
};

static void store(const struct target *target, uint32_t value)
{
    if (target->word)
        *target->word = (uint16_t)value;
    else if (target->flags[0])
        *target->flags[0] = *target->flags[1] = value;
    else
        *target->byte = (uint8_t)value;
    if (target->high)
        *target->high = (uint8_t)(value >> 8);
}

static bool find_target(const char *name, struct z80_registers *reg, struct target *found,
                        struct diag *diag)
{
    const struct target targets[] = {
        {"A", 0xFF, .byte = &reg->a},
        {"F", 0xFF, .byte = &reg->f},
        {"B", 0xFF, .byte = &reg->b},
        {"C", 0xFF, .byte = &reg->c},
        {"D", 0xFF, .byte = &reg->d},
        {"E", 0xFF, .byte = &reg->e},
        {"H", 0xFF, .byte = &reg->h},
        {"L", 0xFF, .byte = &reg->l},
        {"I", 0xFF, .byte = &reg->i},
        {"R", 0xFF, .byte = &reg->r},
        {"AF", 0xFFFF, .high = &reg->a, .byte = &reg->f},
        {"BC", 0xFFFF, .high = &reg->b, .byte = &reg->c},
        {"DE", 0xFFFF, .high = &reg->d, .byte = &reg->e},
        {"HL", 0xFFFF, .high = &reg->h, .byte = &reg->l},
        {"IX", 0xFFFF, .word = &reg->ix},
        {"IY", 0xFFFF, .word = &reg->iy},
        {"SP", 0xFFFF, .word = &reg->sp},
        {"PC", 0xFFFF, .word = &reg->pc},
        {"AF'", 0xFFFF, .word = &reg->af_alt},
        {"BC'", 0xFFFF, .word = &reg->bc_alt},
        {"DE'", 0xFFFF, .word = &reg->de_alt},
        {"HL'", 0xFFFF, .word = &reg->hl_alt},
        {"IM", 2, .byte = &reg->im},
        {"IFF", 1, .flags = {&reg->iff1, &reg->iff2}},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(targets); i++) {
        *found = targets[i];
        if (text_equal_nocase(name, found->name))
            return true;
    }
    return diag_fail(diag,
                     "no register is called \"%.40s\"; use A, F, B, C, D, E, H, L, I, R, AF, BC, "
                     "DE, HL, IX, IY, SP, PC, AF', BC', DE', HL', IM or IFF",
                     name);
}

static bool apply_setting(char *setting, struct z80_registers *reg, struct diag *diag)
{
    char *equals = strchr(setting, '=');
    if (!equals)
        return diag_fail(diag, "expected NAME=VALUE; write A=01, or A=01,BC=021E for several");
    *equals = '\0';
    struct target target;
    uint32_t value = 0;
    if (!find_target(text_trim(setting), reg, &target, diag) ||
        !parse_hex(equals + 1, target.max, &value, diag))
        return false;
    store(&target, value);
    return true;
}

bool z80_set_registers(const char *text, struct z80_registers *reg, struct diag *diag)
{
    char *copy = must_strdup(text);
    bool ok = true;
    for (char *rest = copy; ok && rest;)
        ok = apply_setting(text_cut(&rest, ","), reg, diag);
    free(copy);
    return ok || diag_prefix(diag, "register setting \"%.80s\"", text);
}

bool z80_get_register(const char *name, struct z80_registers *reg, uint32_t *value,
                      struct diag *diag)
{
    struct target target;
    if (!find_target(name, reg, &target, diag))
        return false;
    *value = target.word ? *target.word : target.byte ? *target.byte : *target.flags[0];
    *value |= target.high ? (uint32_t)*target.high << 8 : 0;
    return true;
}
