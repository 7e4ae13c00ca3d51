/*
 * Expressions. Each is read once for its value, in pasmo's order and 16 bits without sign, and
 * again as other assemblers would, so that a warning is given only if the value really differs.
 */
#include "host/assembler/state.h"

#include "base/text/text.h"

#include <string.h>

enum {
    DEEPEST = 256
};

/* pasmo's levels, loosest first. */
enum {
    LEVEL_CHOICE = 1,
    LEVEL_HIGH,
    LEVEL_NOT = 7,
    LEVEL_SUM = 9,
    LEVEL_OPERAND = 20,
};

enum operation {
    EITHER,
    BOTH,
    OR,
    XOR,
    AND,
    EQUAL,
    UNEQUAL,
    LESS,
    AT_MOST,
    MORE,
    AT_LEAST,
    ADD,
    SUBTRACT,
    SHIFT_LEFT,
    SHIFT_RIGHT,
    MULTIPLY,
    DIVIDE,
    MODULO,
    NO_OPERATION,
};

static const struct {
    const char *sign, *word, *foreign_sign;
    int level, c_level;
} operators[NO_OPERATION] = {
    [EITHER] = {"||", NULL, NULL, 3, 3},
    [BOTH] = {"&&", NULL, NULL, 4, 4},
    [OR] = {"|", "OR", NULL, 5, 5},
    [XOR] = {NULL, "XOR", "^", 5, 6},
    [AND] = {"&", "AND", NULL, 6, 7},
    [EQUAL] = {"=", "EQ", "==", 8, 8},
    [UNEQUAL] = {"!=", "NE", "<>", 8, 8},
    [LESS] = {"<", "LT", NULL, 8, 9},
    [AT_MOST] = {"<=", "LE", NULL, 8, 9},
    [MORE] = {">", "GT", NULL, 8, 9},
    [AT_LEAST] = {">=", "GE", NULL, 8, 9},
    [ADD] = {"+", NULL, NULL, 9, 11},
    [SUBTRACT] = {"-", NULL, NULL, 9, 11},
    [SHIFT_LEFT] = {"<<", "SHL", NULL, 10, 10},
    [SHIFT_RIGHT] = {">>", "SHR", NULL, 10, 10},
    [MULTIPLY] = {"*", NULL, NULL, 10, 12},
    [DIVIDE] = {"/", NULL, NULL, 10, 12},
    [MODULO] = {"%", "MOD", NULL, 10, 12},
};

struct reading {
    struct assembler *as;
    bool counts;         /* its faults are reported, and its names are used */
    bool tight_prefixes; /* NOT, HIGH and LOW take one operand, and not all that follows */
    bool loose_minus, c_order, c_arithmetic;
    bool true_is_one;

    unsigned depth;
    unsigned skipping; /* within the side of && or ?: that is not needed */
    bool is_foreign;   /* pasmo would refuse it */
    bool has_operator, has_word, has_minus, is_unknown;
};

static int32_t fit(const struct reading *reading, int64_t number)
{
    return reading->c_arithmetic ? (int32_t)(uint32_t)number : (uint16_t)number;
}

static int32_t truth(const struct reading *reading, bool holds)
{
    return holds ? fit(reading, reading->true_is_one ? 1 : -1) : 0;
}

static bool is_live(const struct reading *reading)
{
    return reading->counts && reading->skipping == 0;
}

static bool is_spelt(const struct token *token, const char *spelling)
{
    return spelling && text_upper(*token->start) == *spelling && token_is(token, spelling);
}

static enum operation next_operation(struct reading *reading)
{
    struct token *token = &reading->as->token;
    /* After a value, &7 and %10 can only be operators. */
    if (token->kind == TOKEN_NUMBER && strchr("&%", *token->start)) {
        *token = (struct token){.kind = TOKEN_SIGN, .start = token->start, .end = token->start + 1};
        reading->is_foreign = true;
    }
    enum operation found = token->kind == TOKEN_END ? NO_OPERATION : EITHER;
    for (; found < NO_OPERATION; found++) {
        bool is_foreign = is_spelt(token, operators[found].foreign_sign);
        reading->is_foreign |= is_foreign;
        if (is_foreign || is_spelt(token, operators[found].sign) ||
            is_spelt(token, operators[found].word))
            break;
    }
    return found;
}

static int32_t divide(struct reading *reading, enum operation operation, int64_t a, int64_t b)
{
    if (b != 0)
        return fit(reading, operation == DIVIDE ? a / b : a % b);
    if (is_live(reading))
        asm_fail_later(reading->as, "this divides by zero");
    reading->is_unknown |= reading->skipping == 0;
    return 0;
}

static int32_t apply(struct reading *reading, enum operation operation, int64_t a, int64_t b)
{
    switch (operation) {
    case EITHER:
        return truth(reading, a || b);
    case BOTH:
        return truth(reading, a && b);
    case OR:
        return fit(reading, a | b);
    case XOR:
        return fit(reading, a ^ b);
    case AND:
        return fit(reading, a & b);
    case EQUAL:
        return truth(reading, a == b);
    case UNEQUAL:
        return truth(reading, a != b);
    case LESS:
        return truth(reading, a < b);
    case AT_MOST:
        return truth(reading, a <= b);
    case MORE:
        return truth(reading, a > b);
    case AT_LEAST:
        return truth(reading, a >= b);
    case ADD:
        return fit(reading, a + b);
    case SUBTRACT:
        return fit(reading, a - b);
    case SHIFT_LEFT:
        return fit(reading, a * ((int64_t)1 << (b & 31)));
    case SHIFT_RIGHT:
        return fit(reading, a < 0 ? ~(~a >> (b & 31)) : a >> (b & 31));
    case MULTIPLY:
        return fit(reading, a * b);
    default:
        return divide(reading, operation, a, b);
    }
}

static bool parse(struct reading *reading, int level, int32_t *value);

static bool parse_unless(struct reading *reading, bool skipped, int level, int32_t *value)
{
    reading->skipping += skipped;
    bool ok = parse(reading, level, value);
    reading->skipping -= skipped;
    return ok;
}

static bool parse_character(struct reading *reading, int32_t *value)
{
    struct assembler *as = reading->as;
    asm_decode_string(as, true);
    const unsigned char *bytes = (const unsigned char *)strbuf_text(&as->string);
    if (as->string.length == 2 && as->extended && bytes[0] < 0x80) {
        *value = bytes[0] << 8 | bytes[1];
    } else if (as->string.length == 1) {
        /* pasmo gives a character a sign. */
        *value = bytes[0] < 0x80 || reading->c_order ? bytes[0] : 0xFF00 | bytes[0];
        reading->has_operator |= bytes[0] >= 0x80;
    } else {
        return asm_fail(as, "only a string of one or two ASCII characters can be a number");
    }
    return true;
}

static void read_number(struct reading *reading, int32_t *value)
{
    const struct token *token = &reading->as->token;
    *value = fit(reading, token->value);
    reading->has_operator |= token->value > UINT16_MAX;
    if (is_live(reading) && *token->start == '0' && token->value > 7 &&
        token->start + strspn(token->start, "01234567") == token->end)
        asm_warn(reading->as,
                 "%.*s was read as decimal, but z80asm reads a leading 0 as octal; drop the 0, or "
                 "add h for hexadecimal",
                 token_length(token), token->start);
}

static void read_name(struct reading *reading, int32_t *value)
{
    struct assembler *as = reading->as;
    const struct symbol *symbol = asm_look_up(as, &as->token, is_live(reading));
    if (symbol)
        *value = reading->c_arithmetic ? symbol->in_c_arithmetic : symbol->value;
    reading->is_unknown |= !symbol && reading->skipping == 0;
}

/* 1b is binary, unless a jump takes it or it is spelt 1_b. */
static bool is_temporary(struct reading *reading)
{
    struct assembler *as = reading->as;
    if (!asm_means_temporary(as, &as->token))
        return false;
    if (as->token.kind == TOKEN_BAD_NUMBER || as->in_jump)
        return true;
    if (is_live(reading))
        asm_warn(as,
                 "%.*s was read as a binary number, as sjasmplus reads it outside a jump; for the "
                 "label, put _ before the b",
                 token_length(&as->token), as->token.start);
    return false;
}

static bool parse_defined(struct reading *reading, int32_t *value)
{
    struct assembler *as = reading->as;
    bool bracketed = as->extended && asm_accept(as, "(");
    struct token name;
    if (!asm_expect_name(as, &name))
        return false;
    *value = truth(reading, asm_is_defined(as, &name));
    return !bracketed || asm_expect(as, ")");
}

static bool parse_operand(struct reading *reading, int32_t *value)
{
    struct assembler *as = reading->as;
    const struct token *token = &as->token;
    *value = 0;
    if (!asm_spend(as, 1))
        return false;
    if (asm_accept(as, "("))
        return parse(reading, LEVEL_CHOICE, value) && asm_expect(as, ")");
    if (asm_accept(as, "DEFINED"))
        return parse_defined(reading, value);
    if (asm_accept(as, "NUL")) {
        *value = truth(reading, token->kind == TOKEN_END);
        asm_seek(as, strchr(token->start, '\0'));
        return true;
    }
    if (token_is(token, "$") || (as->extended && token_is(token, "ASMPC"))) {
        *value = as->pass.here;
        as->used_here = true;
    } else if (asm_can_name(as, token) || is_temporary(reading)) {
        read_name(reading, value);
    } else if (token->kind == TOKEN_NUMBER) {
        read_number(reading, value);
    } else if (token->kind != TOKEN_STRING) {
        return asm_fail_expected(as, "a value");
    } else if (!parse_character(reading, value)) {
        return false;
    }
    asm_advance(as);
    return true;
}

static bool parse_prefixed(struct reading *reading, int level, int32_t *value);

/* A sign takes a whole product, so that -6/2 is -3 although numbers have no sign. */
static bool parse_signed(struct reading *reading, int level, int32_t *value)
{
    if (!parse_prefixed(reading, level > LEVEL_NOT ? level : LEVEL_NOT, value))
        return false;
    if (level > LEVEL_SUM + 1 + (reading->c_order ? 2 : 0) || reading->c_arithmetic)
        return true;
    for (enum operation next; (next = next_operation(reading)) >= MULTIPLY && next <= MODULO;) {
        int32_t right = 0;
        asm_advance(reading->as);
        if (!parse(reading, LEVEL_OPERAND, &right))
            return false;
        *value = apply(reading, next, *value, right);
    }
    return true;
}

/* One character for each of the operators that go before a value; or 0. */
static char prefix_of(const struct token *token)
{
    if (token->kind == TOKEN_SIGN && token_length(token) == 1 && strchr("+-~!", *token->start))
        return *token->start;
    if (token->word != WORD_OPERATOR)
        return 0;
    return token_is(token, "NOT")    ? '~'
           : token_is(token, "HIGH") ? 'H'
           : token_is(token, "LOW")  ? 'L'
                                     : 0;
}

static int32_t apply_prefix(const struct reading *reading, char prefix, int64_t value)
{
    switch (prefix) {
    case '-':
        return fit(reading, -value);
    case '~':
        return fit(reading, ~value);
    case '!':
        return truth(reading, value == 0);
    case 'H':
        return (uint16_t)value >> 8;
    case 'L':
        return (uint8_t)value;
    default:
        return fit(reading, value);
    }
}

static bool descend(struct reading *reading)
{
    return ++reading->depth <= DEEPEST ||
           asm_fail(reading->as, "the expression is nested too deeply; split it with EQU");
}

static bool parse_prefixed(struct reading *reading, int level, int32_t *value)
{
    const char prefix = prefix_of(&reading->as->token);
    if (!prefix)
        return parse_operand(reading, value);
    const int own_level = prefix == 'H' || prefix == 'L' ? LEVEL_HIGH : LEVEL_NOT;
    const bool is_sign = prefix == '-' || prefix == '+';
    reading->is_foreign |= own_level < level;
    reading->has_operator = true;
    reading->has_minus |= prefix == '-';
    reading->has_word |= token_is(&reading->as->token, "NOT");
    asm_advance(reading->as);
    if (!descend(reading) ||
        !(is_sign && !reading->loose_minus
              ? parse_signed(reading, level, value)
              : parse(reading, reading->tight_prefixes ? LEVEL_OPERAND : own_level, value)))
        return false;
    reading->depth--;
    *value = apply_prefix(reading, prefix, *value);
    return true;
}

static bool parse_choice(struct reading *reading, int32_t *value)
{
    int32_t sides[2] = {0, 0};
    if (!parse_unless(reading, *value == 0, LEVEL_CHOICE, &sides[0]) ||
        !asm_expect(reading->as, ":") ||
        !parse_unless(reading, *value != 0, LEVEL_CHOICE, &sides[1]))
        return false;
    *value = sides[*value == 0];
    return true;
}

/* Takes the operators of this level and tighter ones. */
static bool parse(struct reading *reading, int level, int32_t *value)
{
    if (!descend(reading) || !parse_prefixed(reading, level, value))
        return false;
    for (enum operation next; (next = next_operation(reading)) != NO_OPERATION;) {
        int own_level = reading->c_order ? operators[next].c_level : operators[next].level;
        if (own_level < level)
            break;
        reading->has_operator = true;
        reading->has_word |= reading->as->token.kind == TOKEN_RESERVED;
        asm_advance(reading->as);
        int32_t right = 0;
        bool is_decided = next == (*value ? EITHER : BOTH);
        if (!parse_unless(reading, is_decided, own_level + 1, &right))
            return false;
        *value = apply(reading, next, *value, right);
    }
    if (level == LEVEL_CHOICE && asm_accept(reading->as, "?") && !parse_choice(reading, value))
        return false;
    reading->depth--;
    return true;
}

/* The expression is known to parse. `usual` stands if this reading gives no value. */
static int32_t read_again(struct reading reading, const char *text, int32_t usual)
{
    int32_t value = 0;
    asm_seek(reading.as, text);
    return parse(&reading, LEVEL_CHOICE, &value) && !reading.is_unknown ? value : usual;
}

struct value asm_plain_value(uint16_t number)
{
    return (struct value){number, number, number, number, false};
}

bool asm_evaluate(struct assembler *as, struct value *value)
{
    const char *text = as->token.start;
    int32_t number = 0;
    struct reading survey = {.as = as};
    if (!parse(&survey, LEVEL_CHOICE, &number) || (survey.is_foreign && !as->extended))
        return false;
    struct reading ours = {.as = as, .counts = true, .tight_prefixes = survey.is_foreign};
    asm_seek(as, text);
    if (!parse(&ours, LEVEL_CHOICE, &number))
        return false;
    *value = asm_plain_value((uint16_t)number);
    value->is_unknown = ours.is_unknown;
    const struct token next = as->token;
    if (survey.has_minus && !survey.is_foreign)
        value->with_loose_minus =
            (uint16_t)read_again((struct reading){.as = as, .loose_minus = true}, text, number);
    struct reading others = {.as = as, .tight_prefixes = true, .c_order = true};
    if (survey.has_operator)
        value->in_c_order = (uint16_t)read_again(others, text, number);
    /* The assemblers that spell operators as words make truth -1, as pasmo does. */
    others.c_arithmetic = true;
    others.true_is_one = !survey.has_word;
    value->in_c_arithmetic = read_again(others, text, number);
    as->token = next;
    return true;
}
