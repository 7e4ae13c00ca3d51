/* `copy`: the saved board answers as the original with those edits did, and nothing is lost. */
#include "tests/support/run.h"

#include <unistd.h>

#define SWAP "--value K1=G5V-1-DC12 --add R9=R:10k --jumper R9.1,Q1.B --jumper R9.2,GND"

static struct run passes(const char *line)
{
    struct run run = test_shell(line);
    ck_assert_msg(run.status == 0, "%s: %d\n%.1000s%.1000s", line, run.status, run.out, run.err);
    return run;
}

static void refuses(const char *line, const char *why)
{
    struct run run = test_shell(line);
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.err, why);
}

static void write_json(const char *name, const char *text)
{
    test_write_file(name, test_requote(text, '\''));
}

static bool exists(const char *name)
{
    return access(test_temp_path(name), F_OK) == 0;
}

/* Of each check: its status, whether that is a surprise, and whether a warning casts doubt. */
static const char *verdicts(const char *arguments)
{
    struct run run = test_shell(test_format("sideport check %s --json", arguments));
    ck_assert_msg(run.status < 2, "%s", run.out);
    const char *list = "";
    for (const cJSON *item = test_json_at(run.json, "results")->child; item; item = item->next)
        list = test_format("%s%s%s%s ", list, test_json_string(item, "status"),
                           cJSON_IsTrue(test_json_at(item, "surprise")) ? "!" : "",
                           cJSON_IsTrue(test_json_at(item, "partial")) ? "?" : "");
    return list;
}

START_TEST(a_shipped_board_is_judged_as_with_its_edits)
{
    struct run run = passes("sideport copy pcb42730 -o a/mine --json " SWAP);
    ck_assert_str_eq(test_json_string(run.json, "revision"), "mine");
    ck_assert_str_eq(test_json_string(run.json, "from"), "C");
    ck_assert_str_eq(test_json_string(run.json, "files.0"), "a/mine/board.json");

    const char *saved = verdicts("a/mine --rev mine --checks reset,decode,dial");
    ck_assert_str_eq(saved, verdicts("pcb42730 --rev C --checks reset,decode,dial " SWAP));
    ASSERT_CONTAINS(saved, "pass fail!");
    ck_assert_str_eq(verdicts("a/mine --rev C --checks reset,decode"), "pass fail ");
    ASSERT_CONTAINS(passes("sideport dial a/mine 2").out, "revision mine");

    passes("sideport copy a/mine -o again --remove R9 && sideport selftest again -o new.rom && "
           "sideport selftest pcb42730 -o old.rom && cmp old.rom new.rom && diff -rq -x '*.json' "
           "a/mine again");
    run = passes("sideport boards again --json");
    ck_assert_str_eq(test_json_string(run.json, "boards.0.default_revision"), "mine-2");
}
END_TEST

static void write_card(void)
{
    passes("mkdir -p card/parts card/code shared && echo private > card/diary.txt");
    write_json("card/card.json",
               "{'format': 'sideport-board/1', 'note': 'My own', 'library': ['parts/NOT.json'],"
               " 'parts': {'J1': {'type': 'coleco-edge'}, 'U1': {'type': 'NOT'},"
               "           'U2': {'type': '2764', 'contents': './rom.bin'}},"
               " 'nets': {'A0': ['J1.BA0', 'U1.1']}}");
    write_json("card/parts/NOT.json", "{'kind': 'opaque', 'pins': '1 2'}");
    test_write_file("card/rom.bin", "ROM");
    test_write_file("card/code/main.asm", " org 8000h\n include \"value.inc\"\n halt\n");
    test_write_file("card/code/value.inc", " ld a,5\n");
    write_json("card/plan.json",
               "{'format': 'sideport-plan/1', 'checks': {"
               " 'five': {'program': 'code/main.asm', 'expect': {'registers': {'A': '05'}}},"
               " 'six': {'do': 'LD A,5', 'expect': {'registers': {'A': '06'}},"
               "         'known': {'*': 'It is five'}}}}");
}

START_TEST(a_board_file_takes_what_it_needs)
{
    write_card();
    passes("sideport copy card/card.json -o out --as B --cut U1.1 && rm -r card");
    ck_assert(!exists("out/diary.txt"));
    ck_assert_str_eq(verdicts("out"), "pass? fail? pass? fail!? ");
    struct run run = passes("sideport boards out --json");
    ck_assert_str_eq(test_json_string(run.json, "boards.0.name"), "card.json");
    ck_assert_str_eq(test_json_string(run.json, "boards.0.note"), "My own");
    ck_assert_str_eq(test_json_string(run.json, "boards.0.revisions.1.from"), "original");

    passes("sideport copy out -o same --rev original --as alike");
    ck_assert_str_eq(verdicts("same --rev alike"), "pass? fail? ");
}
END_TEST

START_TEST(files_from_outside_come_inside)
{
    write_card();
    passes("mv card/code shared && sed -i 's|code/|../shared/code/|' card/plan.json");
    refuses("sideport copy card/card.json -o out", "SIDEPORT_TRUST");
    passes("SIDEPORT_TRUST=shared sideport copy card/card.json -o out");
    passes("sideport copy card/card.json -o deep/roms --rom-dir shared");
    ck_assert(!exists("deep/roms/outside"));
    passes("sideport check deep/roms --rom-dir shared && rm -r shared && sideport check out");
}
END_TEST

START_TEST(a_plan_may_name_a_part_that_an_edit_adds)
{
    write_json("led.json", "{'format': 'sideport-plan/1', 'checks': {'lit': "
                           "{'wait': '1us', 'expect': {'volts': {'R9.2': '> 4V'}}}}}");
    const char *card = "pcb42730 --plan led.json --rev uncut --add R9=R:1k --jumper R9.1,VCC";
    passes(test_format("sideport check %s && sideport copy %s -o out", card, card));
    passes("sideport check out --rev mine");
}
END_TEST

START_TEST(more_edits_are_saved_in_place)
{
    passes("sideport copy pcb42730 -o mine --value R1=470 && cp mine/plan.json plan.was");
    refuses("sideport copy mine -o mine/ --value R2=2k", "--in-place");
    passes("sideport copy mine --in-place --value R2=2k && cmp mine/plan.json plan.was");
    ASSERT_CONTAINS(test_read_file(test_temp_path("mine/board.json"), NULL),
                    "\"mine\": {\"from\": \"C\", \"edits\": [\"value R1=470\", \"value R2=2k\"]}");
    passes("sideport copy mine --in-place --as next --value R2=1k");
    ck_assert_str_eq(verdicts("mine --rev next --checks reset"), "pass ");
    refuses("sideport copy mine --in-place --rev mine --as mine --cut U1.2", "already");
    refuses("sideport copy pcb42730 --in-place --cut U1.2", "-o FOLDER");
}
END_TEST

START_TEST(a_kicad_design_can_be_imported_again)
{
    passes("cp $SOURCE/docs/examples/lamp.net . && sideport copy lamp.net -o lamp --cut U1.5 "
           "--jumper U1.5,A7 --add R9=R:1k --set R9.tolerance_percent=1");
    refuses("sideport copy lamp.net --in-place --cut U1.5", "-o FOLDER");
    struct run run = passes("sideport import lamp.net -o lamp/board.json --json");
    ck_assert(cJSON_IsNull(test_json_at(run.json, "backup")));
    passes("sideport ports lamp && sideport lint lamp --remove R9");
}
END_TEST

START_TEST(a_failure_leaves_nothing_behind)
{
    write_card();
    refuses("sideport copy pcb42730 -o card", "holds files already");
    refuses("sideport copy pcb42730 -o card/rom.bin", "is a file");
    refuses("sideport copy pcb42730 -o out --as c --cut U1.2", "revision \"C\" already");
    refuses("sideport copy pcb42730 -o out --cut U99.1", "no part");
    refuses("sideport copy pcb42730 -o out --card pcb42730", "one card");
    refuses("sideport copy pcb42730 -o out --as caf\xE9", "not UTF-8");
    refuses("sideport copy pcb42730", "-o mine");
    refuses("trap '' XFSZ; ulimit -f 6; sideport copy pcb42730 -o out/deep", "cannot write");

    /* The text of a source cannot be pointed at the include's new place. */
    test_write_file("card/code/main.asm", " org 8000h\n include \"../../shared/v.inc\"\n halt\n");
    test_write_file("shared/v.inc", " ld a,5\n");
    refuses("SIDEPORT_TRUST=shared sideport copy card/card.json -o out/deep", "would not open");
    ck_assert(!exists("out"));
    ck_assert(!exists("card/board.json"));
    passes("mkdir out && cd out && sideport copy opd-rom-decode -o . && sideport vectors .");
}
END_TEST

START_TEST(a_shared_copy_holds_no_image)
{
    passes("mkdir card && cd card && echo SECRET > rom.txt && printf '\\166SECRET' > game.bin &&"
           "printf ' org 8000h\\n incbin \"game.bin\"\\n' | tee dial.asm > wrap.asm &&"
           "printf ' org 8000h\\n halt\\n' | tee own.asm > spare.asm");
    write_json("card/board.json",
               "{'format': 'sideport-board/1', 'parts': {'J1': {'type': 'rc2014-bus'}, 'U1': "
               "{'type': '2764', 'contents': 'rom.txt'}}, 'nets': {'D0': ['J1.D0', 'U1.11']}}");
    write_json("card/plan.json",
               "{'format': 'sideport-plan/1', 'checks': {"
               "'game': {'program': 'game.bin', 'expect': {'halted': true}},"
               "'wrap': {'program': 'wrap.asm', 'expect': {'halted': true}},"
               "'own': {'program': 'own.asm', 'expect': {'levels': {'U1.A3': 0}}}}}");
    struct run run = passes("sideport copy card -o out --share --cut U1.A0 --json");
    ck_assert_int_eq(cJSON_GetArraySize(test_json_at(run.json, "left_out")), 4);
    ASSERT_CONTAINS(test_json_string(run.json, "left_out.0"), "contents of U1 (rom.txt)");
    ASSERT_CONTAINS(test_json_string(run.json, "left_out.3"), "\"wrap\" is left out");
    ck_assert_str_eq(passes("ls out && ! grep -r SECRET out").out,
                     "board.json\nown.asm\nplan.json\n");
    ASSERT_CONTAINS(passes("sideport lint out").err, "U1 (2764) is opaque");

    write_json("card/plan.json", "{'format': 'sideport-plan/1', 'checks': {"
                                 "'game': {'program': 'game.bin', 'expect': {'halted': true}}}}");
    ck_assert_str_eq(passes("sideport copy card -o bare --share >log && ls bare").out,
                     "board.json\n");
    refuses("sideport copy card --in-place --share", "needs a new -o");
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("copy command", a_shipped_board_is_judged_as_with_its_edits,
                    a_board_file_takes_what_it_needs, files_from_outside_come_inside,
                    a_plan_may_name_a_part_that_an_edit_adds, more_edits_are_saved_in_place,
                    a_kicad_design_can_be_imported_again, a_failure_leaves_nothing_behind,
                    a_shared_copy_holds_no_image);
}
