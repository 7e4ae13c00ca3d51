/* A person at a running computer, through sideport.h: live keys, and the line as it is heard. */
#include "base/core/core.h"
#include "tests/api/library.h"

#include <inttypes.h>

#define MILLISECOND INT64_C(1000000)

static sideport_context *context;

#define MUST(call) ck_assert_msg(call, "%s", sideport_error(context))

static sideport_session *start(const char *source)
{
    context = test_keep(sideport_context_create());
    sideport_card *card = open_card(context, "pcb42730", LIST("rev=uncut"));
    sideport_session *session =
        sideport_session_open(card, test_write_file("test.asm", source), NULL);
    MUST(session);
    sideport_card_close(card);
    return session;
}

/* NULL gives the form "command". */
static const char *look(sideport_session *session, const char *path)
{
    sideport_result *result = sideport_session_inspect(session, LIST("computer"));
    const char *text =
        path ? sideport_result_value(result, path) : sideport_result_report(result, "command");
    MUST(text);
    text = test_format("%s", text);
    sideport_result_destroy(result);
    return text;
}

static void run_to(sideport_session *session, int64_t ms)
{
    sideport_session_run(session, ms * MILLISECOND - sideport_session_time(session));
}

static const char *run_value(sideport_session *session, const char *object, const char *key)
{
    struct run run = test_shell(test_format("%s --json", look(session, NULL)));
    const cJSON *value = cJSON_GetObjectItem(cJSON_GetObjectItem(run.json, object), key);
    ck_assert_msg(value, "%s", run.out);
    return test_keep(cJSON_PrintUnformatted(value));
}

/* IX sums the keys and the controller, each weighted by the pass at which it came. */
static const char listener[] = "      org 8000h\n"
                               "      ld hl,0FEC0h\n ld a,1\n ld (0FEC3h),a\n call give\n"
                               "      ld a,2\n call give\n"
                               "      ld a,1\n ld (0FED4h),a\n ld (0FEC7h),a\n"
                               "      ld hl,7000h\n ld (0FEC5h),hl\n out (0C0h),a\n"
                               "loop: ld hl,0FEC4h\n ld a,4\n call give\n"
                               "      ld a,(7000h)\n ld e,a\n in a,(0FCh)\n ld d,a\n add ix,de\n"
                               "      jr loop\n"
                               "give: ld (hl),a\n"
                               "poll: bit 7,(hl)\n jr z,poll\n ret\n";

START_TEST(the_command_repeats_live_inputs_exactly)
{
    static const char *const inputs[][2] = {
        {"from", "hi{{"}, {"at", "{pad1 up}"}, {"at", "x"}, {"at", "{pad1 none}"}, {"from", "z"}};
    sideport_session *session = start(listener);
    for (size_t i = 0; i < ARRAY_LENGTH(inputs); i++) {
        sideport_session_run(session, 97 * MILLISECOND + 333333);
        int64_t soon = sideport_session_time(session) / MILLISECOND + 2;
        MUST(sideport_session_type(
            session, test_format("{%s %" PRId64 "ms}%s", inputs[i][0], soon, inputs[i][1])));
    }
    run_to(session, 800);
    ck_assert_int_eq(sideport_session_peek(session, 0x7000), 'z');
    ck_assert_str_eq(look(session, "/inputs"), "0");
    ck_assert_str_eq(run_value(session, "registers", "ix"), look(session, "/registers/ix"));

    MUST(sideport_session_type(session, "a"));
    MUST(sideport_session_type(session, "{at 1ms}b"));
    ck_assert_str_eq(look(session, "/inputs"), "2");
    sideport_session_close(session);
}
END_TEST

/* Off hook at 0; open from 300 to 360 ms and from 400 to 460 ms; hung up at 1000 ms. */
static const char dialler[] =
    "      org 8000h\n"
    "hold  macro loop, ms\n ld a,loop\n ld de,ms\n call wait\n endm\n"
    "      hold 1,300\n hold 0,60\n hold 1,40\n hold 0,60\n hold 1,540\n"
    "      hold 0,0\n"
    "wait: out (1Eh),a\n"
    "tick: ld b,254\n djnz $\n dec de\n ld a,d\n or e\n jr nz,tick\n ret\n";

START_TEST(a_digit_is_heard_only_when_it_has_ended)
{
    static const struct {
        int64_t ms;
        const char *digits, *coming, *off_hook, *pulled_in;
    } moments[] = {
        {200, "", "0", "true", "true"},    {430, "", "1", "true", "false"},
        {600, "", "2", "true", "true"},    {800, "2", "0", "true", "true"},
        {1100, "2", "0", "true", "false"}, {1300, "2", "0", "false", "false"},
    };
    sideport_session *session = start(dialler);
    for (size_t i = 0; i < ARRAY_LENGTH(moments); i++) {
        run_to(session, moments[i].ms);
        ck_assert_str_eq(look(session, "/phone/digits"), moments[i].digits);
        ck_assert_str_eq(look(session, "/phone/pulses_coming"), moments[i].coming);
        ck_assert_str_eq(look(session, "/phone/off_hook"), moments[i].off_hook);
        ck_assert_str_eq(look(session, "/relays/0/pulled_in"), moments[i].pulled_in);
    }
    sideport_session_close(session);
}
END_TEST

START_TEST(the_command_of_a_halted_session_lets_the_relay_close)
{
    sideport_session *session = start(" org 8000h\n ld a,1\n out (1Eh),a\n halt\n");
    run_to(session, 10);
    ck_assert_str_eq(run_value(session, "phone", "off_hook"), "true");
    sideport_session_close(session);
}
END_TEST

START_TEST(a_time_is_a_trigger_but_no_breakpoint)
{
    sideport_session *session = start(dialler);
    ck_assert(!sideport_session_set_breakpoints(session, LIST("time=1ms")));
    ASSERT_CONTAINS(sideport_error(context), "--for");
    run_to(session, 30);
    const char *command = look(session, NULL);
    ASSERT_CONTAINS(
        test_shell(test_format("%s --when time=25ms --when time=1s --vcd a.vcd", command)).out,
        "fired 1 time, first at 25 ms; the waveform has 1 window");
    sideport_session_close(session);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("live", the_command_repeats_live_inputs_exactly,
                    a_digit_is_heard_only_when_it_has_ended,
                    the_command_of_a_halted_session_lets_the_relay_close,
                    a_time_is_a_trigger_but_no_breakpoint);
}
