/* The crosscheck and export commands, with Icarus, Verilator's lint and Graphviz as the judges. */
#include "base/core/core.h"
#include "tests/support/run.h"

#include <stdlib.h>
#include <unistd.h>

#define PRESENCE "boards/pcb42730/presence.asm"

/* An export of the uncut board, with the first `old` after `place` replaced. */
static const char *edited_export(const char *place, const char *old, const char *new_text)
{
    const char *path = test_temp_path("card.v");
    ASSERT_STATUS(SIDEPORT("export", "pcb42730", "--rev", "uncut", "--verilog", path), 0);
    const char *text = test_read_file(path, NULL);
    ASSERT_CONTAINS(text, place);
    const char *at = strstr(strstr(text, place), old);
    ck_assert_ptr_nonnull(at);
    return test_write_file(
        "edited.v", test_format("%.*s%s%s", (int)(at - text), text, new_text, at + strlen(old)));
}

static struct run check_against(const char *verilog)
{
    return SIDEPORT("crosscheck", "pcb42730", PRESENCE, "--rev", "uncut", "--against", "icarus",
                    "--verilog", verilog, "--json");
}

START_TEST(every_revision_agrees)
{
    NEED_PROGRAM("iverilog");
    static const char *const revisions[] = {"uncut", "C", "C-nos", "C-no-readback", "C-cm1"};
    for (size_t i = 0; i < ARRAY_LENGTH(revisions); i++) {
        struct run run = SIDEPORT("crosscheck", "pcb42730", "--rev", revisions[i], "--against",
                                  "icarus", "--corner", i % 2 ? "max" : "typ", "--json");
        ASSERT_STATUS(run, 0);
        ck_assert_str_eq(test_json_string(run.json, "witnesses.0.verdict"), "agrees");
        ck_assert_double_gt(test_json_number(run.json, "witnesses.0.compared"), 256 * 5 * 2);
        ck_assert_str_eq(test_json_string(run.json, "witnesses.1.verdict"), "not compared");
        /* Only the cuts leave inputs open. */
        ck_assert((test_json_finding(run.json, "floating_input") != NULL) == (i > 0));
    }
}
END_TEST

START_TEST(the_relay_driver_agrees_with_ngspice)
{
    NEED_PROGRAM("ngspice");
    struct run run = SIDEPORT("crosscheck", "pcb42730", "--against", "ngspice", "--json");
    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(test_json_string(run.json, "witnesses.2.verdict"), "agrees");
}
END_TEST

START_TEST(a_delay_one_picosecond_out_is_caught)
{
    NEED_PROGRAM("iverilog");
    ASSERT_STATUS(check_against(edited_export("module part_74LS30", "`ARC(", "`ARC( ")), 0);
    struct run run = check_against(edited_export("module part_74LS30", "000,", "001,"));
    ASSERT_STATUS(run, 1);
    ck_assert_str_eq(test_json_string(run.json, "witnesses.0.disagreement.signal"),
                     "/MATCH (U2.8)");
    ck_assert_str_eq(test_json_string(run.json, "witnesses.0.disagreement.ours"), "1");
    ck_assert_str_eq(test_json_string(run.json, "witnesses.0.disagreement.theirs"), "0");
}
END_TEST

START_TEST(a_wrong_gate_is_caught)
{
    NEED_PROGRAM("iverilog");
    struct run run = check_against(edited_export("module part_74LS32", "_4A | _4B", "_4A & _4B"));
    ASSERT_STATUS(run, 1);
    ck_assert_str_eq(test_json_string(run.json, "witnesses.0.disagreement.signal"),
                     "/WRITE (U3.11)");
}
END_TEST

START_TEST(verilog_that_breaks_or_stops_early_is_no_agreement)
{
    NEED_PROGRAM("iverilog");
    struct run run = check_against(edited_export("module card", "endmodule", "nonsense"));
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.err, "edited.v");
    run = check_against(edited_export("module card", "endmodule", "initial #9 $finish; endmodule"));
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.err, "stopped before the end");
}
END_TEST

START_TEST(comparing_nothing_is_no_agreement)
{
    setenv("PATH", test_temp_dir(), 1);
    struct run run = SIDEPORT("crosscheck", "pcb42730");
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.err, "nothing was compared");
    ASSERT_CONTAINS(run.err, "install iverilog");
    run = SIDEPORT("dial", "pcb42730", "1", "--engine", "verilator", "--power-up", "random");
    ASSERT_STATUS(run, 2);
}
END_TEST

/* Names that are keywords, clash as identifiers or try to leave a comment; one of each primitive.
 */
static const char *awkward_board(void)
{
    return test_write_file(
        "awkward.json",
        "{\"format\": \"sideport-board/1\", \"name\": \"*/ endmodule `x \\\\\",\n"
        " \"supplies\": {\"VCC\": 5, \"GND\": 0}, \"parts\": {\n"
        "  \"module\": {\"type\": \"74HC74\", \"note\": \"verilator public\\nendmodule "
        "\\\"\\\\\"},\n"
        "  \"U2\": {\"type\": \"74LS05\"}, \"U3\": {\"type\": \"6116\"},\n"
        "  \"X1\": {\"type\": \"oscillator\", \"value\": \"1MHz\"},\n"
        "  \"R1\": {\"type\": \"R\", \"value\": \"100k\"}, \"R2\": {\"type\": \"R\", \"value\": "
        "\"10k\"},\n"
        "  \"R3\": {\"type\": \"R\", \"value\": \"1k\"}, \"R4\": {\"type\": \"R\", \"value\": "
        "\"10k\"},\n"
        "  \"C1\": {\"type\": \"C\", \"value\": \"100p\"}},\n"
        " \"nets\": {\"VCC\": [\"R2.1\", \"module.4\"], \"GND\": [\"R3.2\", \"C1.2\"],\n"
        "  \"wire\": [\"X1.8\", \"module.3\"], \"running\": [\"module.2\", \"U2.2\"],\n"
        "  \"a-b\": [\"module.5\", \"R4.1\"], \"a+b\": [\"R4.2\", \"C1.1\", \"U2.3\"],\n"
        "  \"U2\": [\"R1.1\", \"R2.2\", \"R3.1\"], \"\\\"$finish\\\\\": [\"R1.2\", \"U2.5\"]}}\n");
}

START_TEST(awkward_names_and_an_island_agree)
{
    NEED_PROGRAM("iverilog");
    struct run run =
        SIDEPORT("crosscheck", awkward_board(), "--against", "icarus", "--steps", "400");
    ASSERT_STATUS(run, 0);
    ASSERT_CONTAINS(run.out, "which the Verilog is told: a+b");
}
END_TEST

/* A counter that clears itself, and a register file that is being written from the start. */
START_TEST(storage_that_acts_at_power_up_agrees)
{
    NEED_PROGRAM("iverilog");
    const char *board = test_write_file(
        "board.json",
        "{\"format\": \"sideport-board/1\", \"name\": \"start\",\n"
        " \"supplies\": {\"VCC\": 5, \"GND\": 0},\n"
        " \"parts\": {\"U1\": {\"type\": \"74LS393\"}, \"U2\": {\"type\": \"74LS670\"}},\n"
        " \"nets\": {\"VCC\": [], \"LOOP\": [\"U1.4\", \"U1.2\"], \"GND\": [\"U2.D1\", "
        "\"U2./GW\",\n"
        "  \"U2./GR\", \"U2.WA\", \"U2.WB\", \"U2.RA\", \"U2.RB\"]}}\n");
    ASSERT_STATUS(
        SIDEPORT("crosscheck", board, "--against", "icarus", "--power-up", "1", "--steps", "100"),
        0);
}
END_TEST

START_TEST(the_verilog_is_free_of_warnings)
{
    NEED_PROGRAM("iverilog");
    NEED_PROGRAM("verilator");
    const char *const boards[] = {"pcb42730", awkward_board()};
    const char *path = test_temp_path("card.v");
    for (size_t i = 0; i < ARRAY_LENGTH(boards); i++) {
        ASSERT_STATUS(SIDEPORT("export", boards[i], "--verilog", path), 0);
        const struct run runs[] = {
            RUN_PROGRAM("iverilog", "-Wall", "-o", test_temp_path("card.vvp"), path),
            RUN_PROGRAM("verilator", "--lint-only", "-Wall", path),
            RUN_PROGRAM("verilator", "--lint-only", "-Wall", "--timing", path),
        };
        for (size_t k = 0; k < ARRAY_LENGTH(runs); k++) {
            ck_assert_str_eq(runs[k].err, "");
            ASSERT_STATUS(runs[k], 0);
        }
    }
}
END_TEST

START_TEST(the_drawing_marks_the_cuts)
{
    const char *path = test_temp_path("card.dot");
    struct run run = SIDEPORT("export", "pcb42730", "--cut", "U4.12", "--dot", path);
    ASSERT_STATUS(run, 0);
    ASSERT_CONTAINS(run.out, "6 cuts");
    ASSERT_CONTAINS(test_read_file(path, NULL), "dir=none, label=\"cut at 12: 2D\"");
    ASSERT_CONTAINS(SIDEPORT("export", "pcb42730", "--rev", "uncut", "--dot", path).out, "0 cuts");
    NEED_PROGRAM("dot");
    ASSERT_STATUS(SIDEPORT("export", awkward_board(), "--dot", path), 0);
    run = RUN_PROGRAM("dot", "-Tcanon", path);
    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(run.err, "");
}
END_TEST

START_TEST(export_refuses_what_it_cannot_do)
{
    const char *board = awkward_board();
    const char *path = test_temp_path("out");
    ASSERT_CONTAINS(SIDEPORT("export", "pcb42730").err, "nothing to export");
    ASSERT_STATUS(SIDEPORT("export", board, "--verilog", board), 2);
    ASSERT_STATUS(SIDEPORT("export", board, "--verilog", path, "--dot", path), 2);
    ASSERT_STATUS(
        SIDEPORT("export", "opd-rom-decode", "--verilog", path, "--spice", test_temp_path("deck")),
        2);
    ck_assert_int_ne(access(path, F_OK), 0);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("crosscheck", every_revision_agrees, the_relay_driver_agrees_with_ngspice,
                    a_delay_one_picosecond_out_is_caught, a_wrong_gate_is_caught,
                    verilog_that_breaks_or_stops_early_is_no_agreement,
                    comparing_nothing_is_no_agreement, awkward_names_and_an_island_agree,
                    storage_that_acts_at_power_up_agrees, the_verilog_is_free_of_warnings,
                    the_drawing_marks_the_cuts, export_refuses_what_it_cannot_do);
}
