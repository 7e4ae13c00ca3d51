#include "host/cpu/z80/z80.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static bool spells_register(uint8_t value)
{
    return value == 0xAF || value == 0xBC || value == 0xDE;
}

struct z80_instruction z80_disassemble(const uint8_t bytes[Z80_LONGEST_INSTRUCTION],
                                       uint16_t address)
{
    struct z80_form form = z80_form_of(bytes);
    struct z80_instruction instruction = {.length = form.length};
    const uint8_t *value = bytes + form.values_at;
    uint16_t next = (uint16_t)(address + form.length);
    size_t used = 0;
    for (const char *letter = form.text; *letter; letter++) {
        char *out = instruction.text + used;
        size_t room = sizeof instruction.text - used;
        switch (*letter) {
        case 'n':
            used += (size_t)snprintf(out, room, spells_register(*value) ? "0%02X" : "%02X", *value);
            value++;
            break;
        case 'w':
            used += (size_t)snprintf(out, room, "%02X%02X", value[1], value[0]);
            break;
        case 'e':
            used += (size_t)snprintf(out, room, "%04X", displaced(next, *value));
            break;
        case 'd':
            used += (size_t)snprintf(out, room, "%c%02X", *value < 0x80 ? '+' : '-',
                                     (unsigned)abs((int8_t)*value));
            value++;
            break;
        default:
            instruction.text[used++] = *letter;
        }
    }
    return instruction;
}
