/*
 * Cuts a source and its includes into statements, before the first pass. So a macro or an IF may
 * begin in one file and end in another, as in pasmo.
 */
#include "host/assembler/state.h"

#include "base/text/text.h"
#include "os/files/files.h"

#include <string.h>

#define MOST_BYTES (16 * MEBIBYTE) /* of text, counting a file each time that it is included */

enum {
    MOST_FILES = 256,
    MOST_STATEMENTS = 1000000,
    /* What asking for a file counts as, so that it cannot go on for ever. */
    INCLUDE_BYTES = 512,
    FAILED_INCLUDE_BYTES = 65536,
};

struct file {
    const struct file *includer;
    struct source_place place;
    const char *comment_end; /* what will end the comment that is open; or NULL */
    char delimiter[2];       /* of M80's .COMMENT */
};

static char *path_beside(const char *file, const char *name)
{
    char *folder = path_folder(file);
    char *path = path_join(strcmp(folder, ".") == 0 ? "" : folder, name);
    free(folder);
    return path;
}

static const char *note_include(struct assembly *result, const char *path, struct diag *diag)
{
    for (size_t i = 0; i < result->include_count; i++) {
        if (strcmp(result->includes[i], path) == 0)
            return result->includes[i];
    }
    if (result->include_count + 1 == MOST_FILES) {
        diag_fail(diag, "a program may be made of at most %d files", MOST_FILES);
        return NULL;
    }
    const char *copy = arena_strdup(&result->arena, path);
    *ARRAY_PUSH(result->includes, result->include_count) = copy;
    return copy;
}

/* pasmo looks beside the main source, and the others beside the file that names it. */
unsigned char *asm_read_file(struct assembler *as, const char *name, const char *from,
                             const char **path, size_t *size, struct diag *diag)
{
    const struct source_desc *desc = as->desc;
    char *tried = path_beside(desc->path, name);
    unsigned char *bytes = desc->read(desc->context, tried, MOST_BYTES, size, diag);
    if (!bytes && as->extended && strcmp(from, desc->path) != 0) {
        const struct diag first_failure = *diag;
        free(tried);
        tried = path_beside(from, name);
        bytes = desc->read(desc->context, tried, MOST_BYTES, size, diag);
        *diag = first_failure;
    }
    *path = bytes ? note_include(as->result, tried, diag) : NULL;
    free(tried);
    if (*path)
        return bytes;
    free(bytes);
    return NULL;
}

static bool takes_free_text(enum word word)
{
    return word == WORD_ERROR || word == WORD_WARNING || word == WORD_TITLE || word == WORD_COMMENT;
}

/* Blanks the open comment, as far as it goes in this line. Returns what follows it. */
static char *blank_comment(struct file *file, char *text, size_t opener_length)
{
    char *end = strstr(text + opener_length, file->comment_end);
    size_t length = end && file->comment_end != file->delimiter
                        ? (size_t)(end - text) + strlen(file->comment_end)
                        : strlen(text);
    if (end)
        file->comment_end = NULL;
    memset(text, ' ', length);
    return text + length;
}

static void blank_comments(struct assembler *as, struct file *file, char *line)
{
    char *text = file->comment_end ? blank_comment(file, line, 0) : line;
    if (*line == '*')
        *line = ';';
    /* #include, #define, #if */
    char *first = text + strspn(text, " \t");
    if (*first == '#' && lex(&as->lexer, first + 1).word > WORD_MNEMONIC)
        *first = ' ';
    struct token verb = asm_read_head(as, text, text_is_space(*line)).verb;
    const char *opener = text_skip_spaces(verb.end);
    if (verb.word == WORD_COMMENT && *opener) {
        file->delimiter[0] = *opener;
        file->comment_end = file->delimiter;
        blank_comment(file, text, (size_t)(opener - text) + 1);
    }
    if (takes_free_text(verb.word))
        return;
    for (struct token token; (token = lex(&as->lexer, text)).kind != TOKEN_END;) {
        char *start = text + (token.start - text);
        text += token.end - text;
        if (start[0] == '/' && start[1] == '*') {
            file->comment_end = "*/";
            text = blank_comment(file, start, 2);
        }
    }
}

/* In " nop:ret" and " wait : ret", the colon parts two statements. */
static bool colon_marks_label(const struct token *first, const struct token *colon,
                              bool is_indented)
{
    if (!token_is(colon, ":") || first->word >= WORD_ELSE)
        return token_is(colon, ":") && !is_indented && first->kind == TOKEN_NAME;
    return !is_indented || (colon->start == first->end && first->kind != TOKEN_RESERVED &&
                            first->word != WORD_MNEMONIC);
}

/* Where the statement ends: at a colon or a backslash, before a second label, or with the line. */
static const char *statement_end(struct assembler *as, const char *text, bool is_indented)
{
    const struct lexer *lexer = &as->lexer;
    struct token token = lex(lexer, text);
    struct token next = lex(lexer, token.end);
    if (colon_marks_label(&token, &next, is_indented)) {
        token = lex(lexer, next.end + (*next.end == ':'));
        next = lex(lexer, token.end);
        if (colon_marks_label(&token, &next, true))
            return token.start;
    }
    struct token verb = asm_read_head(as, text, is_indented).verb;
    if (takes_free_text(verb.word) || verb.word == WORD_DEFINE)
        return strchr(text, '\0');
    for (unsigned questions = 0; token.kind != TOKEN_END;) {
        const char *rest = token.end;
        if (token_is(&token, "\\") || (token_is(&token, ":") && questions-- == 0))
            return token.start;
        questions += token_is(&token, "?");
        if (token.start == verb.start && (verb.word == WORD_INCLUDE || verb.word == WORD_INCBIN))
            free(asm_read_file_name(&rest));
        token = lex(lexer, rest);
    }
    return strchr(text, '\0');
}

static void count_mentions(struct assembler *as, const char *text, const struct token *verb)
{
    struct token token = lex(&as->lexer, text);
    for (; token.kind != TOKEN_END; token = lex(&as->lexer, token.end)) {
        if (!token_is_word(&token))
            continue;
        const char *name = asm_name(as, &token);
        size_t count = map_get(&as->mentions, name);
        map_set(&as->mentions, name, count == MAP_MISSING ? 1 : count + 1);
        if (token.start > verb->start && token.word >= WORD_MNEMONIC)
            map_set(&as->operands, name, 0);
    }
}

static bool load_text(struct assembler *as, const struct file *includer, const char *path,
                      const char *text);

/* The text, to free; or NULL. */
static char *read_include(struct assembler *as, const struct file *file, const char *operand,
                          const char **path)
{
    char *name = asm_read_file_name(&operand);
    size_t size = 0;
    unsigned char *bytes = NULL;
    if (name && lex(&as->lexer, operand).kind == TOKEN_END)
        bytes = asm_read_file(as, name, file->place.path, path, &size, as->diag);
    else
        diag_fail(as->diag, "INCLUDE takes one file name; put it in quotes if it has spaces");
    for (; bytes && file; file = file->includer) {
        if (strcmp(file->place.path, *path) == 0) {
            diag_fail(as->diag, "%s includes itself", *path);
            break;
        }
    }
    char *text = bytes && !file ? text_decode(*path, bytes, size, as->diag) : NULL;
    free(bytes);
    free(name);
    return text;
}

static bool add_statement(struct assembler *as, const struct file *file, const char *text,
                          size_t length, bool is_indented)
{
    if (as->line_count == MOST_STATEMENTS)
        return diag_fail(as->diag, "%s:%u: a program may have at most %d statements",
                         file->place.path, file->place.line, MOST_STATEMENTS);
    text = arena_strndup(&as->arena, text, length);
    if (lex(&as->lexer, text).kind == TOKEN_END)
        return true;
    struct line *line = ARRAY_PUSH(as->lines, as->line_count);
    *line = (struct line){.text = text, .place = file->place, .is_indented = is_indented};
    struct token verb = asm_read_head(as, text, is_indented).verb;
    count_mentions(as, text, &verb);
    if (verb.word != WORD_INCLUDE)
        return true;
    const char *path = NULL;
    char *included = read_include(as, file, verb.end, &path);
    line->is_loaded = included != NULL;
    if (!included)
        line->failure = arena_strdup(&as->arena, as->diag->message);
    as->text_bytes += included ? INCLUDE_BYTES : FAILED_INCLUDE_BYTES;
    bool ok = !included || load_text(as, file, path, included);
    free(included);
    return ok;
}

static bool add_line(struct assembler *as, struct file *file, char *line)
{
    size_t digits = strspn(line, "0123456789");
    if (!as->extended)
        return add_statement(as, file, line + digits, strlen(line + digits), text_is_space(*line));
    blank_comments(as, file, line);
    /* To pasmo a number in the first column is a line number, and to sjasmplus a label. */
    digits = strspn(line, "0123456789");
    if (digits > 0 && line[digits] != ':') {
        const char *label = arena_format(&as->arena, "%.*s:", (int)digits, line);
        if (!add_statement(as, file, label, digits + 1, false))
            return false;
        line += digits;
    }
    const char *text = line;
    for (bool is_indented = text_is_space(*text); *text; is_indented = true) {
        const char *end = statement_end(as, text, is_indented);
        if (!add_statement(as, file, text, (size_t)(end - text), is_indented))
            return false;
        text = end + (*end == ':' || *end == '\\');
    }
    return true;
}

static bool fail_too_long(struct assembler *as, const struct file *file)
{
    return diag_fail(as->diag, "%s:%u: the source and what it includes may be at most %zu MiB",
                     file->place.path, file->place.line, MOST_BYTES / MEBIBYTE);
}

static bool load_text(struct assembler *as, const struct file *includer, const char *path,
                      const char *text)
{
    struct file file = {.includer = includer, .place = {.path = path}};
    as->text_bytes += strlen(text) + 1;
    char *copy = must_strndup(text, strcspn(text, "\x1A")); /* CP/M ends text with Ctrl-Z */
    struct lines lines = {.rest = copy};
    bool ok = true;
    for (char *line; ok && (line = lines_next(&lines));) {
        file.place.line = lines.number;
        ok = as->text_bytes <= MOST_BYTES ? add_line(as, &file, line) : fail_too_long(as, &file);
    }
    free(copy);
    if (ok && file.comment_end)
        return diag_fail(as->diag, "%s: the file ends within a comment; close it with %s", path,
                         file.comment_end);
    return ok;
}

bool asm_load_lines(struct assembler *as)
{
    if (!load_text(as, NULL, arena_strdup(&as->result->arena, as->desc->path), as->desc->text))
        return false;
    /* Only now is it known which words are used as labels. */
    for (size_t i = 0; i < as->line_count; i++) {
        struct line *line = &as->lines[i];
        line->word = asm_read_head(as, line->text, line->is_indented).verb.word;
    }
    return true;
}
