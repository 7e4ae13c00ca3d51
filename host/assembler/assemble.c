
#include "host/assembler/statement.h"

#include <stdlib.h>

/* Whether a register's name, such as C or DE, is hexadecimal as well. */
static bool spells_number(const struct operand *operand, int32_t *value)
{
    char *end = NULL;
    *value = (int32_t)strtol(operand->shape, &end, 16);
    return *end == '\0';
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

/* "LD A,DE" may have meant the number. */
static bool would_fit_as_number(struct encoder *encoder, struct statement statement,
                                unsigned position)
{
    struct operand *operand = &statement.operands[position];
    if (!spells_number(operand, &operand->value))
        return false;
    *operand = (struct operand){.shape = "#", .value = operand->value};
    return encoder_find(encoder, &statement) != NULL;
}

static bool fail_no_form(struct encoder *encoder, const struct statement *statement,
                         struct diag *diag)
{
    for (unsigned i = 0; i < statement->operand_count; i++) {
        if (would_fit_as_number(encoder, *statement, i)) {
            const char *name = statement->operands[i].shape;
            return diag_fail(diag, "register %s cannot stand here; for the number, write 0%s", name,
                             name);
        }
    }
    return encoder_fail(encoder, statement, diag);
}

static bool assemble(struct statement *statement, uint16_t address, struct z80_code *code,
                     struct diag *diag)
{
    if (is_one_of(statement->mnemonic, " DB DEFB "))
        return encode_data(statement, code, diag);
    statement_respell(statement);
    struct encoder encoder = {0};
    const struct candidate *candidate = encoder_find(&encoder, statement);
    bool ok = candidate ? encode_statement(statement, candidate, address, code, diag)
                        : fail_no_form(&encoder, statement, diag);
    encoder_finish(&encoder);
    return ok;
}

bool z80_assemble(const char *text, uint16_t address, struct z80_code *code, struct diag *diag)
{
    struct statement statement;
    return (z80_parse_statement(text, address, &statement, diag) &&
            assemble(&statement, address, code, diag)) ||
           diag_prefix(diag, "\"%.*s\"", STATEMENT_MAX_LENGTH, text);
}
