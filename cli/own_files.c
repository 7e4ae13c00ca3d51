#include "cli/own_files.h"

#include "cli/print.h"
#include "netlist/board/files.h"

void warn_of_unused_file(const struct board *board, const char *name, const char *remedy)
{
    if (board_info(board)->shipped && board_file_has_namesake(board, name))
        print_message("warning: using the %s that comes with %s, and not the one in this folder; "
                      "for that one, %s",
                      name, board_info(board)->name, remedy);
}

void warn_of_hidden_file(const struct board *board, const char *name)
{
    if (!board_info(board)->shipped && board_file_has_namesake(board, name))
        print_message("warning: using the %s in this folder, and not the one in %s", name,
                      board_info(board)->folder);
}
