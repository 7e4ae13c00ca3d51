/* Assembles by searching the disassembler's forms for the first that fits. */
#include "host/assembler/assemble.h"

#include "base/core/map.h"
#include "base/core/strbuf.h"
#include "base/text/suggest.h"
#include "host/assembler/statement.h"
#include "host/cpu/z80/core.h"
#include "host/cpu/z80/form.h"

#include <stdio.h>
#include <string.h>

#define MAX_FORM_OPERANDS 3
#define MAX_FORMS_LISTED 12

static const uint8_t pages[][2] = {{0},
                                   {PREFIX_CB},
                                   {PREFIX_ED},
                                   {PREFIX_IX},
                                   {PREFIX_IY},
                                   {PREFIX_IX, PREFIX_CB},
                                   {PREFIX_IY, PREFIX_CB}};

#define CANDIDATE_COUNT (256 * ARRAY_LENGTH(pages))

struct candidate {
    uint8_t bytes[Z80_LONGEST_INSTRUCTION];
    struct z80_form form;
    char mnemonic[8];
    char operands[MAX_FORM_OPERANDS][8];
    unsigned operand_count;
};

/* Every opcode, in an order that puts the usual encoding before its duplicates. */
static struct candidate candidate_at(size_t number)
{
    const uint8_t *page = pages[number / 256];
    struct candidate candidate = {.bytes = {page[0], page[1]}};
    if (page[1])
        candidate.bytes[3] = (uint8_t)(number ^ REG_MEMORY);
    else
        candidate.bytes[page[0] != 0] = (uint8_t)number;
    candidate.form = z80_form_of(candidate.bytes);
    char *out = candidate.mnemonic;
    for (const char *letter = candidate.form.text; *letter; letter++) {
        if (*letter == ' ' || *letter == ',')
            out = candidate.operands[candidate.operand_count++];
        else
            *out++ = *letter;
    }
    return candidate;
}

static bool has_shape(const struct operand *operand, const char *shape)
{
    return strcmp(operand->shape, shape) == 0;
}

static bool operand_fits(const struct operand *operand, const char *wanted)
{
    if (*wanted >= '0' && *wanted <= '9')
        return has_shape(operand, "#") && operand->value == strtol(wanted, NULL, 16);
    if (strpbrk(wanted, "nwe"))
        return has_shape(operand, *wanted == '(' ? "(#)" : "#");
    return has_shape(operand, wanted) ||
           (has_shape(operand, "(IX)") && strcmp(wanted, "(IXd)") == 0) ||
           (has_shape(operand, "(IY)") && strcmp(wanted, "(IYd)") == 0);
}

static bool statement_fits(const struct statement *statement, const struct candidate *candidate)
{
    bool fits = strcmp(statement->mnemonic, candidate->mnemonic) == 0 &&
                statement->operand_count == candidate->operand_count;
    for (unsigned i = 0; fits && i < candidate->operand_count; i++)
        fits = operand_fits(&statement->operands[i], candidate->operands[i]);
    return fits;
}

static bool find_candidate(const struct statement *statement, struct candidate *candidate)
{
    for (size_t i = 0; i < CANDIDATE_COUNT; i++) {
        *candidate = candidate_at(i);
        if (statement_fits(statement, candidate))
            return true;
    }
    return false;
}

/* Whether a register's name, such as C or DE, is hexadecimal as well. */
static bool spells_number(const struct operand *operand, int32_t *value)
{
    char *end = NULL;
    *value = (int32_t)strtol(operand->shape, &end, 16);
    return *end == '\0';
}

static bool is_one_of(const char *mnemonic, const char *spaced_list)
{
    char spaced[STATEMENT_MAX_LENGTH + 3];
    snprintf(spaced, sizeof spaced, " %s ", mnemonic);
    return strstr(spaced_list, spaced) != NULL;
}

static void put_first(struct statement *statement, struct operand operand)
{
    statement->operands[1] = statement->operands[0];
    statement->operands[0] = operand;
    statement->operand_count = 2;
}

/* Rewrites what other assemblers accept as the forms spell it. */
static void respell(struct statement *statement)
{
    struct operand *first = &statement->operands[0];
    struct operand *second = &statement->operands[1];
    const char *mnemonic = statement->mnemonic;
    bool one = statement->operand_count == 1;
    bool two = statement->operand_count == 2;
    if (one && is_one_of(mnemonic, " ADD ADC SBC ")) {
        put_first(statement, (struct operand){.shape = "A"});
    } else if (one && is_one_of(mnemonic, " IN ") && has_shape(first, "(C)")) {
        put_first(statement, (struct operand){.shape = "F"});
    } else if (two && is_one_of(mnemonic, " SUB AND XOR OR CP ") && has_shape(first, "A")) {
        *first = *second;
        statement->operand_count = 1;
    } else if (two && is_one_of(mnemonic, " EX ")) {
        if (has_shape(second, "AF")) {
            *second = (struct operand){.shape = "AF'"};
        } else if (has_shape(second, "DE") || has_shape(second, "(SP)")) {
            put_first(statement, *second);
        }
    } else if (is_one_of(mnemonic, " SL1 SLI ")) {
        statement->mnemonic[2] = 'L';
    }
}

static bool fail_too_big(int32_t value, struct diag *diag)
{
    char digits[16];
    snprintf(digits, sizeof digits, "%X", (unsigned)abs(value));
    char *end = NULL;
    long as_decimal = strtol(digits, &end, 10);
    if (value > 0 && *end == '\0' && as_decimal <= 0xFF)
        return diag_fail(diag,
                         "%s does not fit in a byte; numbers are hexadecimal, so for decimal %s "
                         "write %02lX",
                         digits, digits, (unsigned long)as_decimal);
    return diag_fail(diag, "%s%s does not fit in a byte; use 00 to FF", value < 0 ? "-" : "",
                     digits);
}

static bool encode_byte(int32_t value, uint8_t *out, struct diag *diag)
{
    *out = (uint8_t)value;
    return (value >= -0x80 && value <= 0xFF) || fail_too_big(value, diag);
}

/* `letter` is as in a form, and `next` is the address after the instruction. */
static bool encode_value(char letter, int32_t value, uint16_t next, uint8_t *out, struct diag *diag)
{
    switch (letter) {
    case 'w':
        out[0] = (uint8_t)value;
        out[1] = high_byte((uint16_t)value);
        return value >= -0x8000 || diag_fail(diag, "the number does not fit; use 0000 to FFFF");
    case 'd':
        *out = (uint8_t)value;
        return value == (int8_t)*out ||
               diag_fail(diag, "the displacement is out of range; use -80 to +7F (hexadecimal)");
    case 'e':
        *out = (uint8_t)(value - next);
        return displaced(next, *out) == value ||
               diag_fail(diag,
                         "the target is out of reach; give an address from %04X to %04X, or an "
                         "offset as in $+4, or use JP",
                         displaced(next, 0x80), displaced(next, 0x7F));
    default:
        return encode_byte(value, out, diag);
    }
}

static bool encode(const struct statement *statement, const struct candidate *candidate,
                   uint16_t address, struct z80_code *code, struct diag *diag)
{
    *code = (struct z80_code){.length = candidate->form.length};
    memcpy(code->bytes, candidate->bytes, sizeof candidate->bytes);
    uint8_t *out = code->bytes + candidate->form.values_at;
    for (unsigned i = 0; i < candidate->operand_count; i++) {
        const char *letter = strpbrk(candidate->operands[i], "nwde");
        if (letter && !encode_value(*letter, statement->operands[i].value,
                                    (uint16_t)(address + code->length), out++, diag))
            return false;
    }
    return true;
}

static bool encode_data(const struct statement *statement, struct z80_code *code, struct diag *diag)
{
    *code = (struct z80_code){.length = statement->operand_count};
    if (code->length == 0)
        return diag_fail(diag, "no bytes follow; write them as in DB ED,70");
    for (unsigned i = 0; i < code->length; i++) {
        const struct operand *operand = &statement->operands[i];
        int32_t value = operand->value;
        /* No register makes sense here, so DB DE,AD is two bytes. */
        if (!has_shape(operand, "#") && !spells_number(operand, &value))
            return diag_fail(diag, "operand %u is not a byte; write them as in DB ED,70", i + 1);
        if (!encode_byte(value, &code->bytes[i], diag))
            return false;
    }
    return true;
}

static void append_form(struct strbuf *list, const char *form)
{
    for (; *form; form++) {
        if (*form == 'w')
            strbuf_append(list, "nn");
        else if (*form == 'd')
            strbuf_append(list, "+d");
        else
            strbuf_append_char(list, *form);
    }
}

/* Lists the mnemonic's forms; with `first`, only those that begin with that operand. */
static void list_forms(const char *mnemonic, const struct operand *first, struct strbuf *list)
{
    struct map listed = {0};
    for (size_t i = 0; i < CANDIDATE_COUNT && listed.count <= MAX_FORMS_LISTED; i++) {
        struct candidate candidate = candidate_at(i);
        if (strcmp(candidate.mnemonic, mnemonic) == 0 &&
            (!first || operand_fits(first, candidate.operands[0])) &&
            map_add(&listed, candidate.form.text, i)) {
            strbuf_append(list, list->length ? " | " : "");
            append_form(list, listed.count > MAX_FORMS_LISTED ? "..." : candidate.form.text);
        }
    }
    map_finish(&listed);
}

static bool fail_unknown_mnemonic(const char *mnemonic, struct diag *diag)
{
    struct arena names = {0};
    struct suggestion near = {.wanted = mnemonic};
    for (size_t i = 0; i < CANDIDATE_COUNT; i++) {
        struct candidate candidate = candidate_at(i);
        suggest_consider(&near, arena_strdup(&names, candidate.mnemonic));
    }
    diag_fail(diag, "%s is not a Z80 instruction%s", mnemonic,
              near.best ? suggest_hint(&near) : "; use Zilog's names, such as LD, IN and OUT");
    arena_finish(&names);
    return false;
}

/* "LD A,DE" may have meant the number. */
static bool would_fit_as_number(struct statement statement, unsigned position)
{
    struct operand *operand = &statement.operands[position];
    struct candidate candidate;
    if (!spells_number(operand, &operand->value))
        return false;
    *operand = (struct operand){.shape = "#", .value = operand->value};
    return find_candidate(&statement, &candidate);
}

static bool fail_no_form(const struct statement *statement, struct diag *diag)
{
    for (unsigned i = 0; i < statement->operand_count; i++) {
        if (would_fit_as_number(*statement, i)) {
            const char *name = statement->operands[i].shape;
            return diag_fail(diag, "register %s cannot stand here; for the number, write 0%s", name,
                             name);
        }
    }
    struct strbuf list = {0};
    list_forms(statement->mnemonic, &statement->operands[0], &list);
    if (list.length == 0)
        list_forms(statement->mnemonic, NULL, &list);
    if (list.length == 0)
        return fail_unknown_mnemonic(statement->mnemonic, diag);
    diag_fail(diag, "%s does not take these operands; try %s", statement->mnemonic, list.data);
    strbuf_finish(&list);
    return false;
}

static bool assemble(struct statement *statement, uint16_t address, struct z80_code *code,
                     struct diag *diag)
{
    if (is_one_of(statement->mnemonic, " DB DEFB "))
        return encode_data(statement, code, diag);
    respell(statement);
    struct candidate candidate;
    return find_candidate(statement, &candidate)
               ? encode(statement, &candidate, address, code, diag)
               : fail_no_form(statement, diag);
}

bool z80_assemble(const char *text, uint16_t address, struct z80_code *code, struct diag *diag)
{
    struct statement statement;
    return (z80_parse_statement(text, address, &statement, diag) &&
            assemble(&statement, address, code, diag)) ||
           diag_prefix(diag, "\"%.*s\"", STATEMENT_MAX_LENGTH, text);
}
