/* The program loaders, on good and bad files. */
#include "base/core/core.h"
#include "tests/support/bare_machine.h"

static const char *refusal(const char *path, int origin)
{
    struct diag diag = {0};
    ck_assert_ptr_null(program_load(path, origin, &diag));
    return test_format("%s", diag.message);
}

static const char *text_refusal(const char *name, const char *text)
{
    return refusal(test_write_file(name, text), PROGRAM_NO_ORIGIN);
}

static const char *write_sized(const char *name, const char *start, size_t size)
{
    char *bytes = test_keep(must_alloc(size + 1, 1));
    memcpy(bytes, start, strlen(start) + 1);
    return test_write_bytes(name, bytes, size);
}

START_TEST(assembly_keeps_gaps_symbols_and_its_entry)
{
    const struct program *program = bare_assemble("port equ 8001h\n org 66h\n retn\n org 8000h\n"
                                                  "Main: out (1Eh),a\n halt\n end Main\n");
    ck_assert_int_eq(program->kind, PROGRAM_RAW);
    ck_assert_int_eq(program->origin, 0x66);
    ck_assert_int_eq(program->entry, 0x8000);
    ck_assert_mem_eq(program->bytes + 0x8000 - 0x66, "\xD3\x1E\x76", 3);
    ck_assert(program_has_byte(program, 0x67));
    ck_assert(!program_has_byte(program, 0x68));
    ck_assert(!program_has_byte(program, 0x65));
    ck_assert_int_eq(program_find_symbol(program, "PORT")->value, 0x8001);
    ck_assert(!program_find_symbol(program, "port")->is_label);
    ck_assert_int_eq(program_find_symbol(program, "Main")->value, 0x8000);
    ck_assert(program_find_symbol(program, "Main")->is_label);
}
END_TEST

START_TEST(assembly_is_decoded_and_finds_its_includes)
{
    test_write_file("port.inc",
                    "\xEF\xBB\xBF; include nothing\ra_long_name_for_the_port equ 1Eh\r\x1A");
    test_write_bytes("data.bin", "\0\1\0", 3);
    const struct program *program = bare_load(test_write_file(
        "my -file.ASM", "\xEF\xBB\xBF org 100h\r include \"port.inc\"\r"
                        " db a_long_name_for_the_port\r incbin \"data.bin\"\r\x1A"));
    ck_assert_uint_eq(program->size, 4);
    ck_assert_mem_eq(program->bytes, "\x1E\0\1\0", 4);
    ck_assert_ptr_null(program->present);
    ck_assert_ptr_nonnull(program_find_symbol(program, "a_long_name_for_the_port"));
}
END_TEST

START_TEST(assembly_errors_name_the_line)
{
    ASSERT_CONTAINS(text_refusal("a.asm", " nop\n\tld a,FF\n"),
                    "a.asm:2: \"ld a,FF\": FF is not defined");
    test_write_file("bad.inc", " nop\n nop\n ld q,1\n");
    ASSERT_CONTAINS(text_refusal("a.asm", " include \"bad.inc\"\n"), "/bad.inc:3: ");
    ASSERT_CONTAINS(text_refusal("a.asm", " nop\n include gone.inc\n"), "gone.inc: no such file");
    ASSERT_CONTAINS(text_refusal("a.asm", " nop\n incbin gone.bin\n"), "gone.bin: no such file");
    ASSERT_CONTAINS(text_refusal("a.asm", " include \"./a.asm\"\n"), "a.asm includes itself");
    ASSERT_CONTAINS(text_refusal("a.asm", " if 1\n nop\n"), "a.asm:1: \"if 1\": this has no ENDIF");
    ASSERT_CONTAINS(text_refusal("a.asm", "; nothing\n"), "no code");
    ASSERT_CONTAINS(text_refusal("a.asm", " org 0FFFFh\n nop\n nop\n"), "past FFFF");
    ASSERT_CONTAINS(text_refusal("a.asm", " org 0FFFFh\n jp 0\n"), "past FFFF");
}
END_TEST

START_TEST(what_pasmo_lets_pass_is_caught)
{
    ASSERT_CONTAINS(text_refusal("a.asm", " ex af,af'\n\thlt ; no hlt\n nop\n"),
                    "a.asm:2: \"hlt ; no hlt\": hlt is not a Z80 instruction");
    const struct program *program =
        bare_assemble("bare\n  marked:\n  used\n db ';',used\n ld b,(2+3)*4\n");
    ck_assert_ptr_null(program->warning);
    const struct bare *bare = bare_create("z80", bare_assemble(" nop\n ld b,(12h)\n"), NULL);
    ASSERT_CONTAINS(machine_note(bare->machine, 0), ":2: \"ld b,(12h)\": the brackets");
}
END_TEST

START_TEST(hex_starts_at_its_lowest_address)
{
    const struct program *program = bare_load(test_write_file(
        "dump.txt", ":0190000076f9\r\n\r\n :028000003E013F \r\n:00000001FF\r\n\x1A"));
    ck_assert_int_eq(program->entry, 0x8000);
    ck_assert_uint_eq(program->size, 0x1001);
    ck_assert_mem_eq(program->bytes, "\x3E\x01", 2);
    ck_assert(!program_has_byte(program, 0x8002));
    program = bare_load(test_write_file(
        "a.hex", ":020000020800F4\n:020000003E01BF\n:040000050000800176\n:00000001FF\n"));
    ck_assert_int_eq(program->origin, 0x8000);
    ck_assert_int_eq(program->entry, 0x8001);
}
END_TEST

START_TEST(bad_hex_is_refused)
{
    static const char *const cases[][2] = {
        {":028000003E0140\n", "a.hex:1: the checksum is 40 but the bytes give 3F"},
        {":028000003E013F\n", "no end record"},
        {":028000003E013F\n:028002003E", "a.hex:2: the record has 10 digits"},
        {":0280000O3E013F\n", "character 9"},
        {":02FFFF003E01C1\n", "beyond"},
        {":020000040001F9\n:020000003E01BF\n", "beyond"},
        {":028000003E013F\n:018000007609\n", "8000 was already"},
        {":00000001FF\n:028000003E013F\n", "follows the end record"},
        {":00000007F9\n", "type 07"},
        {":00000001FF\n", "no code"},
        {"3E 01 76\n", "colon"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++)
        ASSERT_CONTAINS(text_refusal("a.hex", cases[i][0]), cases[i][1]);
}
END_TEST

START_TEST(binaries_take_an_origin)
{
    struct diag diag = {0};
    const char *path = test_write_file("a.bin", "\x3E\x01\x76");
    ck_assert_int_eq(bare_load(path)->entry, 0x8000);
    const struct program *placed = test_keep(program_load(path, 0xFFFD, &diag));
    ck_assert_int_eq(placed->entry, 0xFFFD);
    ASSERT_CONTAINS(refusal(path, 0xFFFE), "too large to load at FFFE");
    ASSERT_CONTAINS(refusal(test_write_file("a.com", "v"), 0x200), "its own addresses");
}
END_TEST

START_TEST(a_header_makes_a_cartridge)
{
    ck_assert_int_eq(bare_load(write_sized("a.bin", "\xAA\x55", 0x2000))->kind, PROGRAM_CARTRIDGE);
    ck_assert_int_eq(bare_load(write_sized("game", "\x55\xAA", 0x8000))->kind, PROGRAM_CARTRIDGE);
    const struct program *program = bare_assemble(
        " org 7000h\ncount: ds 1\n org 8000h\n db 55h,0AAh\n dw 0,0,0,0,start\nstart: halt\n");
    ck_assert_int_eq(program->kind, PROGRAM_CARTRIDGE);
    ck_assert_int_eq(program->entry, 0x800C);
}
END_TEST

START_TEST(bad_files_are_refused)
{
    static const struct {
        const char *name, *start;
        size_t size;
        const char *message;
    } cases[] = {
        {"a.bin", "", 0, "empty"},
        {"a.bin", "", 0x8001, "too large"},
        {"a.bin", "", 0x10001, "64K"},
        {"a.com", "", 0xFB00, "too large for a CP/M program"},
        {"a.rom", "", 0x2000, "55 AA"},
        {"a.col", "\x55\xAA", 8, "truncated"},
        {"a.rom", "\x55\xAA........\x01\xA0", 0x2000, "starts at A001 but ends at 9FFF"},
        {"a.rom", "\x55\xAA", 0x20000, "not a MegaCart"},
        {"a.pdf", "%PDF", 100, "unknown kind"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        const char *path = write_sized(cases[i].name, cases[i].start, cases[i].size);
        ASSERT_CONTAINS(refusal(path, PROGRAM_NO_ORIGIN), cases[i].message);
    }
    ASSERT_CONTAINS(refusal(test_temp_path("none.asm"), PROGRAM_NO_ORIGIN), "none.asm");
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("program", assembly_keeps_gaps_symbols_and_its_entry,
                    assembly_is_decoded_and_finds_its_includes, assembly_errors_name_the_line,
                    what_pasmo_lets_pass_is_caught, hex_starts_at_its_lowest_address,
                    bad_hex_is_refused, binaries_take_an_origin, a_header_makes_a_cartridge,
                    bad_files_are_refused);
}
