/* The telephone line's isolation, and the voltage on a coil. */
#include "sim/analog/analog.h"
#include "tests/sim/analog/bench.h"
#include "tests/support/run.h"

#define LINE_PART "'LINE': {'type': 'phone-line'}"
#define TWO_POLES                                                                                  \
    "'library': {'RELAY2': {'kind': 'relay', 'pins': 'COIL+ COIL- COM NO NC COM2 NO2 NC2', "       \
    "'parameters': {'coil_resistance': {'value': 167}, 'coil_inductance': {'value': 0.1}, "        \
    "'pick_up': {'value': 3.75}, 'drop_out': {'value': 0.5}}}}"

static const struct netlist *circuit(const char *parts, const char *nets)
{
    return built(parsed(test_format("'supplies': {'VCC': 5, '+12V': 12, 'GND': 0}, " TWO_POLES
                                    ", 'parts': {%s}, 'nets': {%s}",
                                    parts, nets)),
                 NULL, NULL);
}

/* "kind: text" of the only finding, or "" without one. */
static const char *verdict(void (*judge)(const struct netlist *, struct finding_log *),
                           const struct netlist *netlist)
{
    struct finding_log log = {0};
    judge(netlist, &log);
    ck_assert_uint_le(log.count, 1);
    const char *text = log.count ? test_format("%s: %s", finding_kind_name(log.items[0].site.kind),
                                               log.items[0].detail)
                                 : "";
    finding_log_finish(&log);
    return text;
}

#define PART(ref, type) "'" ref "': {'type': '" type "'}"
#define VALUED(ref, type, value) "'" ref "': {'type': '" type "', 'value': '" value "'}"
#define UNKNOWN(ref) "'" ref "': {'type': 'H11AA1', 'opaque': true}"

static const struct {
    const char *parts, *nets, *kind, *words;
} lines[] = {
    {PART("E1", "pad"), "'GND': ['LINE.RING']", "isolation", "LINE.RING is joined straight to GND"},
    {VALUED("R1", "R", "10M"), "'T': ['LINE.TIP', 'R1.1'], 'VCC': ['R1.2']", "isolation",
     "LINE.TIP reaches VCC through R1."},
    {VALUED("C1", "C", "1n") "," VALUED("L1", "L", "1m") "," PART("D1", "1N4004"),
     "'T': ['LINE.TIP', 'C1.2'], 'A': ['C1.1', 'L1.1'], 'B': ['L1.2', 'D1.K'], 'GND': ['D1.A']",
     "isolation", "through C1, L1, D1."},
    {PART("Q1", "2N3904") "," PART("U1", "74LS04"),
     "'T': ['LINE.TIP', 'Q1.C'], 'B': ['Q1.B', 'U1.2']", "isolation",
     "reaches B (U1.2) through Q1."},
    {VALUED("RN1", "bussed-resistors-4", "10k"), "'T': ['LINE.TIP', 'RN1.2'], 'GND': ['RN1.3']",
     "isolation", "through RN1:1, RN1:2."},
    {PART("J1", "coleco-edge"), "'T': ['LINE.TIP', 'J1.31']", "isolation", "T (J1.31)"},
    {PART("K1", "RELAY2"), "'T': ['LINE.TIP', 'K1.COM'], 'GND': ['K1.NO']", "isolation",
     "through the contacts of K1."},
    {PART("K1", "RELAY2"), "'T': ['LINE.TIP', 'K1.COM2'], 'GND': ['K1.NC2']", "isolation",
     "through the contacts of K1."},
    {PART("K1", "RELAY2"), "'T': ['LINE.TIP', 'K1.COIL-'], '+12V': ['K1.COIL+']", "isolation",
     "through the coil of K1."},
    {PART("S1", "switch"), "'T': ['LINE.TIP', 'S1.1'], 'GND': ['S1.2']", "isolation",
     "through the contacts of S1."},
    {VALUED("C1", "C", "1n") "," VALUED("C2", "C", "1n"),
     "'T': ['LINE.TIP', 'C1.1'], 'R': ['LINE.RING', 'C2.1'], 'GND': ['C1.2'], 'VCC': ['C2.2']",
     "isolation", "through C1, and the line also reaches VCC."},
    {UNKNOWN("U9") "," VALUED("R1", "R", "1k"),
     "'T': ['LINE.TIP', 'U9.1'], 'GND': ['U9.4', 'R1.1'], 'R': ['LINE.RING', 'R1.2']", "isolation",
     "through R1."},

    {UNKNOWN("U9") "," VALUED("C1", "C", "470n") "," VALUED("R1", "R", "10k"),
     "'T': ['LINE.TIP', 'C1.1'], 'A': ['C1.2', 'U9.1'], 'B': ['U9.5', 'R1.1'], 'VCC': ['R1.2']",
     "not_judged", "U9 (H11AA1) has U9.1 on the line's side and U9.5 on the computer's"},
    {UNKNOWN("U8") "," UNKNOWN("U9"),
     "'T': ['LINE.TIP', 'U8.1'], 'A': ['U8.2', 'U9.1'], 'GND': ['U9.2']", "not_judged", "U8 "},
    {PART("JP1", "jumper-2"), "'T': ['LINE.TIP', 'JP1.1'], 'GND': ['JP1.2']", "not_judged",
     "never fit one"},

    {PART("K1", "RELAY2"),
     "'T': ['LINE.TIP', 'K1.COM'], 'R': ['LINE.RING', 'K1.NO'], 'VCC': ['K1.COIL+', 'K1.COM2'], "
     "'GND': ['K1.COIL-']",
     "", ""},
    {PART("K1", "RELAY2"), "'T': ['LINE.TIP', 'K1.COIL+'], 'GND': ['K1.COM']", "", ""},
    {PART("J2", "header-4"), "'T': ['LINE.TIP', 'J2.1'], 'GND': ['J2.4']", "", ""},
    {PART("S1", "dip-switch-2"), "'T': ['LINE.TIP', 'S1.1'], 'GND': ['S1.2']", "", ""},
    {UNKNOWN("RV1"), "'T': ['LINE.TIP', 'RV1.1'], 'R': ['LINE.RING', 'RV1.2'], 'X': ['RV1.3']", "",
     ""},
    {"'C1': {'type': 'C', 'fitted': false}", "'T': ['LINE.TIP', 'C1.1'], 'GND': ['C1.2']", "", ""},
};

START_TEST(a_line_is_judged_by_what_lies_between_it_and_the_computer)
{
    for (size_t i = 0; i < ARRAY_LENGTH(lines); i++) {
        const char *text =
            verdict(safety_judge_line,
                    circuit(test_format(LINE_PART ", %s", lines[i].parts), lines[i].nets));
        ck_assert_msg(strcspn(text, ":") == strlen(lines[i].kind) &&
                          strncmp(text, lines[i].kind, strlen(lines[i].kind)) == 0 &&
                          strstr(text, lines[i].words),
                      "%s gives \"%s\"", lines[i].nets, text);
    }
}
END_TEST

static const char *const commands[] = {
    "dial pcb42730 1",
    "run pcb42730 presence.asm",
    "wave pcb42730 NOP",
    "ports pcb42730",
    "lint pcb42730",
    "replay pcb42730 $SOURCE/tests/cases/files/all.sr",
    "timing pcb42730",
    "vectors pcb42730 isolation.csv",
    "check pcb42730 --checks isolation",
    "faults pcb42730 --checks isolation",
    "export pcb42730 --dot card.dot",
};

START_TEST(every_command_fails_on_a_line_that_is_not_isolated)
{
    struct run run = test_shell(
        test_format("sideport %s --rev uncut --jumper LINE.TIP,VCC --json", commands[_i]));
    ASSERT_STATUS(run, 1);
    const cJSON *finding = test_json_finding(run.json, "isolation");
    ck_assert_msg(finding, "%s", commands[_i]);
    ck_assert_str_eq(test_json_string(finding, "severity"), "error");
    ck_assert_str_eq(test_json_string(finding, "pins.0"), "LINE.TIP");
}
END_TEST

START_TEST(every_kind_of_check_fails_on_it)
{
    struct run run = SIDEPORT("check", "pcb42730", "--rev", "uncut", "--jumper", "K1.NC,J1.31");
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.out, "0 passed");
}
END_TEST

START_TEST(a_crosscheck_that_agrees_still_fails_on_it)
{
    NEED_PROGRAM("iverilog");
    struct run run = SIDEPORT("crosscheck", "pcb42730", "presence.asm", "--for", "50us",
                              "--against", "icarus", "--jumper", "LINE.RING,GND", "--json");
    ASSERT_STATUS(run, 1);
    ck_assert(cJSON_IsTrue(test_json_at(run.json, "agrees")));
    ck_assert(test_json_finding(run.json, "isolation"));
}
END_TEST

START_TEST(a_sweep_marks_the_combinations_that_have_it)
{
    struct run run =
        SIDEPORT("sweep", "pcb42730", "--ports-only", "--vary", "jumper LINE.TIP,GND", "--json");
    ASSERT_STATUS(run, 0);
    ck_assert_int_eq(cJSON_GetArraySize(test_json_at(run.json, "no_difference")), 0);
    ck_assert(!cJSON_HasObjectItem(test_json_at(run.json, "rows.0"), "isolation"));
    ASSERT_CONTAINS(test_json_string(run.json, "rows.1.isolation"), "LINE.TIP");
    ASSERT_STATUS(SIDEPORT("sweep", "pcb42730", "--ports-only", "--jumper", "LINE.TIP,GND",
                           "--vary", "cut U2.1"),
                  1);
}
END_TEST

#define COIL_5V "'nominal_volts': '5V', 'coil_resistance': 167, 'pick_up': '3.75V', 'drop_out': 0.5"

/* Net A switches the coil, which hangs from 12 V by R2. The clamp's ends are X.1 and X.2. */
static const struct netlist *driver(const char *parameters, const char *ohms, const char *clamp)
{
    return circuit(
        test_format(
            "'K1': {'type': 'DS1E', 'parameters': {%s}}, 'R2': {'type': 'R', 'value': '%s'}, "
            "'X': %s, " PART("Q1", "2N3904") "," VALUED("R1", "R", "390") "," PART("U1", "74LS08"),
            parameters, ohms, clamp),
        "'A': ['U1.1', 'U1.2'], 'Y': ['U1.3', 'R1.1'], 'B': ['R1.2', 'Q1.B'], 'GND': ['Q1.E', "
        "'X.2'], "
        "'C': ['Q1.C', 'K1.6', 'X.1'], 'TOP': ['K1.1', 'R2.1'], '+12V': ['R2.2']");
}

#define ZENER_33V "{'type': 'zener', 'parameters': {'BV': 33}}"
#define CAPACITOR "{'type': 'C', 'value': '1u'}"

/* The transistor drops 0.1 to 0.2 V, which leaves about 11.85 V for the coil and R2. */
static const struct {
    const char *parameters, *ohms, *clamp;
    const char *words; /* NULL: no finding */
} coils[] = {
    {"", "1", ZENER_33V, NULL}, /* 21 V the other way at turn-off */
    {"", "1", CAPACITOR, NULL},
    {COIL_5V, "1", ZENER_33V, "at most 6.5 V (taken as 130 % of its nominal 5 V)"},
    {COIL_5V, "220", ZENER_33V, NULL},      /* 11.85 * 167 / 387 = 5.1 V */
    {COIL_5V, "150", ZENER_33V, NULL},      /* 6.24 V */
    {COIL_5V, "120", ZENER_33V, "gets 6."}, /* 6.9 V */
    {COIL_5V ", 'max_coil_volts': '7.5V'", "120", ZENER_33V, NULL},
    {COIL_5V ", 'max_coil_volts': '6V'", "150", ZENER_33V, "at most 6 V."},
    {"'nominal_volts': 12, 'max_coil_volts': 11", "1", ZENER_33V, "at most 11 V."},
};

START_TEST(a_coil_is_judged_alike_in_a_run_and_without_one)
{
    const struct netlist *netlist = driver(coils[_i].parameters, coils[_i].ohms, coils[_i].clamp);
    struct sim *sim = bench_of(netlist, 1);
    sim_force(sim, PS_PER_MS, 0, LEVEL_1);
    sim_force(sim, 30 * PS_PER_MS, 0, LEVEL_0);
    sim_run_until(sim, 60 * PS_PER_MS);
    sim_finish(sim);
    const char *in_run = finding_text(sim, FINDING_OVERVOLTAGE);
    const char *without = verdict(safety_judge_coils, netlist);
    if (coils[_i].words) {
        ck_assert_ptr_nonnull(in_run);
        ASSERT_CONTAINS(in_run, coils[_i].words);
        ASSERT_CONTAINS(without, coils[_i].words);
    } else {
        ck_assert_msg(!in_run, "%s", in_run);
        ck_assert_str_eq(without, "");
    }
}
END_TEST

START_TEST(a_coil_without_a_rating_is_not_judged)
{
    const char *nets = "'%s': ['K1.COIL+'], 'GND': ['K1.COIL-']";
    ASSERT_CONTAINS(
        verdict(safety_judge_coils, circuit(PART("K1", "RELAY2"), test_format(nets, "+12V"))),
        "not_judged: the coil of K1 (RELAY2) gets 12 V");
    ck_assert_str_eq(
        verdict(safety_judge_coils, circuit(PART("K1", "RELAY2"), test_format(nets, "VCC"))), "");
}
END_TEST

START_TEST(a_coil_behind_an_unknown_driver_is_not_judged_if_it_may_get_too_much)
{
    const char *parts = "'K1': {'type': 'DS1E', 'parameters': {%s}}, " UNKNOWN("U9");
    const char *nets = "'+12V': ['K1.1', 'U9.9'], 'OUT': ['K1.6', 'U9.16'], 'GND': ['U9.8']";
    ASSERT_CONTAINS(
        verdict(safety_judge_coils, circuit(test_format(parts, COIL_5V), nets)),
        "not_judged: the coil of K1 (DS1E-M-DC12V) may have at most 6.5 V, and would get 11.9");
    ck_assert_str_eq(verdict(safety_judge_coils, circuit(test_format(parts, ""), nets)), "");
}
END_TEST

START_TEST(a_5_volt_relay_fails_the_call_on_12_volts)
{
    struct run run = test_shell(test_requote(
        "cp $SOURCE/boards/pcb42730/*.asm . && sed 's/`type`: `DS1E-M-DC12V`,/& `parameters`: "
        "{`nominal_volts`: `5V`, `coil_resistance`: 167, `pick_up`: `3.75V`},/' "
        "$SOURCE/boards/pcb42730/board.json >b.json && sideport dial b.json 32 --rev uncut --json",
        '`'));
    ASSERT_STATUS(run, 1);
    ck_assert_str_eq(test_json_string(test_json_finding(run.json, "overvoltage"), "pins.0"),
                     "K1.1");
    run = test_shell("sideport lint b.json --rev uncut --json");
    ASSERT_STATUS(run, 1);
    ck_assert(test_json_finding(run.json, "overvoltage"));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite =
        SUITE_OF("safety", a_line_is_judged_by_what_lies_between_it_and_the_computer,
                 every_kind_of_check_fails_on_it, a_crosscheck_that_agrees_still_fails_on_it,
                 a_sweep_marks_the_combinations_that_have_it, a_coil_without_a_rating_is_not_judged,
                 a_coil_behind_an_unknown_driver_is_not_judged_if_it_may_get_too_much,
                 a_5_volt_relay_fails_the_call_on_12_volts);
    test_add_loop(suite, every_command_fails_on_a_line_that_is_not_isolated,
                  ARRAY_LENGTH(commands));
    test_add_loop(suite, a_coil_is_judged_alike_in_a_run_and_without_one, ARRAY_LENGTH(coils));
    return suite;
}
