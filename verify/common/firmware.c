#include "verify/common/common.h"

/* To free. A shipped program may be called by the name of its binary or its symbols too. */
static char *source_name(const struct board *board, const char *name)
{
    bool is_built = path_has_extension(name, ".bin") || path_has_extension(name, ".sym");
    return board_info(board)->shipped && is_built ? path_with_extension(name, ".asm")
                                                  : must_strdup(name);
}

static struct program *load_shipped(const struct board *board, const char *name, struct diag *diag)
{
    char *source = source_name(board, name);
    struct board_file file = {0};
    struct program *program = board_read_file(board, source, &file, diag)
                                  ? program_assemble_embedded(name, file.path, diag)
                                  : NULL;
    board_file_finish(&file);
    free(source);
    return program;
}

struct program *firmware_load(const struct board *board, const char *name, struct diag *diag)
{
    const char *folder = board_info(board)->folder;
    if (!folder)
        return load_shipped(board, name, diag);
    char *path = path_join(folder, name);
    char *beside = path_folder(path);
    struct program *program =
        program_load_fenced(path, &(struct fence){beside, board_info(board)->surroundings}, diag);
    free(beside);
    free(path);
    return program;
}

bool firmware_is_the_boards(const struct board *board, const char *name)
{
    char *source = source_name(board, name);
    bool is_the_boards = !path_exists(name) && board_has_file(board, source);
    free(source);
    return is_the_boards;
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
