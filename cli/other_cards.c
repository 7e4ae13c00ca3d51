#include "cli/other_cards.h"

#include "base/file.h"
#include "base/memory.h"
#include "cli/options.h"
#include "cli/paths.h"
#include "cli/print.h"

#include <string.h>

bool claim_board(struct call *call, const struct board *board)
{
    const struct board_info *info = board_info(board);
    if (!info->shipped && !claim_input(call, info->path))
        return false;
    for (size_t i = 0; i < info->input_count; i++) {
        if (!claim_input(call, info->inputs[i]))
            return false;
    }
    return true;
}

static bool plug(struct backplane *backplane, struct board *board, struct call *call,
                 const char *given)
{
    /* A path may hold a colon of its own. */
    const char *colon = path_exists(given) ? NULL : strrchr(given, ':');
    char *name = must_strndup(given, colon ? (size_t)(colon - given) : strlen(given));
    struct board *card = board_load(name, &call->diag);
    free(name);
    if (!card || !backplane_plug(backplane, board, card, colon ? colon + 1 : NULL, &call->diag))
        return false;
    for (size_t i = 0; i < board_info(card)->warning_count; i++)
        print_message("warning: %s", board_info(card)->warnings[i]);
    return claim_board(call, card);
}

bool plug_other_cards(struct backplane *backplane, struct board *board, struct call *call)
{
    size_t at = 0;
    for (const char *given; (given = option_next(call, "card", &at));) {
        if (!plug(backplane, board, call, given))
            return diag_prefix(&call->diag, "--card");
    }
    return true;
}
