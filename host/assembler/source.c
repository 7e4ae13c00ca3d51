/* The attempts and passes over a source, and their result. */

#include "host/assembler/state.h"

enum {
    MOST_PASSES = 10
};

static void finish_pass(struct pass *pass)
{
    arena_finish(&pass->arena);
    map_finish(&pass->macro_names);
    map_finish(&pass->macros_in_any_case);
    map_finish(&pass->define_names);
    free((void *)pass->macros);
    free((void *)pass->defines);
}

static bool run_pass(struct assembler *as)
{
    struct pass *pass = &as->pass;
    for (uint32_t address = pass->lowest; address < pass->end; address++) {
        as->bytes[address] = 0;
        as->givers[address].line = 0;
    }
    finish_pass(pass);
    *pass = (struct pass){.lowest = ADDRESSES, .macros_in_any_case = {.ignore_case = true}};
    as->pass_number++;
    as->result->warning_count = 0;
    as->result->has_entry = false;
    asm_begin_names(as);
    struct frame frame = {.end = as->line_count};
    if (!asm_run_frame(as, &frame))
        return false;
    if (frame.open_ifs > 0) {
        as->line = frame.first_if;
        return asm_fail(as, "this has no ENDIF");
    }
    if (as->names.scope_count > 0)
        return diag_fail(as->diag, "%s: a PROC has no ENDP", as->desc->path);
    asm_judge_names(as);
    return true;
}

/* pasmo makes two passes, whatever comes of them. The others go on until nothing changes. */
static bool run_passes(struct assembler *as)
{
    do {
        if (!run_pass(as))
            return false;
    } while (as->pass_number < 2 ||
             (as->extended && as->pass.is_unsettled && as->pass_number < MOST_PASSES));
    if (as->pass.has_failed) {
        *as->diag = as->pass.failure;
        return false;
    }
    return !as->extended || !as->pass.is_unsettled ||
           diag_fail(as->diag,
                     "%s: its labels never settle; define each name before the IF, ORG "
                     "or DS that uses it",
                     as->desc->path);
}

static void export_bytes(const struct assembler *as)
{
    struct assembly *result = as->result;
    const struct pass *pass = &as->pass;
    result->origin = (uint16_t)pass->lowest;
    result->size = pass->end > 0 ? pass->end - pass->lowest : 0;
    result->bytes = arena_copy(&result->arena, as->bytes + result->origin, result->size, 1);
    for (uint32_t at = pass->lowest; at < pass->end; at++) {
        uint32_t line = as->givers[at].line;
        uint32_t call = as->givers[at].call;
        if (line == 0)
            continue;
        if (at == 0 || line != as->givers[at - 1].line || call != as->givers[at - 1].call)
            *ARRAY_PUSH(result->spans, result->span_count) = (struct source_span){
                .first = (uint16_t)at,
                .place = as->lines[line - 1].place,
                .call = as->lines[call - 1].place,
            };
        result->spans[result->span_count - 1].last = (uint16_t)at;
    }
}

static struct assembly *attempt(const struct source_desc *desc, bool extended, struct diag *diag)
{
    struct assembly *result = must_alloc(1, sizeof *result);
    struct assembler *as = must_alloc(1, sizeof *as);
    struct diag failure = {0};
    as->desc = desc;
    as->result = result;
    as->diag = &failure;
    as->extended = extended;
    lexer_init(&as->lexer, extended);
    if (asm_load_lines(as) && run_passes(as) && asm_export_names(as)) {
        export_bytes(as);
    } else {
        assembly_destroy(result);
        result = NULL;
        if (extended)
            *diag = failure;
    }
    finish_pass(&as->pass);
    asm_finish_names(&as->names);
    lexer_finish(&as->lexer);
    encoder_finish(&as->encoder);
    arena_finish(&as->arena);
    map_finish(&as->mentions);
    map_finish(&as->operands);
    strbuf_finish(&as->string);
    free(as->lines);
    free(as);
    return result;
}

struct assembly *assemble_source(const struct source_desc *desc, struct diag *diag)
{
    struct assembly *assembly = attempt(desc, false, diag);
    return assembly ? assembly : attempt(desc, true, diag);
}

static unsigned char *read_embedded(const void *context, const char *path, size_t limit,
                                    size_t *size, struct diag *diag)
{
    (void)context;
    const struct embedded_file *file = embedded_find(path);
    if (!file || file->size > limit) {
        diag_fail(diag, "%s: no such file comes with sideport", path);
        return NULL;
    }
    *size = file->size;
    return must_copy(file->data, file->size + 1, 1);
}

struct assembly *assemble_embedded(const char *path, struct diag *diag)
{
    size_t size = 0;
    char *text = (char *)read_embedded(NULL, path, SIZE_MAX, &size, diag);
    struct source_desc desc = {.path = path, .text = text, .read = read_embedded};
    struct assembly *assembly = text ? assemble_source(&desc, diag) : NULL;
    free(text);
    return assembly;
}

void assembly_destroy(struct assembly *assembly)
{
    if (!assembly)
        return;
    free(assembly->spans);
    free(assembly->symbols);
    free(assembly->warnings);
    free((void *)assembly->includes);
    arena_finish(&assembly->arena);
    free(assembly);
}

const struct source_span *assembly_find_span(const struct assembly *assembly, uint16_t address)
{
    size_t low = 0;
    for (size_t end = assembly ? assembly->span_count : 0; low < end;) {
        size_t middle = low + (end - low) / 2;
        if (address < assembly->spans[middle].first)
            end = middle;
        else if (address > assembly->spans[middle].last)
            low = middle + 1;
        else
            return &assembly->spans[middle];
    }
    return NULL;
}
