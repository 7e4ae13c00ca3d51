#include "vcd/diagram/diagram.h"

#include "base/core/core.h"
#include "base/text/text.h"
#include "tests/support/support.h"
#include "tests/vcd/sample.h"
#include "vcd/write/write.h"

#include <math.h>

struct scene {
    struct recording *recording;
    struct probe_sink sink;
};

static struct scene scene_create(size_t max_changes)
{
    struct recording *recording = test_keep(recording_create(max_changes));
    return (struct scene){recording, recording_sink(recording)};
}

static struct scene scene_of(struct signal_desc signal)
{
    struct scene scene = scene_create(0);
    scene.sink.declare(scene.recording, &signal, 1);
    return scene;
}

static void set_at_ns(struct scene scene, double ns, struct levels value)
{
    send_bits(scene.sink, llround(ns * 1000), 0, value);
}

static const char *text_of(struct scene scene, struct diagram_options options)
{
    struct strbuf out = {0};
    diagram_text(&out, scene.recording, &options);
    return test_keep(strbuf_take(&out));
}

/* With a label of up to two characters, each column is 10 ns. */
static const char *text_of_400_ns(struct scene scene)
{
    return text_of(scene, (struct diagram_options){.to = 400 * PS_PER_NS, .columns = 44});
}

/* Also checks that it is well-formed XML. */
static const char *svg_of(struct scene scene, struct diagram_options options)
{
    struct strbuf out = {0};
    diagram_svg(&out, scene.recording, &options);
    test_assert_xml(out.data);
    return test_keep(strbuf_take(&out));
}

static size_t occurrences(const char *text, const char *part)
{
    size_t count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

static size_t widest_line(const char *text)
{
    struct lines lines = {.rest = test_keep(must_strdup(text))};
    size_t widest = 0;
    for (const char *line; (line = lines_next(&lines));)
        widest = utf8_length(line) > widest ? utf8_length(line) : widest;
    return widest;
}

START_TEST(a_recording_keeps_only_real_changes)
{
    struct scene scene = scene_of(wire(0, "nets", "Q", 1));
    set_at_ns(scene, 1, KNOWN(0));
    set_at_ns(scene, 2, KNOWN(1));
    set_at_ns(scene, 2, KNOWN(0));
    set_at_ns(scene, 3, KNOWN(2));
    set_at_ns(scene, 4, KNOWN(1));
    ck_assert_uint_eq(recording_changes(scene.recording, 0).count, 2);
    ck_assert_ptr_null(recording_at(scene.recording, 0, 999));
    ck_assert_uint_eq(recording_at(scene.recording, 0, 3999)->bits.value, 0);
    ck_assert_uint_eq(recording_at(scene.recording, 0, 4000)->bits.value, 1);
    ck_assert_uint_eq(recording_edges(scene.recording, 0, 0, 3999).count, 0);
    ck_assert_uint_eq(recording_edges(scene.recording, 0, 4000, 4000).count, 1);
}
END_TEST

START_TEST(a_tee_feeds_a_full_recording_and_a_roomy_one)
{
    struct scene small = scene_create(60);
    struct scene large = scene_create(0);
    struct probe_tee tee = {0};
    probe_tee_add(&tee, small.sink);
    probe_tee_add(&tee, large.sink);
    struct diagram_options options = {.to = sample_play(probe_tee_sink(&tee), 1)};
    ck_assert_uint_eq(recording_edges(large.recording, GATE_INPUT, 0, options.to).count, 2);
    ck_assert_int_eq(recording_full_at(large.recording), PS_NEVER);
    ck_assert_int_lt(recording_full_at(small.recording), options.to);
    ASSERT_CONTAINS(text_of(small, options), "The recording was full");
    ASSERT_CONTAINS(svg_of(small, options), "The recording was full");
}
END_TEST

START_TEST(edges_lie_in_their_columns_with_their_times)
{
    struct scene scene = scene_of(wire(0, "nets", "Q", 1));
    set_at_ns(scene, 0, KNOWN(1));
    set_at_ns(scene, 54.36, KNOWN(0));
    set_at_ns(scene, 380, KNOWN(1));
    ASSERT_CONTAINS(text_of_400_ns(scene), "Q  ─────┐ 54.36                   380.00 ┌─\n"
                                           "        └────────────────────────────────┘\n");
}
END_TEST

START_TEST(narrow_pulses_x_and_z_all_show)
{
    struct scene scene = scene_of(wire(0, "nets", "Q", 1));
    set_at_ns(scene, 0, KNOWN(0));
    set_at_ns(scene, 21, KNOWN(1));
    set_at_ns(scene, 21.01, KNOWN(0));
    set_at_ns(scene, 51, ALL_X);
    set_at_ns(scene, 52, KNOWN(0));
    set_at_ns(scene, 380, ALL_Z);
    const char *text = text_of_400_ns(scene);
    ASSERT_CONTAINS(text, "   ──┴──▒────────────────────────────────┄┄\n");
    ASSERT_CONTAINS(text, "↑21.00  ↓21.01  X 51.00  ↓52.00");
    ASSERT_CONTAINS(text, "floating (Z)");
}
END_TEST

START_TEST(a_partly_driven_bus_shows_its_known_bits)
{
    struct scene scene = scene_of(wire(0, "bus", "D", 8));
    set_at_ns(scene, 0, (struct levels){0xFF, 0x7F});
    set_at_ns(scene, 200, KNOWN(0xA5));
    set_at_ns(scene, 210, ALL_X);
    const char *text = text_of_400_ns(scene);
    ASSERT_CONTAINS(text, " 1zzzzzzz ");
    ASSERT_CONTAINS(text, "A5 at 200.00");
    ASSERT_CONTAINS(text, "▒▒▒▒▒▒▒▒");
}
END_TEST

START_TEST(cycles_are_headed_and_timed_from_the_origin)
{
    struct scene scene = scene_create(0);
    struct diagram_options options = {.from = 7 * PERIOD, .origin = 14 * PERIOD};
    options.to = sample_play(scene.sink, 1);
    const char *text = text_of(scene, options);
    ASSERT_CONTAINS(text, " OUT (1E),A ");
    ASSERT_CONTAINS(text, "│  T1  │  T2  │  Tw  │  Tw  │  T3  │\n");
    ASSERT_CONTAINS(text, " 011E ");
    ASSERT_CONTAINS(text, "┐ 190.00");
    ck_assert(!strstr(text, "U3.1") && !strstr(text, "LD A") && !strchr(text, '\033'));
    const char *svg = svg_of(scene, options);
    ck_assert_uint_eq(occurrences(svg, ">Tw<"), 2);
    ck_assert_uint_eq(occurrences(svg, ">1310.00<"), 2);
    options.colour = true;
    ASSERT_CONTAINS(text_of(scene, options), "\033[0m\n");
}
END_TEST

START_TEST(a_long_span_wraps_at_any_width_and_loses_no_state)
{
    struct scene scene = scene_create(0);
    struct diagram_options options = {.to = sample_play(scene.sink, 3)};
    for (options.columns = 40; options.columns < 200; options.columns += 13) {
        const char *text = text_of(scene, options);
        ck_assert_uint_le(widest_line(text), options.columns);
        ck_assert_uint_gt(occurrences(text, "CLK"), 1);
        ck_assert_uint_eq(occurrences(text, "T1"), 15);
        ck_assert_uint_eq(occurrences(text, "Tw"), 6);
    }
}
END_TEST

START_TEST(a_spike_in_seconds_of_current_sets_the_scale)
{
    struct scene scene = scene_of(current(0, "coil"));
    for (ps_t i = 0; i < 100000; i++)
        send_real(scene.sink, i * 20 * PS_PER_US, 0, i == 777 ? 0.25 : (double)(i % 9) / 1000);
    struct diagram_options options = {.to = 2 * PS_PER_S};
    ASSERT_CONTAINS(text_of(scene, options), "250 mA ╷\n");
    const char *svg = svg_of(scene, options);
    ASSERT_CONTAINS(svg, ">250 mA<");
    ASSERT_CONTAINS(svg, ">ms<");
    ck_assert_uint_lt(strlen(svg), 100000);
}
END_TEST

START_TEST(names_stay_text)
{
    struct scene scene = scene_of(wire(0, "nets", "<b>&\033[2J", 1));
    struct diagram_options options = {.to = 1000, .title = "</svg>\xFF"};
    ck_assert_ptr_null(strchr(text_of(scene, options), '\033'));
    ASSERT_CONTAINS(svg_of(scene, options), "&lt;b&gt;&amp;");
}
END_TEST

START_TEST(any_span_fits_the_width)
{
    struct scene scene = scene_create(0);
    sample_play(scene.sink, 40);
    struct random random = {3};
    for (unsigned bits = 0; bits < 62; bits += 2) {
        struct diagram_options options = {.columns = 40 + random_below(&random, 80)};
        options.from = (ps_t)random_below(&random, 9000000) - 1000000;
        options.to = options.from + (ps_t)(random_next(&random) % BIT(bits));
        options.origin = random_below(&random, 9000000);
        ck_assert_uint_le(widest_line(text_of(scene, options)), options.columns);
        svg_of(scene, options);
    }
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF(
        "diagram", a_recording_keeps_only_real_changes,
        a_tee_feeds_a_full_recording_and_a_roomy_one, edges_lie_in_their_columns_with_their_times,
        narrow_pulses_x_and_z_all_show, a_partly_driven_bus_shows_its_known_bits,
        cycles_are_headed_and_timed_from_the_origin,
        a_long_span_wraps_at_any_width_and_loses_no_state,
        a_spike_in_seconds_of_current_sets_the_scale, names_stay_text, any_span_fits_the_width);
}
