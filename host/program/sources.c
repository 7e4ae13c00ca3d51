#include "host/program/sources.h"

#include "base/core/map.h"
#include "base/core/strbuf.h"
#include "base/text/text.h"
#include "os/files/fence.h"
#include "os/files/file.h"
#include "os/files/output.h"

#include <string.h>

#define MOST_BYTES (16 * MEBIBYTE) /* in all, counting a file each time that it is included */

enum {
    MOST_FILES = 256
};

/* The file name after an INCLUDE or an INCBIN, with its quotes. */
struct directive {
    const char *start, *end;
    bool is_binary;
};

static bool is_word_character(char character)
{
    return text_is_letter(character) || text_is_digit(character) ||
           (character && strchr("_?@.$", character));
}

/* Past the string that begins here. Only double quotes know the backslash. */
static const char *skip_string(const char *at)
{
    const char quote = *at++;
    while (*at && *at != quote)
        at += quote == '"' && at[0] == '\\' && at[1] ? 2 : 1;
    return *at ? at + 1 : at;
}

static bool is_word(const char *start, const char *end, const char *word)
{
    return (size_t)(end - start) == strlen(word) && text_starts_with_nocase(start, word);
}

static bool find_file_name(const char *at, struct directive *directive)
{
    directive->start = at = text_skip_spaces(at);
    if (*at == '"' || *at == '\'') {
        const char *closing = strchr(at + 1, *at);
        directive->end = closing ? closing + 1 : at;
    } else {
        directive->end = at + strcspn(at, " \t;");
    }
    return directive->end > at;
}

/* Anywhere in the line, since a macro's argument can be a directive. */
static bool find_directive(const char *at, struct directive *directive)
{
    while (*at && *at != ';') {
        if (*at == '"' || *at == '\'') {
            at = skip_string(at);
        } else if (!is_word_character(*at)) {
            at++;
        } else {
            const char *word = at + strspn(at, "0123456789"); /* a line may be numbered */
            while (is_word_character(*at))
                at++;
            directive->is_binary = is_word(word, at, "incbin");
            if (directive->is_binary || is_word(word, at, "include"))
                return find_file_name(at, directive);
            at += is_word(word, at, "af") && *at == '\'';
        }
    }
    return false;
}

/* Sources from DOS write backslashes. */
static char *path_of(const struct sources *sources, const struct directive *directive)
{
    const size_t quotes = *directive->start == '"' || *directive->start == '\'';
    char *name = must_strndup(directive->start + quotes,
                              (size_t)(directive->end - directive->start) - 2 * quotes);
    for (char *slash; (slash = strchr(name, '\\'));)
        *slash = '/';
    char *path = path_join(strcmp(sources->folder, ".") == 0 ? "" : sources->folder, name);
    free(name);
    return path;
}

static size_t add_source(struct sources *sources, const char *path, bool is_binary)
{
    char *copy_name = must_format("sideport-source-%zu", sources->count);
    *ARRAY_PUSH(sources->files, sources->count) =
        (struct source){.path = must_strdup(path), .copy_name = copy_name, .is_binary = is_binary};
    return sources->count - 1;
}

static bool write_copy(const struct sources *sources, size_t index, const void *bytes, size_t size,
                       struct diag *diag)
{
    char *path = path_join(sources->scratch, sources->files[index].copy_name);
    const bool written = output_write_file(path, bytes, size, diag);
    free(path);
    return written;
}

static bool add_bytes(struct sources *sources, size_t bytes, struct diag *diag)
{
    sources->bytes += bytes;
    return sources->bytes <= MOST_BYTES ||
           diag_fail(diag, "the source and what it includes may be at most %zu MiB",
                     MOST_BYTES / MEBIBYTE);
}

static bool copy_text(struct sources *sources, size_t index, struct diag *diag);

static bool copy_file(struct sources *sources, size_t index, struct diag *diag)
{
    struct source *file = &sources->files[index];
    if (!fence_allows(sources->fence, file->path, diag))
        return false;
    if (!file->is_binary) {
        file->text = file_read_text(file->path, MOST_BYTES, diag);
        return file->text && copy_text(sources, index, diag);
    }
    /* An INCBIN may lie in a branch that is not taken, so pasmo is left to miss the file. */
    size_t size = 0;
    if (!path_exists(file->path))
        return true;
    unsigned char *bytes = file_read(file->path, MOST_BYTES, &size, diag);
    const bool copied =
        bytes && add_bytes(sources, size, diag) && write_copy(sources, index, bytes, size, diag);
    free(bytes);
    return copied;
}

static bool include(struct sources *sources, const char *path, bool is_binary, size_t *index,
                    struct diag *diag)
{
    for (*index = 0; *index < sources->count; ++*index) {
        const struct source *file = &sources->files[*index];
        if (file->is_binary != is_binary ||
            (strcmp(file->path, path) != 0 && !path_same_file(file->path, path)))
            continue;
        if (!is_binary && file->weight == 0)
            return diag_fail(diag, "%s includes itself", path);
        return add_bytes(sources, file->weight, diag);
    }
    if (sources->count == MOST_FILES)
        return diag_fail(diag, "a program may be made of at most %d files", MOST_FILES);
    return copy_file(sources, add_source(sources, path, is_binary), diag);
}

static bool copy_line(struct sources *sources, const char *line, struct strbuf *copy,
                      struct diag *diag)
{
    for (struct directive directive; find_directive(line, &directive); line = directive.end) {
        char *path = path_of(sources, &directive);
        size_t index = 0;
        const bool included = include(sources, path, directive.is_binary, &index, diag);
        free(path);
        if (!included)
            return false;
        strbuf_append_bytes(copy, line, (size_t)(directive.start - line));
        strbuf_printf(copy, " \"%s\" ", sources->files[index].copy_name);
    }
    strbuf_printf(copy, "%s\n", line);
    return true;
}

static bool copy_text(struct sources *sources, size_t index, struct diag *diag)
{
    const size_t before = sources->bytes;
    const char *whole = sources->files[index].text;
    char *text = must_strndup(whole, strcspn(whole, "\x1A")); /* CP/M ends text with Ctrl-Z */
    struct strbuf copy = {0};
    bool ok = add_bytes(sources, strlen(text) + 1, diag);
    struct lines lines = {.rest = text};
    for (const char *line; ok && (line = lines_next(&lines));)
        ok = copy_line(sources, line, &copy, diag);
    /* Through a long chain of includes, only the last and the first places are worth the room. */
    if (!ok && (index == 0 || index + 1 >= sources->count || sources->count <= 8))
        diag_prefix(diag, "%s:%u", sources->files[index].path, lines.number);
    ok = ok && write_copy(sources, index, strbuf_text(&copy), copy.length, diag);
    sources->files[index].weight = sources->bytes - before;
    strbuf_finish(&copy);
    free(text);
    return ok;
}

bool sources_copy(struct sources *sources, const char *name, const char *text, struct diag *diag)
{
    const size_t index = add_source(sources, name, false);
    sources->files[index].text = must_strdup(text);
    return copy_text(sources, index, diag);
}

/* Where each label is named, outside comments. */
struct mentions {
    size_t count;
    const struct source *file; /* these two are set if it stood indented and alone */
    unsigned line;
};

static void count_mentions(const struct source *file, const struct map *labels,
                           struct mentions *mentions)
{
    char *text = must_strdup(file->text);
    struct lines lines = {.rest = text};
    for (char *line; (line = lines_next(&lines));) {
        for (char *at = line; *at && *at != ';';) {
            char *word = at;
            while (is_word_character(*at))
                at++;
            if (at == word) {
                /* A quoted semicolon begins no comment. */
                at += *at == '"' || *at == '\'' ? skip_string(at) - at : 1;
                continue;
            }
            const char next = *at;
            *at = '\0';
            const size_t label = map_get(labels, word);
            const bool is_pair = is_word(word, at, "af");
            *at = next;
            at += is_pair && next == '\'';
            if (label == MAP_MISSING)
                continue;
            mentions[label].count++;
            if (word > line && word == text_skip_spaces(line) &&
                strchr(";", *text_skip_spaces(at))) {
                mentions[label].file = file;
                mentions[label].line = lines.number;
            }
        }
    }
    free(text);
}

bool sources_check_labels(const struct sources *sources, const struct program_symbol *symbols,
                          size_t count, struct diag *diag)
{
    struct map labels = {0};
    for (size_t i = 0; i < count; i++)
        map_add(&labels, symbols[i].name, i);
    struct mentions *mentions = must_alloc(count, sizeof *mentions);
    for (size_t i = 0; i < sources->count; i++) {
        if (sources->files[i].text)
            count_mentions(&sources->files[i], &labels, mentions);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        if (mentions[i].count == 1 && mentions[i].file)
            ok = diag_fail(diag,
                           "%s:%u: \"%s\" is not a Z80 instruction; correct it, or put a colon "
                           "after it if it is a label",
                           mentions[i].file->path, mentions[i].line, symbols[i].name);
    }
    free(mentions);
    map_finish(&labels);
    return ok;
}

const struct source *sources_find(const struct sources *sources, const char *copy_name)
{
    for (size_t i = 0; i < sources->count; i++) {
        if (strcmp(sources->files[i].copy_name, copy_name) == 0)
            return &sources->files[i];
    }
    return NULL;
}

void sources_finish(struct sources *sources)
{
    for (size_t i = 0; i < sources->count; i++) {
        free(sources->files[i].path);
        free(sources->files[i].copy_name);
        free(sources->files[i].text);
    }
    free(sources->files);
}
