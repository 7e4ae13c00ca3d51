#include "api/call/own_files.h"

#include "netlist/board/files.h"
#include "report/core/print.h"

void warn_of_unused_file(struct call *call, const struct board *board, const char *name,
                         const char *remedy)
{
    if (board_info(board)->shipped && board_file_has_namesake(board, name))
        print_message(call->report,
                      "warning: using the %s that comes with %s, and not the one in this folder; "
                      "for that one, %s",
                      name, board_info(board)->name, remedy);
}

void warn_of_hidden_file(struct call *call, const struct board *board, const char *name)
{
    if (!board_info(board)->shipped && board_file_has_namesake(board, name))
        print_message(call->report, "warning: using the %s in this folder, and not the one in %s",
                      name, board_info(board)->folder);
}
