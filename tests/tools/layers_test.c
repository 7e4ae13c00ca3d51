/* The lint that keeps the folders apart refuses what it should, and no more. */
#include "tests/support/run.h"

static const struct {
    const char *path, *line;
    const char *complaint; /* NULL if it is allowed */
} cases[] = {
    {"verify/ports/a.c", "#include \"host/bus/bus.h\"", NULL},
    {"verify/ports/a.c", "#include \"verify/ports/survey.h\"", NULL},
    {"verify/ports/a.c", "#include \"host/bus/skip.h\"", "is an inner header; use host/bus/bus.h"},
    {"verify/ports/a.c", "#include \"report/core/core.h\"", "verify/ may not depend on report/"},
    {"vcd/write/a.c", "#include \"sim/sim.h\"", "vcd/ may not depend on sim/"},
    {"sim/proof/a.c", "#include \"sim/kernel/kernel.h\"", NULL},
    {"host/bus/a.c", "#include \"sim/kernel/kernel.h\"", "is private to sim/"},
    {"cli/a.c", "#include \"os/terminal/terminal.h\"", NULL},
    {"cli/a.c", "#include \"base/core/core.h\"", "cli/ uses only sideport.h"},
    {"report/core/a.c", "#include \"sideport.h\"", "only api/ includes"},
    {"os/files/a.c", "#include <unistd.h>", NULL},
    {"cli/a.c", "#include <unistd.h>", "only os/ includes <unistd.h>"},
    {"host/bus/a.c", "#include <windows.h>", "only os/ includes"},
    {"host/bus/a.c", "    exit(2);", "never prints, exits"},
    {"os/files/a.c", "    return getenv(name);", "never prints, exits"},
    {"host/bus/a.c", "    fputs(text, stderr);", "never prints, exits"},
    {"host/bus/a.c", "    strbuf_printf(out, \"exit(2)\");", NULL},
    {"host/bus/bus.h", "#ifndef BUS_H", "opens with the contract"},
};

START_TEST(a_line_is_judged)
{
    test_write_file("line", test_format("%s\n", cases[_i].line));
    struct run run = test_shell(test_format(
        "p=%s; mkdir -p ${p%%/*} && mv line $p && \"$SOURCE/tools/layers\" $p", cases[_i].path));
    ASSERT_STATUS(run, cases[_i].complaint ? 1 : 0);
    if (cases[_i].complaint)
        ASSERT_CONTAINS(run.out, cases[_i].complaint);
}
END_TEST

START_TEST(a_folder_holds_twenty_files)
{
    const char *make = "mkdir -p sim/big; for n in $(seq %d); do echo >sim/big/$n.c; done; "
                       "\"$SOURCE/tools/layers\" sim/big/*.c";
    ASSERT_STATUS(test_shell(test_format(make, 20)), 0);
    ASSERT_CONTAINS(test_shell(test_format(make, 21)).out, "over 20 C files");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = SUITE_OF("layers", a_folder_holds_twenty_files);
    test_add_loop(suite, a_line_is_judged, sizeof cases / sizeof *cases);
    return suite;
}
