/* --recording, read as docs/waveforms.md describes it; and --span and --lane.
 * The times are those of wave_command_test.c. */
#include "tests/support/run.h"

#include <math.h>
#include <stdlib.h>

#define RECORDING test_temp_path("a.rec")
#define SVG test_temp_path("a.svg")
#define OUT_1E(...)                                                                                \
    SIDEPORT("wave", "pcb42730", "OUT (1E),A", "--reg", "A=01", "--host", "colecovision",          \
             __VA_ARGS__)

enum {
    FLOATING = 0x10001
};

struct file {
    const cJSON *index;
    const char *tracks;
};

static struct file read_recording(struct run run, int status)
{
    ASSERT_STATUS(run, status);
    const char *bytes = test_read_file(RECORDING, NULL);
    const char *index = strchr(bytes, '\n') + 1;
    const char *tracks = strchr(index, '\n') + 1;
    ck_assert_mem_eq(bytes, "sideport recording 1\n", (size_t)(index - bytes));
    ck_assert_int_eq((tracks - bytes) % 8, 0);
    return (struct file){test_shell("sed -n 2p a.rec").json, tracks};
}

static const cJSON *named(struct file file, const char *list, const char *name)
{
    const cJSON *items = test_json_at(file.index, list);
    const cJSON *item = NULL;
    cJSON_ArrayForEach (item, items) {
        if (strcmp(test_json_string(item, "name"), name) == 0)
            break;
    }
    ck_assert_msg(item, "%s has no %s", list, name);
    return item;
}

struct sample {
    double since;
    uint32_t bits;
    float real;
};

static const cJSON *track_of(struct file file, const char *lane)
{
    int number = (int)test_json_number(named(file, "lanes", lane), "track");
    return cJSON_GetArrayItem(test_json_at(file.index, "tracks"), number);
}

static struct sample sample(struct file file, const char *lane, double time)
{
    const cJSON *track = track_of(file, lane);
    const char *times = file.tracks + (size_t)test_json_number(track, "offset");
    size_t count = (size_t)test_json_number(track, "count");
    struct sample found = {.since = NAN};
    for (size_t i = count; i-- > 0 && !(found.since <= time);) {
        memcpy(&found.since, times + 8 * i, 8);
        memcpy(&found.bits, times + 8 * count + 4 * i, 4);
    }
    memcpy(&found.real, &found.bits, 4);
    return found;
}

static double number(struct file file, const char *path)
{
    return test_json_number(file.index, path);
}

START_TEST(an_out_opens_within_its_strobe)
{
    struct file file = read_recording(OUT_1E("--recording", RECORDING), 0);
    double zero = number(file, "zero");
    double cursor = number(file, "cursor");
    ck_assert_double_eq(sample(file, "/IORQ", cursor).since - zero, 354360);
    ck_assert_uint_eq(sample(file, "/IORQ", cursor).bits, 0);
    ck_assert_uint_eq(sample(file, "A", cursor).bits, 0x011E);
    ck_assert_double_eq(sample(file, "U4.9", INFINITY).since - zero, 1084760);
    const cJSON *text = cJSON_GetArrayItem(test_json_at(file.index, "texts"),
                                           (int)sample(file, "cycle", cursor).bits);
    ck_assert_str_eq(text->valuestring, "out");
    ck_assert_str_eq(test_json_string(named(file, "lanes", "/WR"), "rank"), "main");
    ck_assert_str_eq(test_json_string(named(file, "lanes", "/RD"), "rank"), "spare");
    ck_assert_str_eq(test_json_string(named(file, "lanes", "D"), "lines.7"), "D7");

    /* The wire at a cut input floats, though the input reads 1. */
    const char *wire = test_json_string(named(file, "nets", "U2.4"), "level");
    ck_assert_uint_eq(sample(file, wire, cursor).bits, FLOATING);
    ck_assert_uint_eq(sample(file, "U2.4", cursor).bits, 1);
    const char *volts = test_json_string(named(file, "nets", "COLLECTOR"), "volts");
    ck_assert_float_eq_tol(sample(file, volts, cursor).real, 12, 0.01);
}
END_TEST

/* The Coleco port has the Z80's clock only inverted, on a pin that is called CLK too. */
START_TEST(a_lane_names_no_point_but_its_own)
{
    struct file file = read_recording(OUT_1E("--recording", RECORDING), 0);
    ck_assert(cJSON_IsNull(test_json_at(named(file, "lanes", "CLK"), "points.0")));
    ck_assert_str_eq(test_json_string(named(file, "lanes", "D"), "points.7"), "D7");
    ck_assert_str_eq(test_json_string(named(file, "lanes", "K1 coil"), "points.0"), "K1");

    /* Here the net called D7 is the flip-flop's output. */
    test_shell("sed 's/BIT7/D7/g' $SOURCE/boards/pcb42730/board.json >own.json");
    file = read_recording(
        SIDEPORT("wave", test_temp_path("own.json"), "NOP", "--recording", RECORDING), 0);
    ck_assert_str_eq(test_json_string(named(file, "lanes", "D"), "points.7"), "BD7");
}
END_TEST

/* The VCD's writer shares no code with the recording's. */
START_TEST(the_edges_are_those_of_the_vcd)
{
    struct file file = read_recording(
        OUT_1E("IN A,(1E)", "--recording", RECORDING, "--vcd", test_temp_path("a.vcd")), 0);
    static const char *const names[][2] = {
        {"/IORQ", "IORQ_n"}, {"/READ", "READ_n"}, {"BD7", "BD7"}};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const char *line =
            test_shell(
                test_format(
                    "awk '$5 == \"%s\" {id = $4} /^#/ {t = substr($1, 2)} "
                    "id && /^[01xz]/ && substr($1, 2) == id {print substr($1, 1, 1), t}' a.vcd",
                    names[i][1]))
                .out;
        size_t count = 0;
        for (; *line; line = strchr(line, '\n') + 1, count++) {
            double time = strtod(line + 1, NULL);
            struct sample found = sample(file, names[i][0], time);
            ck_assert_double_eq(found.since, time);
            ck_assert_int_eq("01xz"[(found.bits & 1) | found.bits >> 15], *line);
        }
        ck_assert_uint_ge(count, 3);
        ck_assert_double_eq(test_json_number(track_of(file, names[i][0]), "count"), (double)count);
    }
}
END_TEST

START_TEST(two_reads_are_two_cycles)
{
    struct file file = read_recording(
        SIDEPORT("wave", "pcb42730", "OUT (1E),A", "LD HL,1234", "--recording", RECORDING), 0);
    double end = number(file, "view.to");
    ck_assert_double_eq(end - sample(file, "cycle", end - 1).since, 3 * 279360);
    ck_assert_str_eq(test_json_string(named(file, "lanes", "/IORQ"), "rank"), "main");
}
END_TEST

START_TEST(a_call_has_the_nets_that_move_seldom)
{
    struct file file =
        read_recording(SIDEPORT("dial", "pcb42730", "1", "--recording", RECORDING), 0);
    ck_assert(cJSON_IsNull(test_json_at(named(file, "nets", "/MATCH"), "level")));
    ck_assert_str_eq(test_json_string(named(file, "nets", "BIT7"), "level"), "BIT7");
    ck_assert_str_eq(test_json_string(named(file, "lanes", "LINE current"), "rank"), "main");
    ck_assert_uint_eq(sample(file, "K1 contact", number(file, "cursor")).bits, 1);
}
END_TEST

START_TEST(what_was_not_recorded_is_a_gap)
{
    struct file file = read_recording(
        SIDEPORT("run", "pcb42730", "presence.asm", "--when", "out=1E", "--window", "1us",
                 "--max-triggers", "1", "--recording", RECORDING, "--svg", SVG, "--span", "0,1s"),
        0);
    ck_assert_int_eq(cJSON_GetArraySize(test_json_at(file.index, "gaps")), 2);
    ck_assert_double_eq(number(file, "gaps.0.from"), 0);
    ck_assert_double_eq(number(file, "gaps.1.from") - number(file, "gaps.0.to"), 2e6);
    ck_assert_double_eq(number(file, "gaps.1.to"), number(file, "to"));

    struct run run = OUT_1E("wait 2s", "--recording", RECORDING);
    file = read_recording(run, 0);
    ck_assert_ptr_nonnull(strstr(run.err, "holds 4 million changes"));
    ck_assert(cJSON_IsTrue(test_json_at(file.index, "full")));
    ck_assert_double_gt(number(file, "gaps.0.from"), 0.5e12);
    ck_assert_double_gt(number(file, "gaps.0.to"), 2e12);
}
END_TEST

START_TEST(a_capture_opens_on_its_first_mismatch)
{
    const char *vcd = test_temp_path("a.vcd");
    SIDEPORT("run", "pcb42730", "presence.asm", "--cut", "U4.2", "--vcd", vcd, "--scalar");
    struct run run = SIDEPORT("replay", "pcb42730", vcd, "--recording", RECORDING, "--json");
    struct file file = read_recording(run, 1);
    double cursor = number(file, "cursor");
    ck_assert_double_eq_tol(cursor / 1000, test_json_number(run.json, "differences.0.ns"), 0.001);
    ck_assert_uint_eq(sample(file, "A", cursor).bits & 0xFF, 0x1E);
    ck_assert_uint_eq(sample(file, "U4.2", cursor).bits, 1);
    ck_assert_uint_eq(sample(file, "U4.2 expected", cursor).bits, 0);
}
END_TEST

START_TEST(an_svg_shows_the_chosen_lanes_and_times)
{
    ASSERT_STATUS(
        OUT_1E("--svg", SVG, "--span", "-100ns,600ns", "--lane", "U3.11", "--lane", "/IORQ"), 0);
    const char *svg = test_read_file(SVG, NULL);
    const char *first = strstr(svg, ">U3.11<");
    ck_assert(first && strstr(first, ">/IORQ<") && strstr(svg, ">354.36<"));
    ck_assert(!strstr(svg, ">CLK<") && !strstr(svg, ">1062.76<"));

    static const char *const cases[][3] = {{"--span", "1us", "two times"},
                                           {"--span", "2us,1us", "before the second"},
                                           {"--span", "1s,2s", "nothing was recorded"},
                                           {"--lane", "U9.9", "no signal called"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct run run = OUT_1E("--svg", SVG, cases[i][0], cases[i][1]);
        ASSERT_STATUS(run, 2);
        ck_assert_ptr_nonnull(strstr(run.err, cases[i][2]));
    }
    ASSERT_STATUS(OUT_1E("--lane", "CLK"), 2);
}
END_TEST

START_TEST(ports_suggests_a_cycle_that_the_card_answers)
{
    struct run run = SIDEPORT("ports", "pcb42730", "--json");
    ck_assert_str_eq(test_json_string(run.json, "exercise.instructions.0"), "OUT (1E),A");
    ck_assert_str_eq(test_json_string(run.json, "exercise.registers.0"), "A=01");
    run = SIDEPORT("ports", "pcb42730", "--remove", "U4", "--json");
    ck_assert_str_eq(test_json_string(run.json, "exercise.instructions.0"), "IN A,(1E)");
    run = SIDEPORT("ports", "pcb42730", "--remove", "U4", "--remove", "U1", "--json");
    ck_assert(cJSON_IsNull(test_json_at(run.json, "exercise")));
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("recording", an_out_opens_within_its_strobe, a_lane_names_no_point_but_its_own,
                    the_edges_are_those_of_the_vcd, two_reads_are_two_cycles,
                    a_call_has_the_nets_that_move_seldom, what_was_not_recorded_is_a_gap,
                    a_capture_opens_on_its_first_mismatch, an_svg_shows_the_chosen_lanes_and_times,
                    ports_suggests_a_cycle_that_the_card_answers);
}
