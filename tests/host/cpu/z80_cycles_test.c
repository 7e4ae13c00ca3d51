/* Machine cycles against the Zilog Z80 CPU User Manual, and the SingleStepTests vectors. */
#include "base/core/core.h"
#include "tests/host/cpu/rig.h"
#include "tests/support/run.h"

static struct rig *rig_with(const char *code)
{
    struct rig *rig = rig_create();
    memcpy(rig->memory + 0x1000, code, strlen(code));
    rig->cpu.reg.pc = 0x1000;
    rig->cpu.reg.sp = 0x8000;
    return rig;
}

/* One step as text: "F1000 +1 W7FFF=10 i5", where + is a stretch and i an internal cycle. */
static const char *step(struct rig *rig)
{
    struct strbuf text = {0};
    rig_step(rig);
    for (unsigned i = 0; i < rig->logged; i++) {
        struct z80_cycle cycle = rig->log[i].cycle;
        strbuf_printf(&text, i ? " %c" : "%c", "FRWIOA+i"[cycle.kind]);
        if (cycle.kind >= CYCLE_KINDS_ON_BUS)
            strbuf_printf(&text, "%u", cycle.clocks);
        else
            strbuf_printf(&text, cycle.kind == CYCLE_WRITE ? "%04X=%02X" : "%04X", cycle.address,
                          cycle.data);
    }
    return test_keep(strbuf_take(&text));
}

static void request_int(struct rig *rig, uint8_t mode, const char *vectors)
{
    rig->cpu.reg.im = mode;
    rig->cpu.reg.iff1 = rig->cpu.reg.iff2 = true;
    rig->cpu.int_requested = true;
    rig->vectors = (const uint8_t *)vectors;
}

/* The vectors show T-states alone; where one machine cycle ends matters to a bus request. */
START_TEST(machine_cycles_have_the_lengths_in_the_manual)
{
    /* clang-format off */
    static const char *const cases[][2] = {
        {"\x03", "6"}, {"\x09", "443"}, {"\x10\x01", "535"}, {"\x18\x01", "435"}, {"\x34", "443"},
        {"\xC5", "533"}, {"\xC8", "533"}, {"\xCD", "43433"}, {"\xE3", "43435"}, {"\xF9", "6"},
        {"\xFF", "533"}, {"\xCB\x06", "4443"}, {"\xCB\x46", "444"}, {"\xDD\x7E", "44353"},
        {"\xDD\x36", "44353"}, {"\xDD\x34", "443543"}, {"\xDD\xCB\x01\x06", "443543"},
        {"\xED\x4A", "4443"}, {"\xED\x57", "45"}, {"\xED\x6F", "44343"}, {"\xED\xB0", "44355"},
        {"\xED\xB1", "44355"}, {"\xED\xB3", "45345"},
    };
    /* clang-format on */
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct rig *rig = rig_with(cases[i][0]);
        char lengths[RIG_LOG_LENGTH] = "";
        size_t count = 0;
        rig_step(rig);
        for (unsigned j = 0; j < rig->logged; j++) {
            uint64_t end = j + 1 < rig->logged ? rig->log[j + 1].start : rig->cpu.bus.clock;
            if (rig->log[j].cycle.kind != CYCLE_STRETCH)
                lengths[count++] = '0';
            lengths[count - 1] += (char)(end - rig->log[j].start);
        }
        ck_assert_msg(strcmp(lengths, cases[i][1]) == 0, "case %zu takes %s", i, lengths);
    }
}
END_TEST

START_TEST(mode_1_calls_0038)
{
    struct rig *rig = rig_with("");
    request_int(rig, 1, "\x3C");
    ck_assert_str_eq(step(rig), "A1000 +1 W7FFF=10 W7FFE=00");
    ck_assert(rig->cpu.activity == Z80_TAKING_INT && !rig->cpu.reg.iff1 && !rig->cpu.reg.iff2);
    ck_assert_uint_eq(rig->cpu.bus.clock, 13);
    ck_assert_str_eq(step(rig), "F0038");
}
END_TEST

START_TEST(mode_2_uses_all_eight_bits_of_the_vector)
{
    struct rig *rig = rig_with("");
    rig->cpu.reg.i = 0x20;
    rig->memory[0x20FF] = 0x34;
    rig->memory[0x2100] = 0x12;
    request_int(rig, 2, "\xFF");
    ck_assert_str_eq(step(rig), "A1000 +1 W7FFF=10 W7FFE=00 R20FF R2100");
    ck_assert_uint_eq(rig->log[0].cycle.refresh, 0x2000);
    ck_assert_uint_eq(rig->cpu.bus.clock, 19);
    ck_assert_str_eq(step(rig), "F1234");
}
END_TEST

START_TEST(mode_0_runs_any_instruction_with_pc_held)
{
    struct rig *rig = rig_with("\x44");
    request_int(rig, 0, "\xCD");
    ck_assert_str_eq(step(rig), "A1000 R1000 R1000 +1 W7FFF=10 W7FFE=00");
    request_int(rig, 0, "\xFD\x23");
    ck_assert_str_eq(step(rig), "A4444 A4444 +2");
    ck_assert_uint_eq(rig->cpu.reg.iy, 1);
    request_int(rig, 0, "\xD7");
    ck_assert_str_eq(step(rig), "A4444 +1 W7FFD=44 W7FFC=44");
    ck_assert_str_eq(step(rig), "F0010");
}
END_TEST

START_TEST(nmi_comes_first_and_retn_lets_one_instruction_run)
{
    struct rig *rig = rig_with("");
    rig->memory[0x66] = 0xED;
    rig->memory[0x67] = 0x45;
    request_int(rig, 1, "\xFF");
    rig->cpu.nmi_pending = true;
    ck_assert_str_eq(step(rig), "F1000 +1 W7FFF=10 W7FFE=00");
    ck_assert(rig->cpu.activity == Z80_TAKING_NMI && !rig->cpu.nmi_pending);
    ck_assert(!rig->cpu.reg.iff1 && rig->cpu.reg.iff2);
    ck_assert_str_eq(step(rig), "F0066 F0067 R7FFE R7FFF");
    ck_assert_str_eq(step(rig), "F1000");
    ck_assert_str_eq(step(rig), "A1001 +1 W7FFF=10 W7FFE=01");
}
END_TEST

START_TEST(ei_holds_off_a_request_for_one_instruction)
{
    struct rig *rig = rig_with("\xFB\xFB\x3C\x3C");
    request_int(rig, 1, "\xFF");
    rig->cpu.reg.iff1 = false;
    rig->cpu.bus.deadline = 13;
    z80_run(&rig->cpu);
    ck_assert_uint_eq(rig->cpu.reg.pc, 0x38);
    ck_assert_uint_eq(rig->memory[0x7FFE], 0x03);
}
END_TEST

START_TEST(an_interrupt_just_after_ld_a_i_clears_its_parity_flag)
{
    struct rig *rig = rig_with("\xED\x57");
    rig->cpu.reg.iff2 = true;
    rig_step(rig);
    ck_assert_uint_eq(rig->cpu.reg.f & 0x04, 0x04);
    request_int(rig, 1, "\xFF");
    rig_step(rig);
    ck_assert_uint_eq(rig->cpu.reg.f & 0x04, 0);
}
END_TEST

START_TEST(a_run_of_prefixes_has_boundaries_but_no_interrupts)
{
    struct rig *rig = rig_with("\xDD\xDD\xFD\x23");
    ck_assert_str_eq(step(rig), "F1000 F1001");
    rig->cpu.nmi_pending = true;
    ck_assert_str_eq(step(rig), "F1002");
    ck_assert_str_eq(step(rig), "F1003 +2");
    ck_assert(rig->cpu.instruction_pc == 0x1002 && rig->cpu.reg.iy == 1 && rig->cpu.reg.ix == 0);
    ck_assert_str_eq(step(rig), "F1004 +1 W7FFF=10 W7FFE=04");
}
END_TEST

START_TEST(halt_fetches_the_next_byte_until_an_interrupt)
{
    struct rig *rig = rig_with("\x76\x3C");
    rig->cpu.bus.deadline = 1000;
    z80_run(&rig->cpu);
    ck_assert(rig->cpu.halted && rig->cpu.bus.clock == 4);
    z80_run(&rig->cpu);
    ck_assert(rig->cpu.bus.clock == 1000 && rig->cpu.reg.r == 250 % 128 && rig->cpu.reg.a == 0xFF);
    ck_assert_str_eq(step(rig), "F1001");
    ck_assert_int_eq(rig->cpu.activity, Z80_HALTED);
    rig->cpu.nmi_pending = true;
    ck_assert_str_eq(step(rig), "F1001 +1 W7FFF=10 W7FFE=01");
    ck_assert(!rig->cpu.halted);
}
END_TEST

START_TEST(reset_ends_a_halt)
{
    struct rig *rig = rig_with("\x76");
    rig_step(rig);
    request_int(rig, 2, "\xFF");
    rig->cpu.reg.i = 0x20;
    z80_reset(&rig->cpu);
    ck_assert_str_eq(step(rig), "F0000");
    ck_assert(rig->log[0].cycle.refresh == 0 && rig->cpu.reg.im == 0 && !rig->cpu.halted);
}
END_TEST

static void leave_fast_mode(struct rig *rig)
{
    rig_set_fast(rig, 0);
    rig->cpu.bus.deadline = 0;
}

START_TEST(the_host_may_leave_fast_mode_within_an_instruction)
{
    struct rig *rig = rig_with("\xED\xB2");
    rig_set_fast(rig, UINT64_MAX);
    rig->after_cycle = leave_fast_mode;
    rig->cpu.bus.deadline = 1000;
    z80_run(&rig->cpu);
    ck_assert(rig->cpu.bus.trail_count == 2 && rig->logged == 3 && rig->log[0].start == 9);
    ck_assert_uint_eq(rig->cpu.bus.clock, 21);
}
END_TEST

START_TEST(published_vectors_pass)
{
    const char *path = test_data_path("z80-steps.jsonl.gz");
    if (!path)
        SKIP("z80-steps.jsonl.gz is not in SIDEPORT_TEST_DATA");
    struct run run = RUN_PROGRAM(test_build_path("tests/z80-steps"), path);
    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(run.out, "32080 passed, 0 failed\n");
}
END_TEST

/* A NOP vector; as written by `nop_vector(0, 1, 0)` it is right. */
static const char *nop_vector(int final_ram, int final_pc, int refresh)
{
    return test_format(
        "{\"initial\":{},\"final\":{\"ram\":[[0,%d]],\"pc\":%d,\"r\":1,\"a\":0,\"f\":0,\"b\":0,"
        "\"c\":0,\"d\":0,\"e\":0,\"h\":0,\"l\":0,\"i\":0,\"ix\":0,\"iy\":0,\"sp\":0,\"wz\":0,"
        "\"af_\":0,\"bc_\":0,\"de_\":0,\"hl_\":0,\"im\":0,\"iff1\":0,\"iff2\":0,\"q\":0,\"ei\":0,"
        "\"p\":0},\"cycles\":[[0,null,\"----\"],[0,null,\"r-m-\"],[%d,0,\"----\"],"
        "[0,null,\"----\"]]}\r\n",
        final_ram, final_pc, refresh);
}

START_TEST(the_vector_runner_can_fail)
{
    const char *runner = test_build_path("tests/z80-steps");
    const char *vectors = test_format("%s%s%s%s", nop_vector(0, 1, 0), nop_vector(9, 1, 0),
                                      nop_vector(0, 2, 0), nop_vector(0, 1, 1));
    struct run run = RUN_PROGRAM(runner, test_write_file("nop.jsonl", vectors));
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.out, "\n1 passed, 3 failed\n");
    ASSERT_STATUS(RUN_PROGRAM(runner, test_write_file("empty.jsonl", "\n")), 2);
    ASSERT_STATUS(RUN_PROGRAM(runner, test_write_file("cut.jsonl", "{\"initial\":")), 2);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("z80 cycles", machine_cycles_have_the_lengths_in_the_manual, mode_1_calls_0038,
                    mode_2_uses_all_eight_bits_of_the_vector,
                    mode_0_runs_any_instruction_with_pc_held,
                    nmi_comes_first_and_retn_lets_one_instruction_run,
                    ei_holds_off_a_request_for_one_instruction,
                    an_interrupt_just_after_ld_a_i_clears_its_parity_flag,
                    a_run_of_prefixes_has_boundaries_but_no_interrupts,
                    halt_fetches_the_next_byte_until_an_interrupt, reset_ends_a_halt,
                    the_host_may_leave_fast_mode_within_an_instruction, published_vectors_pass,
                    the_vector_runner_can_fail);
}
