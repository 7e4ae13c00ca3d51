/* What an owner reads from `ports`, `timing` and `lint`. */
#include "tests/support/run.h"

#include <string.h>

#define ON_COLECO "pcb42730", "--host", "colecovision"

static const char *last_paragraph(struct run run)
{
    const char *start = run.out;
    for (const char *gap; (gap = strstr(start, "\n\n"));)
        start = gap + 2;
    return start;
}

/* The ColecoVision owns 80-FF, and revision C ignores A0 and A5-A7. */
START_TEST(ports_ends_with_the_ports_in_conflict_and_the_others)
{
    const char *verdict = last_paragraph(SIDEPORT("ports", ON_COLECO));
    ASSERT_CONTAINS(verdict, "The card fails: it is in conflict at 8 ports (9E, 9F, BE, BF, DE,");
    ASSERT_CONTAINS(verdict, "(1E, 1F, 3E, 3F, 5E, 5F, 7E, 7F)");
    ck_assert_str_eq(last_paragraph(SIDEPORT("ports", ON_COLECO, "--rev", "uncut")),
                     "No conflicts.\n");
}
END_TEST

/* The Z80A holds its data for 65 ns after /WR, a 74LS32 takes 22, and a 74LS74 needs 5. */
START_TEST(timing_shows_the_slack_under_the_two_paths)
{
    struct run run = SIDEPORT("timing", ON_COLECO, "--rev", "uncut");
    ASSERT_CONTAINS(run.out,
                    "  /WR rises                   0.00    D7 floats                   65.00\n"
                    "  /WRITE (U3.11) rises       22.00\n"
                    "  Slack at worst: 43.00 apart - 5.00 needed = 38.00 ns\n");
    ASSERT_CONTAINS(last_paragraph(run), "The tightest is the hold of BD7 (U4.2), with 38.00 ns");
}
END_TEST

/* At 20 MHz /IORQ can fall before the decoder has let go of the address before. */
START_TEST(a_hazard_has_the_same_table)
{
    struct run run = SIDEPORT("timing", "pcb42730", "--host", "z80", "--clock", "20MHz");
    const char *hazard = strstr(run.out, "hazard: ");
    ck_assert_ptr_nonnull(hazard);
    ASSERT_CONTAINS(hazard, "Must come first (slowest)");
    ASSERT_CONTAINS(hazard, "/MATCH (U2.8) rises");
    ck_assert_ptr_null(strstr(run.out, "Slowest:"));
}
END_TEST

START_TEST(lint_ends_with_its_verdict)
{
    struct run run = SIDEPORT("lint", "pcb42730", "--rev", "uncut", "--remove", "CR1");
    ASSERT_CONTAINS(last_paragraph(run), "The card fails: its wiring has 1 error");
}
END_TEST

START_TEST(power_up_is_printed_only_where_it_can_matter)
{
    ck_assert_ptr_null(strstr(SIDEPORT("ports", ON_COLECO).out, "powers up"));
    ASSERT_CONTAINS(SIDEPORT("ports", ON_COLECO, "--json").out, "powers up unknown");
    ASSERT_CONTAINS(SIDEPORT("ports", ON_COLECO, "--power-up", "0").out, "powers up at 0");
    ASSERT_CONTAINS(SIDEPORT("ports", ON_COLECO, "--watch", "U4.9").out, "powers up unknown");
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("surveys", ports_ends_with_the_ports_in_conflict_and_the_others,
                    timing_shows_the_slack_under_the_two_paths, a_hazard_has_the_same_table,
                    lint_ends_with_its_verdict, power_up_is_printed_only_where_it_can_matter);
}
