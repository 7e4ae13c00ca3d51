#include "verify/common/firmware.h"

#include "base/core/memory.h"
#include "base/text/text.h"
#include "base/text/units.h"
#include "os/files/file.h"

#include <stdio.h>
#include <string.h>

enum {
    WORD_SIZE = 64
};

static bool read_twin(const struct board *board, const char *name, const char *extension,
                      struct board_file *file, struct diag *diag)
{
    char *twin = path_with_extension(name, extension);
    bool ok = board_read_file(board, twin, file, diag);
    free(twin);
    return ok;
}

/* A binary does not say where it stands, so ask its source's first `org`. */
static uint16_t find_origin(struct lines lines)
{
    for (char *line; (line = lines_next(&lines));) {
        char word[WORD_SIZE];
        uint32_t origin = 0;
        struct diag not_a_number;
        if (sscanf(line, " org %63[^ \t;]", word) == 1 &&
            parse_hex(word, UINT16_MAX, &origin, &not_a_number))
            return (uint16_t)origin;
    }
    return PROGRAM_DEFAULT_ORIGIN;
}

/* Each line is "NAME EQU 0801EH". */
static void add_symbols(struct program *program, struct lines lines)
{
    for (char *line; (line = lines_next(&lines));) {
        char name[WORD_SIZE];
        char number[WORD_SIZE];
        uint32_t value = 0;
        struct diag not_a_number;
        if (sscanf(line, "%63s EQU %63s", name, number) == 2 &&
            parse_hex(number, UINT16_MAX, &value, &not_a_number))
            *ARRAY_PUSH(program->symbols, program->symbol_count) = (struct program_symbol){
                .name = must_strdup(name),
                .value = (uint16_t)value,
                .is_label = program_has_byte(program, (uint16_t)value),
            };
    }
    symbols_sort(program->symbols, program->symbol_count);
}

static struct program *load_shipped(const struct board *board, const char *name, struct diag *diag)
{
    struct board_file source = {0};
    struct board_file binary = {0};
    struct board_file symbols = {0};
    struct program *program = NULL;
    if (board_read_file(board, name, &source, diag) &&
        read_twin(board, name, ".bin", &binary, diag) &&
        read_twin(board, name, ".sym", &symbols, diag))
        program = program_from_bytes(name, (const uint8_t *)binary.data, binary.size,
                                     find_origin((struct lines){.rest = source.data}), diag);
    if (program)
        add_symbols(program, (struct lines){.rest = symbols.data});
    board_file_finish(&source);
    board_file_finish(&binary);
    board_file_finish(&symbols);
    return program;
}

struct program *firmware_load(const struct board *board, const char *name, struct diag *diag)
{
    const char *folder = board_info(board)->folder;
    if (!folder)
        return load_shipped(board, name, diag);
    char *path = path_join(folder, name);
    char *fence = path_folder(path);
    struct program *program = program_load_fenced(path, fence, diag);
    free(fence);
    free(path);
    return program;
}

bool firmware_is_the_boards(const struct board *board, const char *name)
{
    return !path_exists(name) && board_has_file(board, name);
}

struct program *firmware_find(const struct board *board, const char *name, struct diag *diag)
{
    if (!firmware_is_the_boards(board, name))
        return program_load(name, PROGRAM_NO_ORIGIN, diag);
    struct program *program = firmware_load(board, name, diag);
    if (board_info(board)->shipped)
        program_honour_header(program);
    return program;
}
