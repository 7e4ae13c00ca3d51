#include "base/core/core.h"
#include "base/text/text.h"
#include "host/assembler/assembler.h"
#include "host/cpu/z80/z80.h"
#include "tests/host/cpu/rig.h"
#include "tests/support/run.h"

#define OPCODE_COUNT (7 * 256)

static struct z80_code assembled(const char *text, uint16_t address)
{
    struct z80_code code;
    struct diag diag = {0};
    if (!z80_assemble(text, address, &code, &diag))
        ck_abort_msg("%s", diag.message);
    return code;
}

/* Every opcode of every page, with operands that vary. */
static struct z80_code opcode_number(unsigned number)
{
    uint8_t prefix = (uint8_t) "\x00\xCB\xED\xDD\xFD\xDD\xFD"[number / 256];
    uint8_t opcode = (uint8_t)number;
    uint8_t value = (uint8_t)(number * 37 + 5);
    if (number >= 5 * 256)
        return (struct z80_code){.bytes = {prefix, 0xCB, value, opcode}};
    return prefix ? (struct z80_code){.bytes = {prefix, opcode, value, 0xDE}}
                  : (struct z80_code){.bytes = {opcode, value, 0xBC}};
}

START_TEST(disassembles_in_the_house_style)
{
    static const char *const cases[][2] = {
        {"\xD3\x1E", "OUT (1E),A"},       {"\x21\x01\x80", "LD HL,8001"},
        {"\x20\x02", "JR NZ,8004"},       {"\x3E\xDE", "LD A,0DE"},
        {"\xDD\x66\xFD", "LD H,(IX-03)"}, {"\xFD\x65", "LD IYH,IYL"},
        {"\xDD\xEB", "EX DE,HL"},         {"\xFD\xCB\x7F\xC7", "SET 0,(IY+7F),A"},
        {"\xED\x70", "IN F,(C)"},         {"\xED\x77", "DB ED,77"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        uint8_t bytes[Z80_LONGEST_INSTRUCTION] = {0};
        memcpy(bytes, cases[i][0], strlen(cases[i][0]));
        struct z80_instruction instruction = z80_disassemble(bytes, 0x8000);
        ck_assert_str_eq(instruction.text, cases[i][1]);
        ck_assert_uint_eq(instruction.length, strlen(cases[i][0]));
    }
}
END_TEST

START_TEST(lengths_are_those_that_the_core_reads)
{
    struct rig *rig = rig_create();
    for (unsigned i = 0; i < OPCODE_COUNT; i++) {
        struct z80_code code = opcode_number(i);
        z80_reset(&rig->cpu);
        rig->cpu.reg = (struct z80_registers){.pc = 0x4000};
        memcpy(rig->memory + 0x4000, code.bytes, Z80_LONGEST_INSTRUCTION);
        rig_step(rig);
        unsigned length = 0;
        for (unsigned j = 0; j < rig->logged; j++)
            length += rig->log[j].cycle.address == 0x4000 + length;
        ck_assert_uint_eq(z80_disassemble(code.bytes, 0).length, length - (rig->cpu.prefix != 0));
    }
}
END_TEST

/* pasmo wants its hexadecimal marked. */
static void append_for_pasmo(struct strbuf *source, const char *text)
{
    strbuf_append_char(source, ' ');
    for (const char *at = text; *at; at++) {
        size_t digits = strspn(at, "0123456789ABCDEF");
        bool is_pair = digits == 2 && strstr("AF BC DE", (const char[]){at[0], at[1], '\0'});
        if (at > text && strchr(" ,(+-", at[-1]) && digits >= 2 &&
            (!is_pair || text_starts_with(text, "DB")))
            strbuf_append(source, "0x");
        strbuf_append_char(source, *at);
    }
    strbuf_append_char(source, '\n');
}

static bool pasmo_knows(const char *text)
{
    bool copies_result = strstr(text, "),") && strstr(text, "(I") && !text_starts_with(text, "LD");
    return !copies_result && strcmp(text, "IN F,(C)") != 0 && strcmp(text, "OUT (C),0") != 0;
}

START_TEST(every_opcode_comes_back_and_pasmo_agrees)
{
    struct strbuf source = {0};
    struct strbuf ours = {0};
    strbuf_append(&source, " ORG 0x1000\n");
    for (unsigned i = 0; i < OPCODE_COUNT; i++) {
        uint16_t address = (uint16_t)(0x1000 + ours.length);
        struct z80_instruction instruction = z80_disassemble(opcode_number(i).bytes, address);
        struct z80_code code = assembled(instruction.text, address);
        struct z80_instruction again = z80_disassemble(code.bytes, address);
        if (!text_starts_with(instruction.text, "DB"))
            ck_assert_str_eq(again.text, instruction.text);
        if (pasmo_knows(instruction.text)) {
            append_for_pasmo(&source, instruction.text);
            strbuf_append_bytes(&ours, code.bytes, code.length);
        }
    }
    const char *binary = test_temp_path("all.bin");
    ASSERT_STATUS(RUN_PROGRAM("pasmo", test_write_file("all.asm", source.data), binary), 0);
    size_t size = 0;
    const char *theirs = test_read_file(binary, &size);
    ck_assert_uint_eq(size, ours.length);
    ck_assert(memcmp(theirs, ours.data, size) == 0);
    strbuf_finish(&source);
    strbuf_finish(&ours);
}
END_TEST

START_TEST(takes_instructions_as_people_type_them)
{
    /* clang-format off */
    static const char *const cases[][2] = {
        {"OUT (1E),A", "\xD3\x1E"}, {"  out ( $1e ) , a ", "\xD3\x1E"}, {"Out(0x1E),a", "\xD3\x1E"},
        {"out\t(1Eh),a\r\n", "\xD3\x1E"}, {"out (#1E),a", "\xD3\x1E"}, {"ld a,c", "\x79"},
        {"ld a,0c", "\x3E\x0C"}, {"ld a,ff", "\x3E\xFF"}, {"ld a,-1", "\x3E\xFF"},
        {"ld a,','", "\x3E,"}, {"cp 'a'", "\xFE\x61"}, {"ld a,(ix + 5)", "\xDD\x7E\x05"},
        {"inc (IY-3)", "\xFD\x34\xFD"}, {"jp (ix)", "\xDD\xE9"}, {"jr $", "\x18\xFE"},
        {"djnz $+4", "\x10\x02"}, {"jr c,$-7E", "\x38\x80"}, {"jr 8081", "\x18\x7F"},
        {"sub a,b", "\x90"}, {"add b", "\x80"}, {"ex af,af", "\x08"}, {"ex hl,de", "\xEB"},
        {"rst 8", "\xCF"}, {"in (c)", "\xED\x70"}, {"db 12,de,$34", "\x12\xDE\x34"},
    };
    /* clang-format on */
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct z80_code code = assembled(cases[i][0], 0x8000);
        ck_assert_msg(code.length == strlen(cases[i][1]) &&
                          memcmp(code.bytes, cases[i][1], code.length) == 0,
                      "%s", cases[i][0]);
    }
}
END_TEST

START_TEST(says_what_is_wrong_with_an_instruction)
{
    const char *const cases[][2] = {
        {"", "no instruction"},
        {"DJNX 8000", "did you mean \"DJNZ\""},
        {"OUT 1E,A", "OUT (n),A"},
        {"OUT (1E),B", "try OUT (n),A"},
        {"OUT (1E) A", "comma"},
        {"OUT (1E,A", "brackets"},
        {"OUT (),A", "$"},
        {"LD A,255", "for decimal 255 write FF"},
        {"LD A,DE", "write 0DE"},
        {"LD A,1 2", "comma"},
        {"LD A,", "missing"},
        {"LD HL,12345", "too large"},
        {"LD A,(IX+80)", "-80 to +7F"},
        {"JR 8082", "7F82 to 8081"},
        {"RST 7", "RST 08"},
        {"loop: NOP", ".asm"},
        {"NOP; HALT", "argument of its own"},
        {"DB 1,HL", "operand 2"},
        {"DB 1,2,3,4,5,6,7,8,9,0,1,2,3,4,5,6,7", "more than 16"},
        {test_format("%300s", "NOP"), "longer than"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct z80_code code;
        struct diag diag = {0};
        ck_assert_msg(!z80_assemble(cases[i][0], 0x8000, &code, &diag), "%s", cases[i][0]);
        ASSERT_CONTAINS(diag.message, cases[i][1]);
    }
}
END_TEST

START_TEST(sets_registers)
{
    struct z80_registers reg = {0};
    struct diag diag = {0};
    ck_assert(z80_set_registers("a=01, BC = 021E,ix=$1234,HL'=5h,IM=2,iff=1", &reg, &diag));
    ck_assert(reg.a == 1 && reg.b == 2 && reg.c == 0x1E && reg.ix == 0x1234 && reg.hl_alt == 5);
    ck_assert(reg.im == 2 && reg.iff1 && reg.iff2 && reg.f == 0);
    static const char *const bad[][2] = {
        {"A", "NAME=VALUE"}, {"Q=1", "no register"}, {"A=100", "up to FF"}, {"IM=3", "up to 2"}};
    for (size_t i = 0; i < ARRAY_LENGTH(bad); i++) {
        ck_assert(!z80_set_registers(bad[i][0], &reg, &diag));
        ASSERT_CONTAINS(diag.message, bad[i][1]);
    }
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("z80 assemble", disassembles_in_the_house_style,
                    lengths_are_those_that_the_core_reads, every_opcode_comes_back_and_pasmo_agrees,
                    takes_instructions_as_people_type_them, says_what_is_wrong_with_an_instruction,
                    sets_registers);
}
