/* What someone who writes Z80 code uses: assemble, a starter, the CPU log and --peek. */
#include "base/core/core.h"
#include "tests/support/run.h"

#include <string.h>

static const char *json_of(struct run run, const char *path)
{
    char *text = cJSON_PrintUnformatted(test_json_at(run.json, path));
    const char *kept = test_format("%s", text);
    free(text);
    return kept;
}

static const char *written(const char *name)
{
    return test_read_file(test_temp_path(name), NULL);
}

START_TEST(lines_are_mapped_through_includes_and_macros)
{
    test_write_file("lib.asm", "send macro n\n ld a,n\n endm\nsub1: ret\n");
    test_write_file("main.asm", "PORT equ 1Eh\n org 9000h\n include lib.asm\ngo: send 7\n"
                                " ld a,-1+2\n end go\n");
    struct run run = test_shell("sideport assemble main.asm -o main.bin --json");
    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(json_of(run, "lines"),
                     "[{\"file\":\"lib.asm\",\"line\":4,\"address\":36864,\"bytes\":[201]},"
                     "{\"file\":\"lib.asm\",\"line\":2,\"address\":36865,\"bytes\":[62,7],"
                     "\"call\":{\"file\":\"main.asm\",\"line\":4}},"
                     "{\"file\":\"main.asm\",\"line\":5,\"address\":36867,\"bytes\":[62,1]}]");
    ck_assert_str_eq(json_of(run, "includes"), "[\"lib.asm\"]");
    ck_assert_str_eq(json_of(run, "labels.0"),
                     "{\"name\":\"PORT\",\"value\":30,\"constant\":true}");
    ck_assert_int_eq(test_json_number(run.json, "entry"), 0x9001);
    ck_assert_int_eq(test_json_number(run.json, "warnings.0.line"), 5);
    ck_assert_str_eq(written("main.bin"), "\xC9\x3E\x07\x3E\x01");

    ASSERT_CONTAINS(test_shell("sideport assemble main.asm -o lib.asm").err, "plain bytes");
    ASSERT_CONTAINS(test_shell("sideport assemble main.asm -o a.bin.gz").err, "plain bytes");
    ASSERT_CONTAINS(test_shell("sideport assemble main.bin").err, "takes a source");
}
END_TEST

static const struct {
    const char *file, *text, *command, *place;
} mistakes[] = {
    {"a.asm", " nop\n jp nowhere\n", "assemble a.asm",
     "{\"file\":\"a.asm\",\"line\":2,\"column\":null,\"message\":\"nowhere is not defined"},
    {"a.asm", "\n\n frob a\n", "run pcb42730 top.asm", "{\"file\":\"a.asm\",\"line\":3,"},
    {"a:1.json", "{\n \"a\":}", "lint a:1.json",
     "{\"file\":\"a:1.json\",\"line\":2,\"column\":6,\"message\":\"expected a value"},
    {"a.hex", "\n:0100000000\n", "run pcb42730 a.hex", "{\"file\":\"a.hex\",\"line\":2,"},
    {"a.asm", "", "assemble a.asm", NULL},
};

START_TEST(a_mistake_has_its_place)
{
    test_write_file("top.asm", " include a.asm\n");
    test_write_file(mistakes[_i].file, mistakes[_i].text);
    struct run run = test_shell(test_format("sideport %s --json", mistakes[_i].command));
    ASSERT_STATUS(run, 2);
    if (mistakes[_i].place)
        ASSERT_CONTAINS(json_of(run, "place"), mistakes[_i].place);
    else
        ck_assert(!cJSON_HasObjectItem(run.json, "place"));
}
END_TEST

START_TEST(a_starter_uses_the_card_and_spares_the_computer)
{
    ASSERT_STATUS(test_shell("sideport ports pcb42730 --starter s.asm"), 1); /* for its conflicts */
    struct run run = test_shell("sideport run pcb42730 s.asm --peek results,2 --json");
    ck_assert_str_eq(test_json_string(run.json, "stop"), "halt");
    ck_assert_str_eq(json_of(run, "memory.0.bytes"), "[255,127]"); /* bit 7 is read back */

    ASSERT_CONTAINS(test_shell("sideport ports pcb42730 --starter s.asm").err, "is there already");

    /* Without its flip-flops the card stores nothing. */
    test_shell("sideport ports pcb42730 --remove U4 --starter none.asm");
    ck_assert(!strstr(written("none.asm"), "out ("));
    ASSERT_STATUS(test_shell("sideport assemble none.asm"), 0);
}
END_TEST

START_TEST(the_cpu_log_has_each_instruction_as_it_left_the_registers)
{
    /* 7, 10 and 7 clocks of 250 ns, by the Z80's data sheet. The store replaces itself. */
    test_write_file("p.asm", " org 8000h\ngo: ld a,0\n ld hl,me\nme: ld (hl),a\n or a\n halt\n");
    ASSERT_STATUS(test_shell("sideport run pcb42730 p.asm --host z80 --clock 4MHz --reg SP=F000 "
                             "--cpu-log cpu.csv"),
                  0);
    ck_assert_str_eq(
        written("cpu.csv"),
        "seconds,pc,bytes,instruction,af,bc,de,hl,ix,iy,sp,flags,label\n"
        "0.000000000,0x8000,0x3E00,\"LD A,00\",0x00FF,0x0000,0x0000,0x0000,0x0000,0x0000,0xF000,"
        "SZHPNC,go\n"
        "0.000001750,0x8002,0x210580,\"LD HL,8005\",0x00FF,0x0000,0x0000,0x8005,0x0000,0x0000,"
        "0xF000,SZHPNC,go+2\n"
        "0.000004250,0x8005,0x77,\"LD (HL),A\",0x00FF,0x0000,0x0000,0x8005,0x0000,0x0000,0xF000,"
        "SZHPNC,me\n"
        "0.000006000,0x8006,0xB7,\"OR A\","
        "0x0044,0x0000,0x0000,0x8005,0x0000,0x0000,0xF000,.Z.P..,me+1\n"
        "0.000007000,0x8007,0x76,HALT,0x0044,0x0000,0x0000,0x8005,0x0000,0x0000,0xF000,.Z.P..,"
        "me+2\n");
}
END_TEST

START_TEST(the_cpu_log_shows_interrupts_and_changes_nothing)
{
    const char *command = "sideport run pcb42730 --host homebrew.json --for 40ms --json";
    ASSERT_STATUS(test_shell("cp \"$SOURCE\"/docs/examples/homebrew* ."), 0);
    struct run plain = test_shell(command);
    struct run logged = test_shell(test_format("%s --cpu-log a.txt", command));
    test_shell(test_format("%s --cpu-log b.txt --no-skip", command));
    ck_assert_str_eq(json_of(plain, "registers"), json_of(logged, "registers"));
    ck_assert_str_eq(json_of(plain, "clocks"), json_of(logged, "clocks"));
    ck_assert_str_eq(written("a.txt"), written("b.txt"));
    ck_assert_str_eq(test_shell("grep -B1 -A1 -m1 INT a.txt | cut -c15-48 | tr -s ' '").out,
                     "001D 76 HALT \n001E INT \n0038 DB 99 IN A,(99) \n");
}
END_TEST

static const struct {
    const char *peek;
    int status;
    const char *said;
} peeks[] = {
    {"table,3", 0, "Memory at 8001: 01 02 03\n"},
    {"table-last", 0, "Memory at 8001: 01 02 03 04\n"},
    {"8000-8010", 0, "00 00\n          8010: 00\n"},
    {"FFFE,10", 0, "Memory at FFFE: 00 00\n"},
    {"face", 0, "Memory at FACE:"},
    {"face", 0, "the label face is at 8005"},
    {"last-table", 2, "8004-8001 runs backwards"},
    {"tabel", 2, "table"},
    {"table,0", 2, "length of 0"},
    {"table-", 2, "neither an address"},
};

START_TEST(peek_takes_labels_and_ranges)
{
    test_write_file("p.asm", " org 8000h\n halt\ntable: db 1,2,3\nlast: db 4\nface: db 0\n");
    struct run run =
        test_shell(test_format("sideport run pcb42730 p.asm --peek %s 2>&1", peeks[_i].peek));
    ASSERT_STATUS(run, peeks[_i].status);
    ASSERT_CONTAINS(run.out, peeks[_i].said);
}
END_TEST

START_TEST(wave_peeks_by_label_too)
{
    test_write_file("names.sym", "CELL EQU 9000H\n");
    ASSERT_CONTAINS(test_shell("sideport wave pcb42730 'LD (9000),A' --reg A=5A "
                               "--labels names.sym --peek CELL,1")
                        .out,
                    "Memory at 9000: 5A\n");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite =
        SUITE_OF("programming", lines_are_mapped_through_includes_and_macros,
                 a_starter_uses_the_card_and_spares_the_computer,
                 the_cpu_log_has_each_instruction_as_it_left_the_registers,
                 the_cpu_log_shows_interrupts_and_changes_nothing, wave_peeks_by_label_too);
    test_add_loop(suite, a_mistake_has_its_place, ARRAY_LENGTH(mistakes));
    test_add_loop(suite, peek_takes_labels_and_ranges, ARRAY_LENGTH(peeks));
    return suite;
}
