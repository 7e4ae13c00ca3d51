/* sideport selftest: a cartridge that tests a real card. */
#include "verify/selftest/selftest.h"
#include "api/call/call.h"
#include "report/library/library.h"

static const struct option_group selftest_options = {
    "Self-test",
    OPTIONS({.name = "output", .letter = 'o', .value = "FILE", .help = "the image to write"}),
};

static bool write_selftest(struct call *call)
{
    const char *path = option_value(call, "output");
    if (!path)
        return diag_fail(&call->diag, "name the image to write, as in -o test.rom");
    if (!card_load_board(call, call->operands[0]))
        return false;
    const struct board *board = call->card.board;
    warn_of_unused_file(call, SELFTEST_FIRMWARE, "put it beside a board file of your own");
    struct selftest *selftest = selftest_load(board, &call->diag);
    if (!selftest)
        return false;
    struct strbuf image = {0};
    selftest_image(selftest, &image);
    const char *folder = board_info(board)->folder;
    char *source = folder ? path_join(folder, SELFTEST_FIRMWARE) : NULL;
    bool ok = claim_board(call, board) && claim_input(call, source) &&
              claim_includes(call, selftest->program) && claim_output(call, path) &&
              output_write_file(path, image.data, image.length, &call->diag);
    if (ok)
        report_selftest(call->report, board_info(board), path, image.length);
    free(source);
    strbuf_finish(&image);
    selftest_destroy(selftest);
    return ok;
}

const struct command selftest_command = {
    .name = "selftest",
    .operands = "BOARD",
    .summary = "Write a cartridge that tests a real card, for diagnose",
    .description = "Builds the selftest.asm beside the board into a ColecoVision cartridge image. "
                   "On a real console it shows its results as options for diagnose.",
    .examples = EXAMPLES("selftest pcb42730 -o test.rom"),
    .min_operands = 1,
    .max_operands = 1,
    .options = OPTION_GROUPS(&selftest_options),
    .takes_card = true,
    .run = write_selftest,
};
