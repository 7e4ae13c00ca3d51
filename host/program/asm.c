/* A program in assembly. */
#include "host/program/image.h"

#include <string.h>

static unsigned char *read_fenced(const void *fence, const char *path, size_t limit, size_t *size,
                                  struct diag *diag)
{
    return fence_read(fence, path, limit, size, diag);
}

/* Gives the assembly to the program, or destroys it if there is none. */
static struct program *hand_over(struct assembly *assembly, struct program *program)
{
    if (!program) {
        assembly_destroy(assembly);
        return NULL;
    }
    program->assembly = assembly;
    program->includes = assembly->includes;
    program->include_count = assembly->include_count;
    labels_add_program(&program->labels, program);
    for (size_t i = 0; !program->warning && i < assembly->warning_count; i++) {
        if (assembly->warnings[i].drops_memory_read)
            program->warning = assembly->warnings[i].text;
    }
    return program;
}

struct program *program_assemble(const char *path, const char *text, const struct fence *fence,
                                 struct diag *diag)
{
    struct source_desc desc = {.path = path, .text = text, .read = read_fenced, .context = fence};
    struct assembly *assembly = assemble_source(&desc, diag);
    if (!assembly)
        return NULL;
    struct image *image = must_alloc(1, sizeof *image);
    image->has_entry = assembly->has_entry;
    image->entry = assembly->entry;
    memcpy(image->bytes + assembly->origin, assembly->bytes, assembly->size);
    for (size_t i = 0; i < assembly->span_count; i++) {
        const struct source_span *span = &assembly->spans[i];
        memset(image->present + span->first, true, (size_t)(span->last - span->first) + 1);
    }
    struct program *program = program_from_image(path, image, diag);
    free(image);
    return hand_over(assembly, program);
}

struct program *program_assemble_embedded(const char *name, const char *path, struct diag *diag)
{
    struct assembly *assembly = assemble_embedded(path, diag);
    return assembly ? hand_over(assembly, program_from_bytes(name, assembly->bytes, assembly->size,
                                                             assembly->origin, diag))
                    : NULL;
}
