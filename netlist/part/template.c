#include "netlist/part/template.h"

#include "base/text/text.h"

#include <stdio.h>
#include <string.h>

#define MAX_EXPANSION 65536
#define MAX_WORD 96
#define WORD_ENDS " \t\r\n[]():;="

struct expander {
    struct template_scope scope;
    struct strbuf *out;
    struct diag *diag;
    char word[MAX_WORD + 1]; /* as far as it is built */
    size_t words_written;    /* for the word in hand */
    bool is_compared;        /* that word is all in braces, and follows == or != */
};

struct range {
    struct template_value first, last;
};

static bool is_capital(long character)
{
    return character >= 'A' && character <= 'Z';
}

static size_t variable_length(const char *text)
{
    return strspn(text, "abcdefghijklmnopqrstuvwxyz_");
}

static bool read_variable(const struct expander *expander, const char **text,
                          struct template_value *value)
{
    size_t length = variable_length(*text);
    for (size_t i = expander->scope.count; i-- > 0;) {
        const struct template_variable *variable = &expander->scope.variables[i];
        if (variable->name_length == length && strncmp(variable->name, *text, length) == 0) {
            *value = variable->value;
            *text += length;
            return true;
        }
    }
    return diag_fail(expander->diag, "\"%.*s\" is not a variable; begin with \"for %.*s=1..4:\"",
                     (int)length, *text, (int)length, *text);
}

static bool read_factor(const struct expander *expander, const char **text,
                        struct template_value *value)
{
    *value = (struct template_value){0};
    *text = text_skip_spaces(*text);
    if (is_capital(**text)) {
        *value = (struct template_value){*(*text)++, true};
    } else if (text_is_digit(**text)) {
        while (text_is_digit(**text) && value->number <= MAX_TEMPLATE_NUMBER)
            value->number = value->number * 10 + (*(*text)++ - '0');
    } else if (variable_length(*text) == 0) {
        return diag_fail(expander->diag, "expected a number, a letter or a variable at \"%.20s\"",
                         *text);
    } else if (!read_variable(expander, text, value)) {
        return false;
    }
    *text = text_skip_spaces(*text);
    return true;
}

/* Sums of products, such as 2*size+1-n. */
static bool read_sum(const struct expander *expander, const char **text, struct template_value *sum)
{
    *sum = (struct template_value){0};
    long long product = 1;
    for (;; (*text)++) {
        struct template_value factor;
        if (!read_factor(expander, text, &factor))
            return false;
        product *= factor.number;
        sum->is_letter |= factor.is_letter;
        if (llabs(product) + labs(sum->number) > MAX_TEMPLATE_NUMBER)
            return diag_fail(expander->diag, "a number is over %d", MAX_TEMPLATE_NUMBER);
        if (**text == '*')
            continue;
        sum->number += (long)product;
        if (**text != '+' && **text != '-')
            break;
        product = **text == '+' ? 1 : -1;
    }
    if (sum->is_letter ? !is_capital(sum->number) : sum->number < 0)
        return diag_fail(expander->diag, "a sum falls below 0, or outside A to Z");
    return true;
}

static bool read_range(const struct expander *expander, const char **text, struct range *range)
{
    if (!read_sum(expander, text, &range->first))
        return false;
    range->last = range->first;
    if (!text_starts_with(*text, ".."))
        return true;
    *text += 2;
    if (!read_sum(expander, text, &range->last))
        return false;
    return range->first.is_letter == range->last.is_letter ||
           diag_fail(expander->diag, "a range mixes a letter and a number");
}

/* Steps `first` towards `last`; false once it was there. */
static bool range_advance(struct range *range)
{
    if (range->first.number == range->last.number)
        return false;
    range->first.number += range->first.number < range->last.number ? 1 : -1;
    return true;
}

static bool within_limit(const struct expander *expander)
{
    return expander->out->length <= MAX_EXPANSION ||
           diag_fail(expander->diag, "the line grows past %d characters; check its ranges",
                     MAX_EXPANSION);
}

static bool expand_word(struct expander *expander, size_t built, const char *rest, const char *end);

static bool fail_long_word(const struct expander *expander)
{
    return diag_fail(expander->diag, "a name is longer than %d characters", MAX_WORD);
}

static bool extend_word(struct expander *expander, size_t built, const char *piece, size_t length,
                        const char *rest, const char *end)
{
    if (built + length > MAX_WORD)
        return fail_long_word(expander);
    memcpy(expander->word + built, piece, length);
    return expand_word(expander, built + length, rest, end);
}

/* One of the comma-separated items between braces; `rest` follows the closing brace. */
static bool expand_item(struct expander *expander, size_t built, const char *item, size_t length,
                        const char *rest, const char *end)
{
    if ((is_capital(*item) || *item == '/') && !memchr(item, '.', length))
        return extend_word(expander, built, item, length, rest, end);
    struct range range;
    const char *after = item;
    if (!read_range(expander, &after, &range))
        return false;
    if (after != item + length)
        return diag_fail(expander->diag, "cannot read {%.*s}; write {1..4}, {A..D} or {n+1}",
                         (int)length, item);
    do {
        char piece[24] = {(char)range.first.number};
        if (!range.first.is_letter && expander->is_compared)
            (void)snprintf(piece, sizeof piece, "$%lX", (unsigned long)range.first.number);
        else if (!range.first.is_letter)
            (void)snprintf(piece, sizeof piece, "%ld", range.first.number);
        if (!extend_word(expander, built, piece, strlen(piece), rest, end))
            return false;
    } while (range_advance(&range));
    return true;
}

static bool expand_word(struct expander *expander, size_t built, const char *rest, const char *end)
{
    if (rest == end) {
        if (expander->words_written++)
            strbuf_append_char(expander->out, ' ');
        strbuf_append_bytes(expander->out, expander->word, built);
        return within_limit(expander);
    }
    const char *open = memchr(rest, '{', (size_t)(end - rest));
    if (open != rest) {
        const char *stop = open ? open : end;
        return extend_word(expander, built, rest, (size_t)(stop - rest), stop, end);
    }
    const char *close = memchr(rest, '}', (size_t)(end - rest));
    if (!close)
        return diag_fail(expander->diag, "a { has no }");
    for (const char *item = rest + 1; item <= close;) {
        item = text_skip_spaces(item);
        size_t length = strcspn(item, ",}");
        if (!expand_item(expander, built, item, length, close + 1, end))
            return false;
        item += length + 1;
    }
    return true;
}

static const char *word_end(const char *text)
{
    for (bool in_braces = false; *text && (in_braces || !strchr(WORD_ENDS, *text)); text++)
        in_braces = *text == '{' || (in_braces && *text != '}');
    return text;
}

/* Equations refuse bare decimal digits, so a number that is compared is written in hexadecimal. */
static bool is_compared(const struct strbuf *before, const char *word, const char *end)
{
    size_t length = before->length;
    while (length > 0 && before->data[length - 1] == ' ')
        length--;
    return *word == '{' && strchr(word, '}') == end - 1 && length >= 2 &&
           before->data[length - 1] == '=' && strchr("=!", before->data[length - 2]);
}

static bool expand_body(struct expander *expander, const char *text)
{
    while (*text) {
        const char *end = word_end(text);
        if (end == text) {
            strbuf_append_char(expander->out, text_is_space(*text) ? (char)' ' : *text);
            end++;
        } else if (!memchr(text, '{', (size_t)(end - text))) {
            strbuf_append_bytes(expander->out, text, (size_t)(end - text));
        } else {
            expander->words_written = 0;
            expander->is_compared = is_compared(expander->out, text, end);
            if (!expand_word(expander, 0, text, end))
                return false;
        }
        text = end;
    }
    strbuf_append_char(expander->out, '\n');
    return within_limit(expander);
}

static bool fail_loop(const struct expander *expander)
{
    return diag_fail(expander->diag, "a loop begins like \"for n=1..4:\", its name in lower case");
}

static bool expand_line(struct expander *expander, const char *text)
{
    text = text_skip_spaces(text);
    if (!text_starts_with(text, "for "))
        return expand_body(expander, text);
    if (expander->scope.count == MAX_TEMPLATE_VARIABLES)
        return diag_fail(expander->diag, "more than %d variables", MAX_TEMPLATE_VARIABLES);

    const char *name = text_skip_spaces(text + strlen("for "));
    size_t length = variable_length(name);
    text = text_skip_spaces(name + length);
    if (length == 0 || *text++ != '=')
        return fail_loop(expander);
    struct range range;
    if (!read_range(expander, &text, &range))
        return false;
    if (*text++ != ':')
        return fail_loop(expander);

    struct template_variable *variable = &expander->scope.variables[expander->scope.count++];
    do {
        *variable = (struct template_variable){name, length, range.first};
        if (!expand_line(expander, text))
            return false;
    } while (range_advance(&range));
    expander->scope.count--;
    return true;
}

bool template_expand(const char *line, const struct template_scope *scope, struct strbuf *out,
                     struct diag *diag)
{
    struct expander expander = {.scope = *scope, .out = out, .diag = diag};
    return expand_line(&expander, line);
}
