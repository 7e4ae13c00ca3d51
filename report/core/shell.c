#include "report/core/core.h"

#include <string.h>

/* How much of the text needs no quotes in any shell. */
static size_t plain_length(const char *text)
{
    const char *end = text;
    while (*end && (text_is_letter(*end) || text_is_digit(*end) || strchr("+,-./:=@_", *end)))
        end++;
    return (size_t)(end - text);
}

static bool suits_both(const char *word)
{
    for (const char *at = word; *at; at++) {
        bool is_last = !at[1];
        if ((unsigned char)*at < ' ' || strchr("\"`!", *at) ||
            (*at == '\\' && (is_last || strchr("\\$", at[1]))) ||
            (*at == '$' && !is_last && !strchr(" )", at[1]) && !plain_length(at + 1)))
            return false;
    }
    return true;
}

/* Quotes close after the sign, so that no shell sees a variable. %1010 is a number, and none. */
static bool may_begin_variable(const char *text)
{
    return (*text == '$' || (*text == '%' && !text_is_digit(text[1]))) && plain_length(text + 1);
}

/* "OUT (1E),A", or "LD A,$"80. */
static void quote_for_both(struct strbuf *out, const char *word)
{
    do {
        size_t length = 0;
        while (word[length] && !may_begin_variable(word + length++))
            continue;
        size_t bare = plain_length(word + length);
        strbuf_printf(out, "\"%.*s\"%.*s", (int)length, word, (int)bare, word + length);
        word += length + bare;
    } while (*word);
}

static void quote_for_posix(struct strbuf *out, const char *word)
{
    strbuf_append_char(out, '\'');
    for (; *word; word++) {
        strbuf_append(out, *word == '\'' ? "'\\'" : "");
        strbuf_append_char(out, *word);
    }
    strbuf_append_char(out, '\'');
}

/* Carets are for cmd.exe. Quotes and backslashes are for the program, which splits the line. */
static void quote_for_cmd(struct strbuf *out, const char *word)
{
    size_t backslashes = 0;
    strbuf_append(out, "^\"");
    for (; *word; word++) {
        strbuf_repeat(out, "\\", *word == '"' ? backslashes + 1 : 0);
        strbuf_append(out, strchr("\"!^&|<>()\n", *word) ? "^" : "");
        strbuf_append_char(out, *word);
        backslashes = *word == '\\' ? backslashes + 1 : 0;
        if (*word == '%' && may_begin_variable(word))
            strbuf_printf(out, "^\"%c^\"", *++word);
    }
    strbuf_repeat(out, "\\", backslashes);
    strbuf_append(out, "^\"");
}

static void append_word(struct strbuf *out, const char *word, enum shell shell, bool for_both)
{
    if (*word && !word[plain_length(word)])
        strbuf_append(out, word);
    else if (for_both && suits_both(word))
        quote_for_both(out, word);
    else if (shell == SHELL_POSIX)
        quote_for_posix(out, word);
    else
        quote_for_cmd(out, word);
}

/* As a word apart, it would be read as another option. */
static bool must_be_joined(const char *value)
{
    return text_starts_with(value, "--") || strcmp(value, "-h") == 0;
}

static void append_argument(struct strbuf *out, const struct argument *argument, enum shell shell,
                            bool for_both)
{
    if (argument->option)
        strbuf_printf(out, "%s--%s", out->length ? " " : "", argument->option);
    if (!argument->value)
        return;
    bool is_joined = argument->option && must_be_joined(argument->value);
    strbuf_append(out, is_joined ? "=" : out->length ? " " : "");
    append_word(out, argument->value, shell, for_both);
}

static bool has_dashed_operand(const struct query *query)
{
    const struct argument *argument = query->arguments;
    while (argument && (argument->option || *argument->value != '-' || !argument->value[1]))
        argument = argument->next;
    return argument != NULL;
}

static char *spell(const struct query *query, enum shell shell, bool for_both)
{
    struct strbuf out = {0};
    if (query->question)
        strbuf_printf(&out, "sideport %s", query->question);
    bool operands_go_last = has_dashed_operand(query);
    for (const struct argument *argument = query->arguments; argument; argument = argument->next) {
        if (argument->option || !operands_go_last)
            append_argument(&out, argument, shell, for_both);
    }
    strbuf_append(&out, operands_go_last ? " --" : "");
    for (const struct argument *argument = query->arguments; argument; argument = argument->next) {
        if (!argument->option && operands_go_last)
            append_argument(&out, argument, shell, for_both);
    }
    return strbuf_take(&out);
}

char *shell_spell(const struct query *query, enum shell shell)
{
    return spell(query, shell, true);
}

char *shell_spell_for_json(const struct query *query)
{
    return spell(query, SHELL_POSIX, false);
}
