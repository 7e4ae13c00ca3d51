/* What the letters of a table mean, and tables as people save them. */
#include "tests/verify/vector_runs.h"

START_TEST(a_failure_names_row_line_pin_and_levels)
{
    struct run run = run_table("SN74LS00N", "1,2,3,note\n0,0,H\n\n1,1,H,wrong\n1,0,H\n");
    ASSERT_ROWS(run, 2, 1);
    ck_assert_str_eq(test_json_string(run.json, "failures.0.message"),
                     "row 2 (line 4): pin 3 (1Y) should be H, but is L [wrong]");
    ck_assert_str_eq(test_json_string(run.json, "failures.0.pin"), "3");
    ck_assert_str_eq(test_json_string(run.json, "failures.0.observed"), "L");
}
END_TEST

START_TEST(tables_as_saved)
{
    static const char *const tables[] = {
        "1;2;3\r\n0;1;H\r\n1;1;L\r\n1;1;H\r\n",
        "\357\273\2771\t2\t3\r0\t1\th\r1\t1\tl\r1\t1\th",
        "sep=;\n\"1\";\"2\";\"3\"\n\"0\";\"1\";\"H\"\n1;1;L\n1;1;H\n",
        "NAND, gate 1;;;\n;;;\nInputs;;Output;\n1;2;3;\n0;1;H;\n;;;\n1;1;L;\n1;1;H;\n",
        "# 5\" of, text\n1, 2, 3\n// more\n0, 1, H # why, 1\n\"# a, b\",,\n1, 1, L\n1, 1, H\n",
        "1;2;3\n0,0;1.00;H\n1E+00;1;L\n1;1;H\n",
        "1 2  3\n0 1  H\n1 1  L\n1 1  H\n",
        "| 1 | 2 | 3 |\n|---|---|---|\n| 0 | 1 | H |\n| 1 | 1 | L |\n| 1 | 1 | H |\n",
        "#,Pin 1,1b,1Y,Comment\n1,0,1,H,\"two\nlines, \"\"quoted\"\"\"\n2,1,1,L\n3,1,1,H\n",
        ",,\n,1,2,3\n,A,B,Y\nfirst,0,1,H\n,1,1,L\n,1,1,H\n",
        "1,2,3,7,14,4\n0,1,H,G,V,N\n1,1,L,0,1,-\n1,1,H,g,v,x\n",
    };
    for (size_t i = 0; i < ARRAY_LENGTH(tables); i++)
        ASSERT_ROWS(run_table("74HC00", tables[i]), 2, 1);
    /* Notes do not make the first row one of labels. */
    ASSERT_ROWS(run_table("74LS04", "1,2,step,test,note\nX,L,one,idle,wrong\n0,H\n"), 1, 1);
    static const char wide[] = "\xFF\xFE"
                               "1\0\t\0002\0\r\0\n\0000\0\t\0H\0";
    ASSERT_ROWS(
        SIDEPORT("vectors", "74LS04", test_write_bytes("t.txt", wide, sizeof wide - 1), "--json"),
        1, 0);
}
END_TEST

START_TEST(bad_tables_say_where_and_why)
{
    static const char *const cases[][2] = {
        {"", "no header"},
        {"0,1,H\n1,1,L\n", "no header"},
        {"1,1,L\n0,1,H\n", "no header"},
        {"1,2,3\n", "no rows"},
        {"1,2,15\n0,0,H\n", ":1: column \"15\""},
        {"IN,OTHER,OUT\n0,0,H\n", ":1: column \"IN\""},
        {"1,2,3\n0,0,H\n0,0,Q\n", ":3: column \"3\" holds \"Q\""},
        {"1,2,3\n#DIV/0!,0,H\n1,1,L\n", "holds \"#DIV/0!\""},
        {"1,2,3\n#N/A,0,H\n1,1,L\n", "holds \"#N/A\""},
        {"1,2,3\n10,0,H\n", "holds \"10\""},
        {"1,2,3\n0,0\n", ":2: column \"3\" is empty"},
        {"1,2,3\n0,,H\n", ":2: column \"2\" is empty"},
        {"1,2,3\n0,0,H,L\n", "under no heading"},
        {"1,1A,3\n0,1,H\n", "one net"},
        {"1,2,3\n0,0,\"H\n", "never closed"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct run run = run_table("74LS00", cases[i][0]);
        ASSERT_STATUS(run, 2);
        ASSERT_CONTAINS(run.err, cases[i][1]);
    }
    ASSERT_CONTAINS(SIDEPORT("vectors", "opd-keybord").err, "opd-keyboard");
    ASSERT_CONTAINS(SIDEPORT("vectors", "pcb42731").err, "pcb42730");
    ASSERT_CONTAINS(SIDEPORT("vectors", "74LS9999").err,
                    "no such board or file: no part type \"74LS9999\". \"sideport parts\" lists");
    ASSERT_CONTAINS(SIDEPORT("vectors", "74LS00", "t.xlsx").err, "save the sheet as CSV");
}
END_TEST

START_TEST(letters_that_must_fail)
{
    ASSERT_ROWS(run_table("74LS125", "1,2,3\n1,1,Z\n1,1,H\n1,0,L\n0,1,Z\n"), 1, 3);
    ASSERT_ROWS(run_table("74LS73", "4,11,14\nV,G,X\nG,V,X\nV,G,V\n0,G,X\n"), 1, 3);
    ASSERT_ROWS(run_table("74LS74", "1,4,3,5\n1,1,0,L\n1,1,0,H\n1,1,0,Z\n"), 0, 3);
    struct run fight = run_table("74LS04", "1,2\n0,H\n0,0\n");
    ASSERT_ROWS(fight, 1, 1);
    ck_assert_double_eq(test_json_number(test_json_finding(fight.json, "contention"), "row"), 2);
}
END_TEST

START_TEST(an_open_collector_is_pulled_up_only_on_a_bare_part)
{
    static const char rows[] = "0,H\n0,Z\n1,L\n";
    ASSERT_ROWS(run_table("74LS05", test_format("1,2\n%s", rows)), 3, 0);
    ASSERT_ROWS(run_table(powered_board("'U1': {'type': '74LS05'}", "'A': ['U1.1'], 'Y': ['U1.2']"),
                          test_format("A,Y\n%s", rows)),
                2, 1);
}
END_TEST

START_TEST(the_first_row_and_x_make_no_edge)
{
    const char *table = test_write_file("t.csv", "1,4,2,3,5\n1,1,1,1,L\n1,1,X,X,L\n1,1,1,1,L\n"
                                                 "1,1,1,0,L\n1,1,X,X,L\n1,1,1,C,H\n");
    ASSERT_ROWS(SIDEPORT("vectors", "74HC74", table, "--power-up", "0", "--json"), 6, 0);
}
END_TEST

START_TEST(timing_of_the_table_itself_fails_nothing)
{
    struct run run = run_table("74LS74", "1,4,2,3,5\n0,1,0,0,L\n1,1,0,0,L\n1,1,1,1,X\n");
    ASSERT_ROWS(run, 3, 0);
    ck_assert_double_eq(test_json_number(run.json, "unjudged.0.row"), 3);
    ck_assert_int_eq(cJSON_GetArraySize(test_json_at(run.json, "findings")), 0);
}
END_TEST

START_TEST(a_net_that_never_rests_has_no_level)
{
    const char *board =
        powered_board("'X1': {'type': 'oscillator', 'value': '4MHz'}, 'U1': {'type': '74LS08'}",
                      "'CLK': ['X1.8', 'U1.1'], 'GATE': ['U1.2'], 'Y': ['U1.3']");
    struct run run = run_table(board, "GATE,Y\n0,L\n1,L\n1,H\n1,X\n");
    ASSERT_ROWS(run, 2, 2);
    ck_assert_str_eq(test_json_string(run.json, "failures.0.observed"), "~");
}
END_TEST

START_TEST(a_slow_analog_net_is_given_time)
{
    const char *board =
        powered_board("'U1': {'type': '74HC14'}, 'R1': {'type': 'R', 'value': '100k'},"
                      "'C1': {'type': 'C', 'value': '1u'}",
                      "'IN': ['U1.1'], 'MID': ['U1.2', 'R1.1'], 'SLOW': ['R1.2', 'C1.1', 'U1.3'],"
                      "'OUT': ['U1.4'], 'GND': ['C1.2']");
    ASSERT_ROWS(run_table(board, "IN,SLOW,OUT\n0,H,L\n1,L,H\n0,H,L\n"), 3, 0);
}
END_TEST

/* The mapper's published use: a write to a window picks its bank, and 4000 to 5FFF is bank 0. */
START_TEST(an_imported_cartridge)
{
    const char *design = test_data_path("kicad/msx-megarom.kicad_pcb");
    if (!design)
        SKIP("no KiCad designs in SIDEPORT_TEST_DATA");
    ASSERT_ROWS(run_table(design, "/SLTSL,/WR,/RD,A15,A13,D3,D2,D1,D0,PA16,PA15,PA14,PA13\n"
                                  "0,K,1,0,1,0,0,0,1,X,X,X,X\n"
                                  "0,K,1,1,0,0,1,1,0,X,X,X,X\n"
                                  "1,K,1,0,1,1,1,1,1,L,L,L,H\n"
                                  "0,1,1,1,0,Z,Z,Z,Z,L,H,H,L\n"
                                  "0,1,1,0,0,Z,Z,Z,Z,L,L,L,L\n"),
                5, 0);
}
END_TEST

START_TEST(a_table_may_stand_in_for_the_computer)
{
    const char *board = test_write_file(
        "card.json",
        board_text("'parts': {'J1': {'type': 'rc2014-bus'}, 'U1': {'type': '74LS125'}},"
                   "'nets': {'/RD': ['J1./RD', 'U1.1'], 'A0': ['J1.A0', 'U1.2'],"
                   "'D0': ['J1.D0', 'U1.3']}"));
    ASSERT_ROWS(run_table(board, "/RD,J1.A0,D0\n1,1,Z\n0,1,H\n1,1,0\n0,0,L\n0,0,H\n"), 4, 1);
}
END_TEST

START_TEST(a_users_own_part_is_tested_bare)
{
    const char *pal =
        test_write_file("pal.json", "{\"pins\": \"A B GND /Y VCC\", \"logic\": \"Y = A * /B\","
                                    "\"open_collector\": \"/Y\"}");
    struct run run = run_table(pal, "1,2,Y\n1,0,L\n1,1,H\n0,0,L\n");
    ASSERT_ROWS(run, 2, 1);
    ck_assert_str_eq(test_json_string(run.json, "assumptions.0"),
                     "U1 (pal): all timing is estimated.");
}
END_TEST

START_TEST(one_per_desk_rom_decoder)
{
    ASSERT_ROWS(SIDEPORT("vectors", "opd-rom-decode", "--json"), 32, 0);
    ASSERT_ROWS(SIDEPORT("vectors", "opd-rom-decode", "--cut", "U1.4", "--json"), 24, 8);
}
END_TEST

START_TEST(one_per_desk_keyboard)
{
    ASSERT_ROWS(SIDEPORT("vectors", "opd-keyboard", "--json"), 100, 0);
    ASSERT_ROWS(SIDEPORT("vectors", "opd-keyboard", "ctrl-q.csv", "--rev", "ctrl-q", "--json"), 100,
                0);
    struct run pressed = SIDEPORT("vectors", "opd-keyboard", "--value", "KEY_W=closed", "--json");
    ASSERT_ROWS(pressed, 98, 2);
    ASSERT_CONTAINS(test_json_string(pressed.json, "failures.1.message"), "[X3: Y2]");
    ASSERT_ROWS(SIDEPORT("vectors", "opd-keyboard", "keypad-5.csv", "--rev", "keypad-5", "--json"),
                100, 0);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("vectors", a_failure_names_row_line_pin_and_levels, tables_as_saved,
                    bad_tables_say_where_and_why, letters_that_must_fail,
                    an_open_collector_is_pulled_up_only_on_a_bare_part,
                    the_first_row_and_x_make_no_edge, timing_of_the_table_itself_fails_nothing,
                    a_net_that_never_rests_has_no_level, a_table_may_stand_in_for_the_computer,
                    a_slow_analog_net_is_given_time, an_imported_cartridge,
                    a_users_own_part_is_tested_bare, one_per_desk_rom_decoder,
                    one_per_desk_keyboard);
}
