#include "report/trials/trials.h"

#include "report/core/json.h"
#include "report/core/print.h"

void report_selftest(struct report *report, const struct board_info *board, const char *path,
                     size_t size)
{
    result_add_text(report->json, "file", path);
    result_add_count(report->json, "bytes", size);
    result_add_text(report->json, "board", board->name);
    print(report, "Wrote %s, a cartridge of %zuK.\n", path, size / 1024);
    print_wrapped(
        report, STYLE_WARNING, 0,
        "Before you run it, unplug any telephone line from the card, and take out all "
        "other cards: it switches the card's outputs, and writes to ports near its own.%s",
        board->shipped ? " It has run only in the simulator, never on real hardware." : "");
    print_wrapped(report, STYLE_PLAIN, 0,
                  "On an ADAM, start it with the cartridge reset. Then give what the screen shows "
                  "to `sideport diagnose`.");
}
