
#include "host/cpu/z80/core.h"

#include <string.h>

/*
 * In these tables y and z stand for the register that the opcode's field of that name selects, p
 * for a pair, q for a pair that may be AF, c and j for a condition, a for an ALU operation, s for
 * a shift, b for a bit's number, t for a restart address, and h for HL, IX or IY.
 */
/* clang-format off */
static const char *const first_quarter[8][8] = { /* by z, then y */
    {"NOP", "EX AF,AF'", "DJNZ e", "JR e", "JR j,e", "JR j,e", "JR j,e", "JR j,e"},
    {"LD p,w", "ADD h,p", "LD p,w", "ADD h,p", "LD p,w", "ADD h,p", "LD p,w", "ADD h,p"},
    {"LD (p),A", "LD A,(p)", "LD (p),A", "LD A,(p)", "LD (w),h", "LD h,(w)", "LD (w),A",
     "LD A,(w)"},
    {"INC p", "DEC p", "INC p", "DEC p", "INC p", "DEC p", "INC p", "DEC p"},
    {"INC y"},
    {"DEC y"},
    {"LD y,n"},
    {"RLCA", "RRCA", "RLA", "RRA", "DAA", "CPL", "SCF", "CCF"},
};
static const char *const last_quarter[8][8] = {
    {"RET c"},
    {"POP q", "RET", "POP q", "EXX", "POP q", "JP (h)", "POP q", "LD SP,h"},
    {"JP c,w"},
    {"JP w", NULL, "OUT (n),A", "IN A,(n)", "EX (SP),h", "EX DE,HL", "DI", "EI"},
    {"CALL c,w"},
    {"PUSH q", "CALL w"},
    {"an"},
    {"RST t"},
};
static const char *const ed_singles[8][8] = {
    {"IN y,(C)", [6] = "IN F,(C)"},
    {"OUT (C),y", [6] = "OUT (C),0"},
    {"SBC HL,p", "ADC HL,p", "SBC HL,p", "ADC HL,p", "SBC HL,p", "ADC HL,p", "SBC HL,p",
     "ADC HL,p"},
    {"LD (w),p", "LD p,(w)", "LD (w),p", "LD p,(w)", "LD (w),p", "LD p,(w)", "LD (w),p",
     "LD p,(w)"},
    {"NEG"},
    {"RETN", "RETI"},
    {"IM 0", "IM 0", "IM 1", "IM 2", "IM 0", "IM 0", "IM 1", "IM 2"},
    {"LD I,A", "LD R,A", "LD A,I", "LD A,R", "RRD", "RLD", "", ""},
};
static const char *const ed_blocks[4][4] = {
    {"LDI", "LDD", "LDIR", "LDDR"},
    {"CPI", "CPD", "CPIR", "CPDR"},
    {"INI", "IND", "INIR", "INDR"},
    {"OUTI", "OUTD", "OTIR", "OTDR"},
};
/* clang-format on */

struct decoding {
    uint8_t opcode;
    const char *index; /* "IX", "IY" or NULL */
    bool uses_memory;  /* and so H and L keep their meaning */
    struct z80_form form;
};

/* A gap in a row means the row's first entry. */
static const char *look_up(const char *const table[8][8], uint8_t opcode)
{
    const char *const *row = table[field_z(opcode)];
    return row[field_y(opcode)] ? row[field_y(opcode)] : row[0];
}

static const char *main_entry(uint8_t opcode)
{
    switch (opcode >> 6) {
    case 0:
        return look_up(first_quarter, opcode);
    case 1:
        return opcode == 0x76 ? "HALT" : "LD y,z";
    case 2:
        return "az";
    default:
        return look_up(last_quarter, opcode);
    }
}

static const char *cb_entry(uint8_t opcode)
{
    static const char *const groups[] = {"s z", "BIT b,z", "RES b,z", "SET b,z"};
    return groups[opcode >> 6];
}

/* "" for an opcode that does nothing. */
static const char *ed_entry(uint8_t opcode)
{
    if ((opcode & 0xE4) == 0xA0)
        return ed_blocks[field_z(opcode)][field_y(opcode) - 4];
    return opcode >> 6 == 1 ? look_up(ed_singles, opcode) : "";
}

static void append(struct decoding *decoding, const char *text)
{
    memcpy(strchr(decoding->form.text, '\0'), text, strlen(text) + 1);
}

static void append_register(struct decoding *decoding, unsigned code)
{
    static const char *const names[] = {"B", "C", "D", "E", "H", "L", "(HL)", "A"};
    if (decoding->index && code == REG_MEMORY) {
        append(decoding, "(");
        append(decoding, decoding->index);
        append(decoding, "d)");
        return;
    }
    if (decoding->index && !decoding->uses_memory && (code == REG_H || code == REG_L))
        append(decoding, decoding->index);
    append(decoding, names[code]);
}

static void append_field(struct decoding *decoding, char letter)
{
    static const char *const conditions[] = {"NZ", "Z", "NC", "C", "PO", "PE", "P", "M"};
    static const char *const sums[] = {"ADD A,", "ADC A,", "SUB ", "SBC A,",
                                       "AND ",   "XOR ",   "OR ",  "CP "};
    static const char *const shifts[] = {"RLC", "RRC", "RL", "RR", "SLA", "SRA", "SLL", "SRL"};
    static const char *const restarts[] = {"00", "08", "10", "18", "20", "28", "30", "38"};
    const char *hl = decoding->index ? decoding->index : "HL";
    const char *const pairs[] = {"BC", "DE", hl, letter == 'q' ? "AF" : "SP"};
    unsigned y = field_y(decoding->opcode);
    switch (letter) {
    case 'y':
        append_register(decoding, y);
        break;
    case 'z':
        append_register(decoding, field_z(decoding->opcode));
        break;
    case 'p':
    case 'q':
        append(decoding, pairs[field_p(decoding->opcode)]);
        break;
    case 'h':
        append(decoding, hl);
        break;
    case 'c':
        append(decoding, conditions[y]);
        break;
    case 'j':
        append(decoding, conditions[y & 3]);
        break;
    case 'a':
        append(decoding, sums[y]);
        break;
    case 's':
        append(decoding, shifts[y]);
        break;
    case 't':
        append(decoding, restarts[y]);
        break;
    case 'b':
        append(decoding, (const char[]){(char)('0' + y), '\0'});
        break;
    default:
        append(decoding, (const char[]){letter, '\0'});
    }
}

static struct z80_form expand(const char *entry, uint8_t opcode, const char *index,
                              unsigned values_at)
{
    struct decoding decoding = {
        .opcode = opcode,
        .index = index,
        .uses_memory = (strchr(entry, 'y') && field_y(opcode) == REG_MEMORY) ||
                       (strchr(entry, 'z') && field_z(opcode) == REG_MEMORY),
        .form = {.values_at = values_at, .length = values_at},
    };
    for (; *entry; entry++)
        append_field(&decoding, *entry);
    for (const char *letter = decoding.form.text; *letter; letter++)
        decoding.form.length += *letter == 'w' ? 2 : strchr("nde", *letter) != NULL;
    return decoding.form;
}

/* All of DD CB works on memory. But for BIT, an opcode that names a register copies to it. */
static struct z80_form indexed_cb_form(uint8_t opcode, const char *index)
{
    uint8_t on_memory = (uint8_t)((opcode & ~7U) | REG_MEMORY);
    struct decoding decoding = {.form = expand(cb_entry(opcode), on_memory, index, 2)};
    if (opcode != on_memory && opcode >> 6 != 1) {
        append(&decoding, ",");
        append_register(&decoding, field_z(opcode));
    }
    decoding.form.length = 4;
    return decoding.form;
}

static struct z80_form indexed_form(const uint8_t *bytes)
{
    const char *index = bytes[0] == PREFIX_IX ? "IX" : "IY";
    switch (bytes[1]) {
    case PREFIX_CB:
        return indexed_cb_form(bytes[3], index);
    case PREFIX_ED:
    case PREFIX_IX:
    case PREFIX_IY:
        return expand("DB n", 0, NULL, 0);
    default:
        return expand(main_entry(bytes[1]), bytes[1], index, 2);
    }
}

struct z80_form z80_form_of(const uint8_t bytes[Z80_LONGEST_INSTRUCTION])
{
    switch (bytes[0]) {
    case PREFIX_CB:
        return expand(cb_entry(bytes[1]), bytes[1], NULL, 2);
    case PREFIX_ED:
        return *ed_entry(bytes[1]) ? expand(ed_entry(bytes[1]), bytes[1], NULL, 2)
                                   : expand("DB n,n", 0, NULL, 0);
    case PREFIX_IX:
    case PREFIX_IY:
        return indexed_form(bytes);
    default:
        return expand(main_entry(bytes[0]), bytes[0], NULL, 1);
    }
}
