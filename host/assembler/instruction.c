/* An instruction in a source: reads its operands, and hands them to the encoder. */
#include "host/assembler/state.h"

#include "base/text/text.h"

#include <stdio.h>
#include <string.h>

enum {
    INSTRUCTION_WORK = 128,
    NAME_SIZE = 4,
};

struct instruction {
    struct statement statement;
    struct value values[Z80_CODE_LIMIT];
    bool is_bracketed[Z80_CODE_LIMIT]; /* in round brackets, which may be only a sum's */
    bool begins_bracketed[Z80_CODE_LIMIT];
};

static void copy_in_capitals(const struct token *token, char *out)
{
    for (const char *at = token->start; at < token->end; at++)
        *out++ = text_upper(*at);
    *out = '\0';
}

static bool read_register(struct assembler *as, char name[NAME_SIZE])
{
    static const char *const aliases[][2] = {
        {"F", "F"},    {"HX", "IXH"}, {"XH", "IXH"}, {"LX", "IXL"}, {"XL", "IXL"},
        {"HY", "IYH"}, {"YH", "IYH"}, {"LY", "IYL"}, {"YL", "IYL"},
    };
    const struct token *token = &as->token;
    *name = '\0';
    if (token->word == WORD_REGISTER)
        copy_in_capitals(token, name);
    for (size_t i = 0; as->extended && i < ARRAY_LENGTH(aliases); i++) {
        if (token_is(token, aliases[i][0]) && !asm_look_up(as, token, false))
            snprintf(name, NAME_SIZE, "%s", aliases[i][1]);
    }
    if (*name)
        asm_advance(as);
    return *name != '\0';
}

static bool read_displacement(struct assembler *as, struct value *value)
{
    if (asm_accept(as, "+"))
        return asm_evaluate(as, value);
    /* pasmo takes the minus off, and negates all that follows. */
    const char *minus = as->token.start;
    if (!asm_evaluate(as, value))
        return false;
    if (as->extended || value->with_loose_minus != value->number)
        return true;
    const struct token next = as->token;
    struct value rest;
    asm_seek(as, minus + 1);
    if (asm_evaluate(as, &rest) && rest.number <= 0x80)
        value->with_loose_minus = (uint16_t)-rest.number;
    as->token = next;
    return true;
}

/* What is inside the brackets of an operand that names memory or a port. */
static bool read_indirect(struct assembler *as, struct operand *operand, struct value *value)
{
    char name[NAME_SIZE];
    if (!read_register(as, name)) {
        snprintf(operand->shape, sizeof operand->shape, "(#)");
        return asm_evaluate(as, value);
    }
    bool is_displaced =
        is_one_of(name, " IX IY ") && (token_is(&as->token, "+") || token_is(&as->token, "-"));
    snprintf(operand->shape, sizeof operand->shape, is_displaced ? "(%sd)" : "(%s)", name);
    return !is_displaced || read_displacement(as, value);
}

/* Whether the bracket that opens here closes before the operand's end, as in (1+2)*3. */
static bool bracket_closes_early(const struct assembler *as)
{
    struct token token = as->token;
    for (size_t depth = 0; token.kind != TOKEN_END;) {
        depth += token_is(&token, "(");
        depth -= token_is(&token, ")");
        token = lex(&as->lexer, token.end);
        if (depth == 0)
            break;
    }
    return token.kind != TOKEN_END && !token_is(&token, ",");
}

static bool read_operand(struct assembler *as, struct instruction *instruction, unsigned i)
{
    struct operand *operand = &instruction->statement.operands[i];
    struct value *value = &instruction->values[i];
    if (read_register(as, operand->shape))
        return true;
    if (token_is(&as->token, "(")) {
        instruction->begins_bracketed[i] = bracket_closes_early(as);
        instruction->is_bracketed[i] = !instruction->begins_bracketed[i];
    }
    bool ok = true;
    if (instruction->is_bracketed[i] || token_is(&as->token, "[")) {
        asm_advance(as);
        ok = read_indirect(as, operand, value) &&
             asm_expect(as, instruction->is_bracketed[i] ? ")" : "]");
    } else {
        *operand = (struct operand){.shape = "#"};
        ok = asm_evaluate(as, value);
    }
    operand->value = value->number;
    return ok;
}

static bool read_operands(struct assembler *as, struct instruction *instruction)
{
    unsigned *count = &instruction->statement.operand_count;
    if (as->token.kind == TOKEN_END)
        return true;
    do {
        if (*count == Z80_CODE_LIMIT)
            return asm_fail(as, "no instruction has so many operands");
        if (!read_operand(as, instruction, (*count)++))
            return false;
    } while (asm_accept(as, ","));
    return asm_expect_end(as);
}

static const struct candidate *find_with_shape(struct assembler *as,
                                               const struct statement *statement, unsigned i,
                                               const char *shape)
{
    struct statement changed = *statement;
    snprintf(changed.operands[i].shape, sizeof changed.operands[i].shape, "%s", shape);
    return encoder_find(&as->encoder, &changed);
}

/* Where no form reads memory, brackets are a sum's. JP (x) is too likely a slip for that. */
static const struct candidate *find_without_brackets(struct assembler *as,
                                                     struct instruction *instruction)
{
    struct statement *statement = &instruction->statement;
    if (statement->operand_count == 1 && is_one_of(statement->mnemonic, " JP "))
        return NULL;
    for (unsigned i = 0; i < statement->operand_count; i++) {
        if (!instruction->is_bracketed[i] || !has_shape(&statement->operands[i], "(#)"))
            continue;
        const struct candidate *candidate = find_with_shape(as, statement, i, "#");
        if (!candidate)
            continue;
        struct source_warning *warning =
            strpbrk(candidate->operands[i], "nwe")
                ? asm_warn(as, "the brackets were passed over, as no such instruction reads "
                               "memory; drop them if the number itself is meant")
                : NULL;
        if (warning)
            warning->drops_memory_read =
                *candidate->operands[i] == 'n' && !strchr(candidate->operands[0], 'd');
        return candidate;
    }
    return NULL;
}

/* pasmo puts a prefix before LD H,IXL, LD (HL),IXH and RLC IXH, though the Z80 has none of them. */
static const struct candidate *find_with_false_half(struct assembler *as,
                                                    struct statement *statement, uint8_t *prefix)
{
    for (unsigned i = 0; !as->extended && i < statement->operand_count; i++) {
        const char *shape = statement->operands[i].shape;
        const struct candidate *candidate = is_one_of(shape, " IXH IXL IYH IYL ")
                                                ? find_with_shape(as, statement, i, shape + 2)
                                                : NULL;
        if (candidate && candidate->bytes[0] != PREFIX_ED && candidate->bytes[0] != PREFIX_IX &&
            candidate->bytes[0] != PREFIX_IY && !has_shape(&statement->operands[1], "(HL)")) {
            *prefix = shape[1] == 'X' ? PREFIX_IX : PREFIX_IY;
            asm_warn(as,
                     "the Z80 has no such instruction; it was given pasmo's bytes, which do "
                     "something else, so move %s through another register",
                     shape);
            return candidate;
        }
    }
    return NULL;
}

static void check_displacement(struct assembler *as, struct operand *operand)
{
    if (operand->value > 0xFF && operand->value < 0xFF80)
        asm_fail_later(as, "the displacement is out of range; it may be from -128 to 127");
    else if (operand->value > 0x7F && operand->value <= 0xFF)
        asm_warn(as,
                 "a displacement only reaches +127, so the Z80 will take this one as %d; write "
                 "that if it is meant",
                 (int)operand->value - 0x100);
    operand->value = (operand->value & 0x7F) - (operand->value & 0x80);
}

/* Warns of each value, and cuts it to the size that the form has room for. */
static void fit_values(struct assembler *as, struct instruction *instruction,
                       const struct candidate *candidate)
{
    struct statement *statement = &instruction->statement;
    for (unsigned i = 0; i < statement->operand_count; i++) {
        struct operand *operand = &statement->operands[i];
        const char *form = candidate->operands[i];
        asm_check_value(as, &instruction->values[i], strpbrk(form, "nd") ? 0xFF : UINT16_MAX);
        if (strchr(form, 'n'))
            operand->value &= 0xFF;
        if (strchr(form, 'd'))
            check_displacement(as, operand);
        if (instruction->begins_bracketed[i] && find_with_shape(as, statement, i, "(#)"))
            asm_warn(as, "the operand was taken as a number, since its brackets do not enclose "
                         "all of it, but some assemblers read memory here; begin it with 0+ for "
                         "the number, or put brackets round all of it for memory");
    }
}

static bool emit_instruction(struct assembler *as, struct instruction *instruction)
{
    struct statement *statement = &instruction->statement;
    uint8_t prefix = 0;
    const struct candidate *candidate = encoder_find(&as->encoder, statement);
    if (!candidate)
        candidate = find_without_brackets(as, instruction);
    if (!candidate)
        candidate = find_with_false_half(as, statement, &prefix);
    struct diag diag;
    if (!candidate) {
        /* The number of a bit or a restart may be right in a later pass. */
        if (!as->pass.has_failed && !encoder_fail(&as->encoder, statement, &diag))
            asm_fail_later(as, "%s", diag.message);
        return asm_spend(as, (size_t)INSTRUCTION_WORK * 8);
    }
    fit_values(as, instruction, candidate);
    struct z80_code code;
    if (!encode_statement(statement, candidate, as->pass.here, &code, &diag))
        asm_fail_later(as,
                       "the target is too far; JR and DJNZ reach 128 bytes, and JP any distance");
    return asm_spend(as, INSTRUCTION_WORK) && asm_emit(as, &prefix, prefix != 0) &&
           asm_emit(as, code.bytes, code.length);
}

/* Respelling may add or drop a first operand, so the last one's details follow it. */
static void respell(struct instruction *instruction)
{
    struct statement *statement = &instruction->statement;
    const unsigned before = statement->operand_count;
    if (before == 0 && is_one_of(statement->mnemonic, " EXA "))
        *statement = (struct statement){"EX", {{.shape = "AF"}, {.shape = "AF"}}, 2};
    struct operand *first = &statement->operands[0];
    if (before == 1 && is_one_of(statement->mnemonic, " JP ") &&
        is_one_of(first->shape, " HL IX IY ")) {
        const struct operand pair = *first;
        snprintf(first->shape, sizeof first->shape, "(%.2s)", pair.shape);
    }
    statement_respell(statement);
    if (before == 0 || before == statement->operand_count)
        return;
    const unsigned to = statement->operand_count - 1;
    instruction->values[to] = instruction->values[before - 1];
    instruction->is_bracketed[to] = instruction->is_bracketed[before - 1];
    instruction->begins_bracketed[to] = instruction->begins_bracketed[before - 1];
    instruction->values[1 - to] = asm_plain_value(0);
}

/* pasmo takes RET with any one word that is no condition for a plain RET. */
static void check_return(struct assembler *as)
{
    static const char *const conditions[] = {"NZ", "Z", "NC", "C", "PO", "PE", "P", "M"};
    for (size_t i = 0; i < ARRAY_LENGTH(conditions); i++) {
        if (token_is(&as->token, conditions[i]))
            return;
    }
    if (lex(&as->lexer, as->token.end).kind == TOKEN_END)
        asm_pass_over_rest(as, "RET");
}

bool asm_run_instruction(struct assembler *as, const struct token *mnemonic)
{
    struct instruction instruction = {0};
    struct statement *statement = &instruction.statement;
    copy_in_capitals(mnemonic, statement->mnemonic);
    if (token_is(mnemonic, "RET"))
        check_return(as);
    as->in_jump = as->extended && is_one_of(statement->mnemonic, " JP JR DJNZ CALL ");
    bool ok = read_operands(as, &instruction);
    as->in_jump = false;
    if (!ok)
        return false;
    if (!as->extended)
        return emit_instruction(as, &instruction);
    respell(&instruction);
    const unsigned count = statement->operand_count;
    if (count < 2 || !is_one_of(statement->mnemonic, " PUSH POP "))
        return emit_instruction(as, &instruction);
    /* sjasmplus takes a list. */
    statement->operand_count = 1;
    for (unsigned i = 0; ok && i < count; i++) {
        statement->operands[0] = statement->operands[i];
        ok = emit_instruction(as, &instruction);
    }
    return ok;
}
