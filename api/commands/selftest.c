/* sideport selftest: a cartridge that tests a real card. */
#include "verify/selftest/selftest.h"

#include "api/call/card.h"
#include "api/call/options.h"
#include "api/call/paths.h"
#include "base/core/strbuf.h"
#include "os/files/output.h"
#include "report/core/print.h"

#include "api/call/own_files.h"
#include "os/files/file.h"

#define ROM_CHIP_BYTES 0x2000
#define ERASED "\xFF"

static const struct option_group selftest_options = {
    "Self-test",
    OPTIONS({.name = "output", .letter = 'o', .value = "FILE", .help = "the image to write"}),
};

static bool claim_source(struct call *call, const struct board *board)
{
    const char *folder = board_info(board)->folder;
    char *path = folder ? path_join(folder, SELFTEST_FIRMWARE) : NULL;
    bool ok = claim_input(call, path);
    free(path);
    return ok;
}

/* Flash cartridges and EPROM programmers want whole chips. */
static bool write_image(struct call *call, const struct program *program, const char *path)
{
    struct strbuf image = {0};
    strbuf_append_bytes(&image, program->bytes, program->size);
    strbuf_repeat(&image, ERASED,
                  (ROM_CHIP_BYTES - program->size % ROM_CHIP_BYTES) % ROM_CHIP_BYTES);
    bool ok = output_write_file(path, image.data, image.length, &call->diag);
    if (ok) {
        cJSON_AddStringToObject(call->report->json, "file", path);
        cJSON_AddNumberToObject(call->report->json, "bytes", (double)image.length);
        print(call->report, "Wrote %s, a cartridge of %zuK.\n", path, image.length / 1024);
    }
    strbuf_finish(&image);
    return ok;
}

static void advise(struct call *call, const struct board *board)
{
    cJSON_AddStringToObject(call->report->json, "board", board_info(board)->name);
    print_wrapped(
        call->report, STYLE_WARNING, 0,
        "Before you run it, unplug any telephone line from the card, and take out all "
        "other cards: it switches the card's outputs, and writes to ports near its own.%s",
        board_info(board)->shipped ? " It has run only in the simulator, never on real hardware."
                                   : "");
    print_wrapped(call->report, STYLE_PLAIN, 0,
                  "On an ADAM, start it with the cartridge reset. Give what the screen shows to "
                  "sideport diagnose.");
}

static enum sideport_status write_selftest(struct call *call)
{
    const char *path = option_value(call, "output");
    if (!path) {
        diag_fail(&call->diag, "name the image to write, as in -o test.rom");
        return SIDEPORT_BAD_INPUT;
    }
    struct board *board = board_load(call->operands[0], &call->diag);
    if (board)
        warn_of_unused_file(call, board, SELFTEST_FIRMWARE,
                            "put it beside a board file of your own");
    struct selftest *selftest = board ? selftest_load(board, &call->diag) : NULL;
    bool ok = selftest && claim_board(call, board) && claim_source(call, board) &&
              claim_output(call, path) && write_image(call, selftest->program, path);
    if (ok)
        advise(call, board);
    selftest_destroy(selftest);
    board_destroy(board);
    return ok ? SIDEPORT_OK : SIDEPORT_BAD_INPUT;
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
    .run = write_selftest,
};
