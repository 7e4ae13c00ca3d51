/* Errors and warnings, each with its place, its line and the macro calls that led there. */
#include "host/assembler/state.h"

#include "base/text/text.h"

#include <string.h>

#define USUAL_WORK_LIMIT ((size_t)64 << 20)

enum {
    LONGEST_QUOTE = 80
};

static void append_quote(struct strbuf *message, const char *text)
{
    char *copy = must_strdup(text);
    char *line = text_trim(copy);
    for (char *tab; (tab = strchr(line, '\t'));)
        *tab = ' ';
    if (strlen(line) <= LONGEST_QUOTE)
        strbuf_printf(message, "\"%s\": ", line);
    free(copy);
}

/* Of a long chain, only the innermost and the outermost calls are worth the room. */
static void append_calls(struct strbuf *message, const struct frame *frame)
{
    const struct frame *ends[2] = {NULL, NULL};
    for (; frame; frame = frame->outer) {
        if (frame->macro)
            ends[ends[0] != NULL] = frame;
    }
    for (size_t i = 0; i < 2 && ends[i]; i++)
        strbuf_printf(message, "%s the macro %.40s, used at %s:%u", i == 0 ? " (in" : ", within",
                      ends[i]->macro->name, ends[i]->opener->place.path,
                      ends[i]->opener->place.line);
    strbuf_append(message, ends[0] ? ")" : "");
}

PRINTF_LIKE(3, 0)
static void describe(const struct assembler *as, struct diag *diag, const char *format,
                     va_list arguments)
{
    struct strbuf message = {0};
    append_quote(&message, as->line->text);
    size_t quoted = message.length;
    strbuf_vprintf(&message, format, arguments);
    append_calls(&message, as->frame);
    diag_fail(diag, "%s", message.data);
    diag_locate(diag, as->line->place.path, as->line->place.line, 0);
    diag->place.tail = message.length - quoted; /* an editor shows the line itself */
    strbuf_finish(&message);
}

bool asm_fail(struct assembler *as, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    describe(as, as->diag, format, arguments);
    va_end(arguments);
    return false;
}

void asm_fail_later(struct assembler *as, const char *format, ...)
{
    if (as->pass.has_failed)
        return;
    as->pass.has_failed = true;
    va_list arguments;
    va_start(arguments, format);
    describe(as, &as->pass.failure, format, arguments);
    va_end(arguments);
}

PRINTF_LIKE(3, 0)
static struct source_warning *add_warning(struct assembler *as, const struct line *line,
                                          const char *format, va_list arguments)
{
    struct assembly *result = as->result;
    size_t count = result->warning_count;
    if (count > MOST_WARNINGS)
        return NULL;
    for (size_t i = 0; i < count; i++) {
        if (as->pass.warned[i].line == line && as->pass.warned[i].format == format)
            return NULL;
    }
    struct diag text = {0};
    if (count == MOST_WARNINGS) {
        diag_fail(&text, "%s: there are more warnings; only the first %d are shown", as->desc->path,
                  MOST_WARNINGS);
    } else {
        as->pass.warned[count].line = line;
        as->pass.warned[count].format = format;
        describe(as, &text, format, arguments);
    }
    struct source_warning *warning = ARRAY_PUSH(result->warnings, result->warning_count);
    const struct diag *kept = arena_copy(&result->arena, &text, 1, sizeof text);
    *warning = (struct source_warning){.text = kept->message, .diag = kept};
    return warning;
}

struct source_warning *asm_warn(struct assembler *as, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct source_warning *warning = add_warning(as, as->line, format, arguments);
    va_end(arguments);
    return warning;
}

void asm_warn_once(struct assembler *as, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_warning(as, NULL, format, arguments);
    va_end(arguments);
}

void asm_pass_over_rest(struct assembler *as, const char *verb)
{
    if (as->extended || as->token.kind == TOKEN_END)
        return;
    asm_warn(as,
             "%s cannot take \"%.40s\", so that was passed over, as pasmo does; correct it, or "
             "give it a line of its own",
             verb, as->token.start);
    asm_seek(as, "");
}

bool asm_fail_expected(struct assembler *as, const char *wanted)
{
    const struct token *token = &as->token;
    int length = token_length(token) < LONGEST_QUOTE ? token_length(token) : LONGEST_QUOTE;
    if (token->kind == TOKEN_END)
        return asm_fail(as, "the line ends where %s should follow", wanted);
    if (token->kind == TOKEN_BAD_NUMBER)
        return asm_fail(as, "%.*s is not a number; write hexadecimal as 1Eh or $1E", length,
                        token->start);
    if (token->kind == TOKEN_BAD && strchr("\"'", *token->start))
        return asm_fail(as, "a string has no closing quote");
    if ((unsigned char)*token->start > '~')
        return asm_fail(as, "only strings and comments may have characters outside ASCII; look "
                            "for a curly quote or a no-break space");
    return asm_fail(as, "expected %s, but found \"%.*s\"", wanted, length, token->start);
}

bool asm_spend(struct assembler *as, size_t work)
{
    if (as->pass.is_spent)
        return false;
    as->pass.work += work;
    as->pass.is_spent =
        as->pass.work > (as->desc->work_limit ? as->desc->work_limit : USUAL_WORK_LIMIT);
    return !as->pass.is_spent ||
           asm_fail(as, "the source expands to far more than a Z80 can hold; look for a REPT or a "
                        "macro that repeats too often");
}
