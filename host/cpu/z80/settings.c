/* Register settings such as "A=01,BC=021E". */
#include "base/core/memory.h"
#include "base/text/text.h"
#include "base/text/units.h"
#include "host/assembler/assemble.h"

#include <string.h>

/* A word, a byte, or a pair of `high` and `byte`. */
struct target {
    const char *name;
    uint32_t max;
    uint8_t *byte;
    uint16_t *word;
    uint8_t *high;
};

static void store(const struct target *target, uint32_t value)
{
    if (target->word)
        *target->word = (uint16_t)value;
    else
        *target->byte = (uint8_t)value;
    if (target->high)
        *target->high = (uint8_t)(value >> 8);
}

static bool set_named(const char *name, const char *text, struct z80_registers *reg,
                      struct diag *diag)
{
    uint8_t enabled = UINT8_MAX;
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
        {"IFF", 1, .byte = &enabled},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(targets); i++) {
        if (!text_equal_nocase(name, targets[i].name))
            continue;
        uint32_t value = 0;
        if (!parse_hex(text, targets[i].max, &value, diag))
            return false;
        store(&targets[i], value);
        if (enabled != UINT8_MAX)
            reg->iff1 = reg->iff2 = enabled != 0;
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
    return set_named(text_trim(setting), equals + 1, reg, diag);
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
