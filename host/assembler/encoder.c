/* Encodes by searching the disassembler's forms for the first that fits. */
#include "host/assembler/encoder.h"

#include "base/text/text.h"

#include <stdio.h>
#include <string.h>

#define MAX_FORMS_LISTED 12

static const uint8_t pages[][2] = {{0},
                                   {PREFIX_CB},
                                   {PREFIX_ED},
                                   {PREFIX_IX},
                                   {PREFIX_IY},
                                   {PREFIX_IX, PREFIX_CB},
                                   {PREFIX_IY, PREFIX_CB}};

#define CANDIDATE_COUNT (256 * ARRAY_LENGTH(pages))

/* Every opcode, in an order that puts the usual encoding before its duplicates. */
static struct candidate decode(size_t number)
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

static const struct candidate *candidate_at(struct encoder *encoder, size_t number)
{
    if (!encoder->candidates)
        encoder->candidates = must_realloc(NULL, CANDIDATE_COUNT, sizeof *encoder->candidates);
    for (; encoder->decoded <= number; encoder->decoded++)
        encoder->candidates[encoder->decoded] = decode(encoder->decoded);
    return &encoder->candidates[number];
}

void encoder_finish(struct encoder *encoder)
{
    free(encoder->candidates);
}

bool has_shape(const struct operand *operand, const char *shape)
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
    bool fits = statement->mnemonic[0] == candidate->mnemonic[0] &&
                strcmp(statement->mnemonic, candidate->mnemonic) == 0 &&
                statement->operand_count == candidate->operand_count;
    for (unsigned i = 0; fits && i < candidate->operand_count; i++)
        fits = operand_fits(&statement->operands[i], candidate->operands[i]);
    return fits;
}

const struct candidate *encoder_find(struct encoder *encoder, const struct statement *statement)
{
    for (size_t i = 0; i < CANDIDATE_COUNT; i++) {
        const struct candidate *candidate = candidate_at(encoder, i);
        if (statement_fits(statement, candidate))
            return candidate;
    }
    return NULL;
}

bool is_one_of(const char *mnemonic, const char *spaced_list)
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

void statement_respell(struct statement *statement)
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

bool encode_byte(int32_t value, uint8_t *out, struct diag *diag)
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
        out[1] = (uint8_t)((uint16_t)value >> 8);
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

bool encode_statement(const struct statement *statement, const struct candidate *candidate,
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
static void list_forms(struct encoder *encoder, const char *mnemonic, const struct operand *first,
                       struct strbuf *list)
{
    struct map listed = {0};
    for (size_t i = 0; i < CANDIDATE_COUNT && listed.count <= MAX_FORMS_LISTED; i++) {
        const struct candidate *candidate = candidate_at(encoder, i);
        if (strcmp(candidate->mnemonic, mnemonic) == 0 &&
            (!first || operand_fits(first, candidate->operands[0])) &&
            map_add(&listed, candidate->form.text, i)) {
            strbuf_append(list, list->length ? " | " : "");
            append_form(list, listed.count > MAX_FORMS_LISTED ? "..." : candidate->form.text);
        }
    }
    map_finish(&listed);
}

static bool fail_unknown_mnemonic(struct encoder *encoder, const char *mnemonic, struct diag *diag)
{
    struct suggestion near = {.wanted = mnemonic};
    for (size_t i = 0; i < CANDIDATE_COUNT; i++)
        suggest_consider(&near, candidate_at(encoder, i)->mnemonic);
    return diag_fail(diag, "%s is not a Z80 instruction%s", mnemonic,
                     near.best ? suggest_hint(&near)
                               : "; use Zilog's names, such as LD, IN and OUT");
}

bool encoder_fail(struct encoder *encoder, const struct statement *statement, struct diag *diag)
{
    struct strbuf list = {0};
    list_forms(encoder, statement->mnemonic, &statement->operands[0], &list);
    if (list.length == 0)
        list_forms(encoder, statement->mnemonic, NULL, &list);
    if (list.length == 0)
        return fail_unknown_mnemonic(encoder, statement->mnemonic, diag);
    diag_fail(diag, "%s does not take these operands; try %s", statement->mnemonic, list.data);
    strbuf_finish(&list);
    return false;
}
