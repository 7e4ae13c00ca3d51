/*
 * Assembly, through pasmo. Its binary output has no origin and fills gaps with zeros, so the
 * addresses, the labels and the entry point are taken from its debug listing.
 */
#include "host/program/image.h"

#include "base/core/memory.h"
#include "base/core/strbuf.h"
#include "base/text/text.h"
#include "host/program/sources.h"
#include "os/files/file.h"
#include "os/processes/process.h"

#include <stdio.h>
#include <string.h>

enum {
    TIME_LIMIT_MS = 10000,
    LONGEST_QUOTE = 80,
};

struct assembly {
    const char *name;
    struct sources sources;
    char *binary_path;

    struct image image;
    bool starts_incbin[IMAGE_BYTES]; /* the listing does not say where one ends */
    unsigned next;                   /* the address after the last byte listed */
    unsigned origin;                 /* of the binary */
    struct program_symbol *symbols;
    size_t symbol_count;
    char *warning;
};

/* What follows `prefix`, or NULL if the text does not begin with it. */
static const char *after(const char *text, const char *prefix)
{
    return text_starts_with(text, prefix) ? text + strlen(prefix) : NULL;
}

static unsigned hex_at(const char *text)
{
    return (unsigned)strtoul(text, NULL, 16) % IMAGE_BYTES;
}

static size_t hex_length(const char *text)
{
    return strspn(text, "0123456789ABCDEF");
}

static void add_symbol(struct assembly *job, const char *name, unsigned value, bool is_label)
{
    *ARRAY_PUSH(job->symbols, job->symbol_count) = (struct program_symbol){
        .name = must_strndup(name, strcspn(name, " \t")),
        .value = (uint16_t)value,
        .is_label = is_label,
    };
}

/* "8000:3E01  LD A, 01", "8000:  label start" or "8002:  END 8000". */
static bool read_addressed_line(struct assembly *job, const char *line, struct diag *diag)
{
    unsigned address = hex_at(line);
    unsigned count = (unsigned)hex_length(line + 5) / 2;
    if (count > 0) {
        if (address < job->next || address + count > IMAGE_BYTES)
            return diag_fail(diag, "%s: the code runs past FFFF; lower its ORG", job->name);
        memset(job->image.present + address, true, count);
        job->next = address + count;
        return true;
    }
    const char *rest = text_skip_spaces(line + 5);
    const char *value = NULL;
    if ((value = after(rest, "label ")) || (value = after(rest, "local label "))) {
        add_symbol(job, value, address, true);
    } else if ((value = after(rest, "END "))) {
        job->image.has_entry = true;
        job->image.entry = (uint16_t)hex_at(value);
    }
    return true;
}

static void read_other_line(struct assembly *job, const char *line)
{
    const char *value = NULL;
    if ((value = after(line, "\t\tORG ")))
        job->next = hex_at(value);
    else if (after(line, "\t\tINCBIN "))
        job->starts_incbin[job->next % IMAGE_BYTES] = true;
    else if ((value = after(line, "Emiting raw binary from ")))
        job->origin = hex_at(value);
    else if ((value = after(text_skip_spaces(line + strcspn(line, " \t")), "EQU ")) &&
             !text_is_space(*line))
        add_symbol(job, line, hex_at(value), false);
}

/* pasmo has opened a file that is not one of our copies. */
static bool fail_with_stray(const struct assembly *job, struct diag *diag)
{
    return diag_fail(diag, "%s: write each INCLUDE and INCBIN on a line of its own", job->name);
}

static bool read_listing(struct assembly *job, struct lines *listing, struct diag *diag)
{
    for (const char *line; (line = lines_next(listing));) {
        const char *name = after(line, "\t\tINCBIN ");
        if ((name || (name = after(line, "\t\tINCLUDE "))) && !sources_find(&job->sources, name))
            return fail_with_stray(job, diag);
        if (hex_length(line) != 4 || line[4] != ':')
            read_other_line(job, line);
        else if (!read_addressed_line(job, line, diag))
            return false;
    }
    return true;
}

static bool read_binary(struct assembly *job, struct diag *diag)
{
    size_t size = 0;
    uint8_t *bytes = file_read(job->binary_path, IMAGE_BYTES, &size, diag);
    if (!bytes)
        return false;
    bool in_incbin = false;
    for (size_t i = 0, address = job->origin; i < size && address < IMAGE_BYTES; i++, address++) {
        bool listed = job->image.present[address];
        in_incbin = !listed && (in_incbin || job->starts_incbin[address]);
        job->image.bytes[address] = bytes[i];
        job->image.present[address] = listed || in_incbin || bytes[i] != 0;
    }
    free(bytes);
    return true;
}

static void quote_line(struct strbuf *message, const char *source, unsigned long number)
{
    char *copy = must_strdup(source);
    struct lines lines = {.rest = copy};
    char *line = lines_next(&lines);
    while (line && lines.number < number)
        line = lines_next(&lines);
    if (line && strlen(line = text_trim(line)) <= LONGEST_QUOTE) {
        for (char *tab; (tab = strchr(line, '\t'));)
            *tab = ' ';
        strbuf_printf(message, " in \"%s\"", line);
    }
    free(copy);
}

static const char *hint_for(const char *cause)
{
    if (strstr(cause, "is undefined"))
        return "; check its spelling and case, and write hexadecimal as 0FFh or $FF";
    if (strstr(cause, "numeric"))
        return "; write hexadecimal as 1Eh or $1E";
    if (strstr(cause, "out of range"))
        return "; JR and DJNZ reach 128 bytes, and JP any distance";
    return "; the syntax is pasmo's";
}

/* The INCBIN that "File '<copy>' not found" is about, or NULL. */
static const struct source *find_missing(const struct sources *sources, const char *cause)
{
    const char *name = after(cause, "File '");
    char *copy_name = name ? must_strndup(name, strcspn(name, "'")) : NULL;
    const struct source *missing = name ? sources_find(sources, copy_name) : NULL;
    free(copy_name);
    return missing;
}

/* The file and line in "2 of file <copy>". NULL if that is not one of our texts. */
static const struct source *find_place(const struct sources *sources, const char *place,
                                       unsigned long *number)
{
    static const char of_file[] = " of file ";
    const char *name = strstr(place, of_file);
    const struct source *file = name ? sources_find(sources, name + strlen(of_file)) : NULL;
    *number = strtoul(place, NULL, 10);
    return file && file->text ? file : NULL;
}

/* pasmo takes LD B,(x) for LD B,x, and warns. Brackets round a sum are harmless, so allow it. */
static char *describe_warning(const struct sources *sources, const char *warnings)
{
    static const char lead[] = "looks like a non existent instruction on line ";
    const char *first = strstr(warnings, lead);
    if (!first)
        return NULL;
    char *place = must_strndup(first + strlen(lead), strcspn(first + strlen(lead), "\n"));
    unsigned long number = 0;
    const struct source *file = find_place(sources, place, &number);
    free(place);
    if (!file)
        return NULL;
    struct strbuf text = {0};
    strbuf_printf(&text, "%.40s:%lu: the brackets", path_name(file->path), number);
    quote_line(&text, file->text, number);
    strbuf_append(&text, " were passed over, as no such instruction reads memory.");
    if (strstr(first + 1, lead))
        strbuf_append(&text, " Later lines have the same.");
    return strbuf_take(&text);
}

/* pasmo writes "ERROR on line 2 of file a.asm", then "ERROR: <cause>". */
static bool fail_with_errors(const struct assembly *job, struct lines *errors, struct diag *diag)
{
    const char *cause = "pasmo could not assemble it";
    const struct source *file = job->sources.files;
    unsigned long number = 0;
    for (const char *line, *rest; (line = lines_next(errors));) {
        if ((rest = after(line, "ERROR: ")))
            cause = rest;
        else if ((rest = after(line, "ERROR on line ")))
            file = find_place(&job->sources, rest, &number);
    }
    if (!file)
        return fail_with_stray(job, diag);
    const struct source *missing = find_missing(&job->sources, cause);
    if (missing)
        return diag_fail(diag, "%s:%lu: %s: no such file", file->path, number, missing->path);
    struct strbuf message = {0};
    strbuf_append(&message, file->path);
    if (number > 0)
        strbuf_printf(&message, ":%lu", number);
    strbuf_printf(&message, ": %s", cause);
    if (number > 0)
        quote_line(&message, file->text, number);
    diag_fail(diag, "%s%s", strbuf_text(&message), hint_for(cause));
    strbuf_finish(&message);
    return false;
}

static bool run_pasmo(struct assembly *job, struct diag *diag)
{
    const char *const argv[] = {"pasmo",          "-d", "--bin", job->sources.files[0].copy_name,
                                job->binary_path, NULL};
    struct process_desc desc = {
        .argv = argv, .folder = job->sources.scratch, .time_limit_ms = TIME_LIMIT_MS};
    struct process_result result = {0};
    if (!process_run(&desc, &result, diag))
        return diag_prefix(diag, "%s", job->name);
    job->warning = describe_warning(&job->sources, result.err);
    bool done = result.status == 0
                    ? read_listing(job, &(struct lines){.rest = result.out}, diag) &&
                          read_binary(job, diag) &&
                          sources_check_labels(&job->sources, job->symbols, job->symbol_count, diag)
                    : fail_with_errors(job, &(struct lines){.rest = result.err}, diag);
    process_result_finish(&result);
    return done;
}

/* Gives the symbols and the warning to the program, or frees them if there is none. */
static void hand_over(struct assembly *job, struct program *program)
{
    if (!program) {
        symbols_destroy(job->symbols, job->symbol_count);
        free(job->warning);
        return;
    }
    symbols_sort(job->symbols, job->symbol_count);
    program->symbols = job->symbols;
    program->symbol_count = job->symbol_count;
    program->warning = job->warning;
}

struct program *program_assemble(const char *path, const char *text, const char *fence,
                                 struct diag *diag)
{
    char *scratch = temp_folder_create(diag);
    if (!scratch)
        return NULL;
    char *folder = path_folder(path);
    struct assembly *job = must_alloc(1, sizeof *job);
    job->name = path;
    job->sources = (struct sources){.folder = folder, .fence = fence, .scratch = scratch};
    job->binary_path = path_join(scratch, "program.bin");

    struct program *program = sources_copy(&job->sources, path, text, diag) && run_pasmo(job, diag)
                                  ? program_from_image(path, &job->image, diag)
                                  : NULL;
    hand_over(job, program);
    for (size_t i = 1; program && i < job->sources.count; i++)
        *ARRAY_PUSH(program->includes, program->include_count) =
            must_strdup(job->sources.files[i].path);
    sources_finish(&job->sources);
    free(job->binary_path);
    free(job);
    free(folder);
    temp_folder_destroy(scratch);
    return program;
}
