#include "vcd/write/write.h"

#include "base/core/core.h"
#include "tests/support/run.h"
#include "tests/support/surroundings.h"
#include "tests/vcd/sample.h"
#include "vcd/write/spelling.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

struct dump {
    const char *path;
    struct vcd_writer *writer;
    struct probe_sink sink;
};

static struct dump start(const char *name, struct vcd_options options)
{
    struct diag diag = {0};
    struct dump dump = {.path = test_temp_path(name)};
    options.surroundings = test_surroundings();
    dump.writer = vcd_writer_create(dump.path, &options, &diag);
    ck_assert_msg(dump.writer, "%s", diag.message);
    dump.sink = vcd_writer_sink(dump.writer);
    return dump;
}

static struct dump start_with(const struct signal_desc *signals, size_t count, bool scalar)
{
    struct dump dump = start("a.vcd", (struct vcd_options){.scalar = scalar});
    dump.sink.declare(dump.writer, signals, count);
    return dump;
}

static const char *finish(struct dump dump, ps_t stop)
{
    struct diag diag = {0};
    ck_assert_msg(vcd_writer_finish(dump.writer, stop, &diag), "%s", diag.message);
    vcd_writer_destroy(dump.writer);
    return test_read_file(dump.path, NULL);
}

static const char *write_sample(const char *name, bool scalar, unsigned repeats)
{
    struct dump dump = start(name, (struct vcd_options){.scalar = scalar});
    finish(dump, sample_play(dump.sink, repeats));
    return dump.path;
}

static const char *after_header(const char *text)
{
    const char *marker = "$enddefinitions $end\n";
    ASSERT_CONTAINS(text, marker);
    return strstr(text, marker) + strlen(marker);
}

/* Checks that times increase and that one ends the file, and returns that one. */
static int64_t last_time(const char *text)
{
    int64_t last = -1;
    char *end = NULL;
    bool increasing = true;
    for (const char *at = text; *at; at++) {
        if (at[0] == '\n' && at[1] == '#') {
            int64_t time = strtoll(at + 2, &end, 10);
            increasing &= time > last;
            last = time;
        }
    }
    ck_assert(increasing);
    ck_assert_pstr_eq(end, "\n");
    return last;
}

START_TEST(writes_only_the_last_new_value_at_each_time)
{
    struct signal_desc signals[] = {wire(0, "bus", "/RD", 1), wire(1, "bus", "D", 4),
                                    wire(0, "U1", "G", 1), words(3, "op", ROLE_PLAIN),
                                    current(4, "coil")};
    struct dump dump = start_with(signals, 5, false);
    send_bits(dump.sink, 5, 0, KNOWN(1));
    send_text(dump.sink, 5, 3, "LD A,B");
    send_real(dump.sink, 5, 4, 0.0125);
    send_bits(dump.sink, 10, 0, KNOWN(0));
    send_bits(dump.sink, 10, 0, KNOWN(1));
    send_text(dump.sink, 15, 3, "LD A,B");
    send_bits(dump.sink, 20, 1, KNOWN(15));
    send_bits(dump.sink, 20, 1, (struct levels){0xF5, 0x3});
    const char *text = finish(dump, 30);
    ASSERT_CONTAINS(text, "$timescale 1 ps $end\n$scope module bus $end\n$var wire 1 % RD_n $end\n"
                          "$var wire 4 & D [3:0] $end\n$upscope $end\n"
                          "$scope module U1 $end\n$var wire 1 % G $end\n");
    ck_assert_str_eq(after_header(text), "#5\n$dumpvars\n1%\nbxxxx &\nsLD\\040A,B '\nr1.25e-2 (\n"
                                         "$end\n#20\nb01xz &\n#30\n");
}
END_TEST

START_TEST(bundled_signals_show_only_their_own_changes)
{
    struct signal_desc signals[] = {{.role = ROLE_BUNDLE, .width = 8},
                                    wire(1, "bus", "D", 4),
                                    wire(2, "bus", "/RD", 1),
                                    wire(2, "U1", "G", 1)};
    signals[1].bundled = signals[2].bundled = true;
    signals[1].first_bit = 1;
    signals[2].first_bit = 6;
    struct dump dump = start_with(signals, 4, false);
    send_bits(dump.sink, 0, 0, KNOWN(0x46));
    send_bits(dump.sink, 10, 0, KNOWN(0xE7));
    send_bits(dump.sink, 20, 0, KNOWN(0x06));
    send_bits(dump.sink, 30, 0, (struct levels){0x16, 0x18});
    ck_assert_str_eq(after_header(finish(dump, 40)),
                     "#0\n$dumpvars\nb0011 %\n1&\n$end\n#20\n0&\n#30\nbzx11 %\n#40\n");
}
END_TEST

START_TEST(a_change_at_the_stop_time_still_shows)
{
    struct dump dump = start_with((struct signal_desc[]){wire(0, "bus", "Q", 1)}, 1, false);
    send_bits(dump.sink, -7, 0, KNOWN(0));
    send_bits(dump.sink, 9, 0, ALL_X);
    ck_assert_str_eq(after_header(finish(dump, 9)), "#0\n$dumpvars\n0%\n$end\n#9\nx%\n#10\n");
}
END_TEST

START_TEST(a_run_that_failed_before_any_report_leaves_a_whole_file)
{
    ck_assert_int_eq(last_time(finish(start("a.vcd", (struct vcd_options){0}), 44)), 44);
}
END_TEST

START_TEST(a_gap_is_unknown_until_the_next_report)
{
    struct dump dump = start_with((struct signal_desc[]){wire(0, "bus", "Q", 1)}, 1, false);
    send_bits(dump.sink, 0, 0, KNOWN(1));
    vcd_writer_gap(dump.writer, 10);
    send_bits(dump.sink, 50, 0, KNOWN(1));
    vcd_writer_gap(dump.writer, 60);
    send_bits(dump.sink, 60, 0, KNOWN(1));
    ASSERT_CONTAINS(finish(dump, 70), "$end\n#10\nx%\n#50\n1%\n#70\n");
}
END_TEST

START_TEST(names_and_codes_are_safe_and_distinct)
{
    static const char *const awkward[] = {"$x",   "/RD",  "RD_n", "~{CS}", "A B", "A_B",
                                          "D[0]", "$end", "",     "Ωµ",    "a.b", "a\nb"};
    struct signal_desc signals[300];
    for (size_t i = 0; i < ARRAY_LENGTH(signals); i++)
        signals[i] = wire(i, "$top", awkward[i % ARRAY_LENGTH(awkward)], 1);
    const char *text = finish(start_with(signals, ARRAY_LENGTH(signals), false), 1);
    ck_assert_ptr_null(strstr(text, "module $"));
    size_t ascii = 0;
    while (text[ascii] && (unsigned char)text[ascii] < 0x80)
        ascii++;
    ck_assert_uint_eq(ascii, strlen(text));
    struct map names = {0};
    struct map codes = {0};
    for (const char *line = text; (line = strstr(line, "\n$var")); line++) {
        char code[16];
        char name[64];
        char next[8];
        ck_assert_int_eq(sscanf(line, "\n$var wire 1 %15s %63[A-Za-z0-9_] %7s", code, name, next),
                         3);
        ck_assert_str_eq(next, "$end");
        map_add(&names, name, 0);
        map_add(&codes, code, 0);
    }
    ck_assert_uint_eq(names.count, ARRAY_LENGTH(signals));
    ck_assert_uint_eq(codes.count, ARRAY_LENGTH(signals));
    map_finish(&names);
    map_finish(&codes);
}
END_TEST

START_TEST(times_are_spelled_as_printf_spells_them)
{
    struct random random = {1};
    struct time_digits digits = {0};
    for (uint64_t time = 0; time < INT64_MAX / 2; time += random_next(&random) % (time / 99 + 2)) {
        char ours[VCD_SPELLING_MAX];
        char expected[32];
        *spell_time(ours, time, &digits) = '\0';
        (void)snprintf(expected, sizeof expected, "#%" PRIu64 "\n", time);
        ck_assert_str_eq(ours, expected);
    }
}
END_TEST

START_TEST(vectors_of_every_width_are_spelled_highest_bit_first)
{
    struct random random = {2};
    for (unsigned width = 1; width <= 64; width++) {
        struct levels word = {random_next(&random), random_next(&random)};
        char text[VCD_SPELLING_MAX];
        ck_assert_ptr_eq(spell_vector(text, word, width), text + width + 2);
        for (unsigned bit = 0; bit < width; bit++)
            ck_assert_int_eq(text[width - bit], level_char(levels_get(word, bit)));
    }
}
END_TEST

START_TEST(reals_read_back_to_nine_digits)
{
    static const double values[] = {0,    1,           -12,      0.1,  9.9999999999,
                                    1e-3, 999.9999994, -3.3e-42, 1e300};
    for (size_t i = 0; i < ARRAY_LENGTH(values); i++) {
        char text[VCD_SPELLING_MAX];
        *spell_real(text, values[i]) = '\0';
        ck_assert_msg(fabs(strtod(text + 1, NULL) - values[i]) <= fabs(values[i]) * 5e-9, "%s",
                      text);
    }
}
END_TEST

START_TEST(literal_texts_are_written_as_any_others)
{
    char texts[200][8];
    const char *files[2];
    for (int literal = 0; literal < 2; literal++) {
        struct dump dump = start(literal ? "a.vcd" : "b.vcd", (struct vcd_options){0});
        struct signal_desc signal = {
            .scope = "cpu", .name = "state", .kind = SIGNAL_TEXT, .literal = literal};
        dump.sink.declare(dump.writer, &signal, 1);
        /* More than the writer remembers, each twice in a row, and then all again. */
        for (size_t i = 0; i < 4 * ARRAY_LENGTH(texts); i++) {
            size_t index = i / 2 % ARRAY_LENGTH(texts);
            (void)snprintf(texts[index], sizeof texts[index], "T %zu", index);
            send_text(dump.sink, (ps_t)i, 0, texts[index]);
        }
        files[literal] = finish(dump, 1000);
    }
    ASSERT_CONTAINS(files[1], "#798\nsT\\040199 %\n#1000\n");
    ck_assert_str_eq(files[1], files[0]);
}
END_TEST

START_TEST(the_size_limit_leaves_a_whole_file_and_a_message)
{
    struct dump dump = start("a.vcd", (struct vcd_options){.max_bytes = 5000});
    ps_t stop = sample_play(dump.sink, 50);
    ck_assert(vcd_writer_stopped(dump.writer));
    struct diag diag = {0};
    ck_assert(!vcd_writer_finish(dump.writer, stop, &diag));
    vcd_writer_destroy(dump.writer);
    ASSERT_CONTAINS(diag.message, "a.vcd: the waveform reached its limit of 5 kB and ends at");
    const char *text = test_read_file(dump.path, NULL);
    ck_assert_uint_lt(strlen(text), 5200);
    ck_assert_int_lt(last_time(text), stop / 2);
}
END_TEST

START_TEST(an_unfinished_writer_leaves_the_old_file)
{
    const char *path = test_write_file("a.vcd", "old");
    struct dump dump = start("a.vcd", (struct vcd_options){0});
    sample_play(dump.sink, 1);
    vcd_writer_destroy(dump.writer);
    ck_assert_str_eq(test_read_file(path, NULL), "old");
}
END_TEST

START_TEST(gzip_unpacks_a_long_file_to_the_same_text)
{
    const char *plain = test_read_file(write_sample("a.vcd", false, 1000), NULL);
    ck_assert_int_eq(last_time(plain), PERIOD * 19 * 1000);
    struct run run = RUN_PROGRAM("gzip", "-dc", write_sample("a.vcd.gz", false, 1000));
    ASSERT_STATUS(run, 0);
    ck_assert(strcmp(run.out, plain) == 0);
}
END_TEST

START_TEST(gtkwave_tools_read_it)
{
    NEED_PROGRAM("fst2vcd");
    struct run run = RUN_PROGRAM("fst2vcd", write_sample("a.fst", false, 1));
    ASSERT_STATUS(run, 0);
    ASSERT_CONTAINS(run.out, "1ps");
    ASSERT_CONTAINS(run.out, "sOUT\\040(1E),A ");
    ASSERT_CONTAINS(run.out, "b0000000100011110 ");
    ASSERT_CONTAINS(run.out, "bzzzzzzzz ");
    ck_assert_int_eq(last_time(run.out), 19 * PERIOD);
}
END_TEST

START_TEST(sigrok_disassembles_a_scalar_file)
{
    NEED_PROGRAM("sigrok-cli");
    const char *decoder = "z80:d0=D0:d1=D1:d2=D2:d3=D3:d4=D4:d5=D5:d6=D6:d7=D7:"
                          "m1=M1_n:rd=RD_n:wr=WR_n:mreq=MREQ_n:iorq=IORQ_n";
    struct run run = RUN_PROGRAM("sigrok-cli", "-I", "vcd", "-i", write_sample("a.vcd", true, 2),
                                 "-P", decoder, "-A", "z80=instr");
    ASSERT_STATUS(run, 0);
    ASSERT_CONTAINS(run.out, "LD A,01h\nz80-1: OUT (1Eh),A\nz80-1: LD A,01h\n");
}
END_TEST

START_TEST(a_scalar_file_has_separate_bits_in_whole_nanoseconds)
{
    struct signal_desc signals[] = {wire(0, "bus", "D", 2), words(1, "op", ROLE_PLAIN),
                                    wire(2, "bus", "G", 1), wire(2, "U1", "G", 1)};
    struct dump dump = start_with(signals, 4, true);
    send_bits(dump.sink, 0, 0, KNOWN(2));
    send_text(dump.sink, 0, 1, "NOP");
    send_bits(dump.sink, 0, 2, KNOWN(0));
    send_bits(dump.sink, 2600, 0, KNOWN(3));
    send_bits(dump.sink, 3400, 2, ALL_Z);
    const char *text = finish(dump, 9000);
    ASSERT_CONTAINS(text, "$timescale 1 ns $end");
    ASSERT_CONTAINS(text, "% D0 $end\n$var wire 1 & D1 $end\n$var wire 1 ' G $end");
    ASSERT_CONTAINS(text, "( G_2 $end");
    ck_assert_str_eq(after_header(text),
                     "#0\n$dumpvars\n0%\n1&\n0(\n0'\n$end\n#3\n1%\n1(\n1'\n#9\n");
}
END_TEST

START_TEST(the_save_file_opens_featured_signals_at_the_marker)
{
    struct dump dump = start("a.vcd.gz", (struct vcd_options){0});
    struct diag diag = {0};
    ck_assert(vcd_writer_finish(dump.writer, sample_play(dump.sink, 1), &diag));
    ck_assert(gtkwave_write_save(dump.writer, (struct gtkwave_view){1000, 900000, 4321}, &diag));
    vcd_writer_destroy(dump.writer);
    const char *text = test_read_file(test_temp_path("a.gtkw"), NULL);
    ASSERT_CONTAINS(text, "[dumpfile] \"a.vcd.gz\"\n");
    ASSERT_CONTAINS(text, "[timestart] 1000\n");
    ASSERT_CONTAINS(text, " 4321 -1 ");
    ASSERT_CONTAINS(text, "@800200\n-bus\n@22\nbus.A[15:0]\n");
    ASSERT_CONTAINS(text, "@c00200\n-U3\n");
}
END_TEST

START_TEST(viewing_says_why_it_cannot_work)
{
    struct diag diag = {0};
    ck_assert(!gtkwave_open("a.fst", NULL, test_surroundings(), &diag));
    ASSERT_CONTAINS(diag.message, "open a.fst and a.gtkw in GTKWave");
    ck_assert(!gtkwave_open("my card.vcd.gz", NULL, test_surroundings(), &diag));
    ASSERT_CONTAINS(diag.message, "write a .fst or a .vcd");
}
END_TEST

START_TEST(times_in_whole_microseconds_may_skip_one)
{
    struct time_digits digits = {0};
    char text[VCD_SPELLING_MAX];
    *spell_time(spell_time(text, 1000000, &digits), 3000000, &digits) = '\0';
    ck_assert_str_eq(text, "#1000000\n#3000000\n");
}
END_TEST

START_TEST(long_texts_that_differ_only_at_the_end_are_both_written)
{
    struct dump dump = start_with((struct signal_desc[]){words(0, "op", ROLE_PLAIN)}, 1, false);
    send_text(dump.sink, 0, 0, "8000 LD (IX+05),A");
    send_text(dump.sink, 10, 0, "8000 LD (IX+05),B");
    ASSERT_CONTAINS(finish(dump, 20), "#10\ns8000\\040LD\\040(IX+05),B %\n");
}
END_TEST

START_TEST(a_scalar_file_rounds_each_time_to_the_nearest_nanosecond)
{
    struct dump dump = start_with((struct signal_desc[]){wire(0, "bus", "Q", 1)}, 1, true);
    send_bits(dump.sink, 0, 0, KNOWN(0));
    send_bits(dump.sink, 2499, 0, KNOWN(1));
    send_bits(dump.sink, 2500, 0, KNOWN(0));
    ASSERT_CONTAINS(finish(dump, 9000), "$end\n#2\n1%\n#3\n0%\n#9\n");
}
END_TEST

START_TEST(the_bits_of_a_few_wide_buses_get_codes_of_their_own)
{
    struct signal_desc signals[] = {wire(0, "bus", "A", 64), wire(1, "bus", "B", 64)};
    const char *text = finish(start_with(signals, 2, true), 1);
    struct map codes = {0};
    char code[16];
    for (const char *line = text; (line = strstr(line, "\n$var")); line++) {
        ck_assert_int_eq(sscanf(line, "\n$var wire 1 %15s", code), 1);
        map_add(&codes, code, 0);
    }
    ck_assert_uint_eq(codes.count, 128);
    map_finish(&codes);
}
END_TEST

START_TEST(a_clip_begins_with_the_levels_so_far_and_ends_before_its_last_time)
{
    struct dump dump = start("a.vcd", (struct vcd_options){0});
    struct probe_clip clip = {.next = dump.sink};
    struct probe_sink sink = probe_clip_sink(&clip);
    sink.declare(&clip, (struct signal_desc[]){wire(0, "bus", "Q", 1)}, 1);
    probe_clip_set(&clip, 15, 30);
    for (ps_t time = 0; time <= 40; time += 10)
        send_bits(sink, time, 0, KNOWN(time / 10 % 2));
    probe_clip_finish(&clip);
    ck_assert_str_eq(after_header(finish(dump, 30)), "#15\n$dumpvars\n1%\n$end\n#20\n0%\n#30\n");
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF(
        "vcd writer", writes_only_the_last_new_value_at_each_time,
        bundled_signals_show_only_their_own_changes, a_change_at_the_stop_time_still_shows,
        a_run_that_failed_before_any_report_leaves_a_whole_file,
        a_gap_is_unknown_until_the_next_report, names_and_codes_are_safe_and_distinct,
        times_are_spelled_as_printf_spells_them,
        vectors_of_every_width_are_spelled_highest_bit_first, reals_read_back_to_nine_digits,
        literal_texts_are_written_as_any_others, the_size_limit_leaves_a_whole_file_and_a_message,
        an_unfinished_writer_leaves_the_old_file, gzip_unpacks_a_long_file_to_the_same_text,
        gtkwave_tools_read_it, sigrok_disassembles_a_scalar_file,
        a_scalar_file_has_separate_bits_in_whole_nanoseconds,
        the_save_file_opens_featured_signals_at_the_marker, viewing_says_why_it_cannot_work,
        times_in_whole_microseconds_may_skip_one,
        long_texts_that_differ_only_at_the_end_are_both_written,
        a_scalar_file_rounds_each_time_to_the_nearest_nanosecond,
        the_bits_of_a_few_wide_buses_get_codes_of_their_own,
        a_clip_begins_with_the_levels_so_far_and_ends_before_its_last_time);
}
