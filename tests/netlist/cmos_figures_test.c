/* HC and HCT figures stand on one footing, or say that they are estimates. */
#include "base/text/text.h"
#include "tests/netlist/every_part.h"
#include "tests/support/run.h"

#define FOOTING "for 4.5 V and up to 85 C"

static bool is_cmos(const struct part *part)
{
    return text_starts_with(part->type, "74HC");
}

static void assert_footing(const struct part *part, const char *source, bool estimated)
{
    ck_assert_msg(estimated || (strstr(source, "data sheet") && strstr(source, FOOTING)),
                  "%s has a figure from \"%s\" that is not marked as estimated", part->type,
                  source);
}

START_TEST(a_figure_is_a_data_sheets_at_85_degrees_or_an_estimate)
{
    size_t types = 0;
    for (const struct part *const *at = every_shipped_part(); *at; at++) {
        if (!is_cmos(*at))
            continue;
        types++;
        const struct logic *logic = &(*at)->logic;
        for (size_t i = 0; i < logic->output_count; i++) {
            for (size_t k = 0; k < logic->outputs[i].arc_count; k++)
                assert_footing(*at, logic->outputs[i].arcs[k].source,
                               logic->outputs[i].arcs[k].estimated);
        }
        for (size_t i = 0; i < logic->limit_count; i++)
            assert_footing(*at, logic->limits[i].source, logic->limits[i].estimated);
    }
    ck_assert_uint_gt(types, 150);
}
END_TEST

/* Twins share their equations, and so the numbers of their signals and outputs. */
static void compare_arcs(const struct part *hct, const struct logic_arc *arc,
                         const struct logic_output *twin)
{
    for (const struct logic_arc *other = twin->arcs; other < twin->arcs + twin->arc_count;
         other++) {
        for (unsigned i = 0; i < TRANSITION_COUNT && arc->from & other->from; i++) {
            ps_t own = arc->delay[CORNER_MAX][i];
            ck_assert_msg(!own || own >= other->delay[CORNER_MAX][i],
                          "%s: %s to %s is estimated at %g ns, and HC takes %g", hct->type,
                          hct->logic.signals[lowest_bit(arc->from & other->from)].name,
                          hct->pins[twin->pin].name, ps_to_ns(own),
                          ps_to_ns(other->delay[CORNER_MAX][i]));
        }
    }
}

/* HCT must have each limit that HC has, too. */
static void compare_limit(const struct part *hct, const struct logic_limit *twin)
{
    bool covered = false;
    for (size_t i = 0; i < hct->logic.limit_count; i++) {
        const struct logic_limit *limit = &hct->logic.limits[i];
        covered |= limit->kind == twin->kind && limit->reference == twin->reference &&
                   limit->rising == twin->rising && (!twin->data || limit->data & twin->data);
    }
    ck_assert_msg(covered, "%s: its %s at %s is missing", hct->type, logic_limit_name(twin->kind),
                  hct->logic.signals[twin->reference].name);
}

START_TEST(only_a_data_sheet_makes_hct_faster_than_hc)
{
    struct library *library = test_keep(library_create());
    for (const struct part *const *at = every_shipped_part(); *at; at++) {
        const struct part *hct = *at;
        if (!text_starts_with(hct->type, "74HCT"))
            continue;
        struct diag diag = {0};
        const struct part *hc =
            library_find(library, test_format("74HC%s", hct->type + strlen("74HCT")), &diag);
        ck_assert_msg(hc, "%s", diag.message);
        for (size_t i = 0; i < hct->logic.output_count; i++) {
            const struct logic_output *output = &hct->logic.outputs[i];
            for (size_t k = 0; k < output->arc_count; k++) {
                if (output->arcs[k].estimated)
                    compare_arcs(hct, &output->arcs[k], &hc->logic.outputs[i]);
            }
        }
        for (size_t i = 0; i < hc->logic.limit_count; i++)
            compare_limit(hct, &hc->logic.limits[i]);
    }
}
END_TEST

START_TEST(the_sheet_and_the_margins_say_what_is_estimated)
{
    ASSERT_CONTAINS(SIDEPORT("parts", "74HCT30").out, "[1] estimated");
    const char *sheet = SIDEPORT("parts", "74HCT32").out;
    ck_assert(!strstr(sheet, "[1] estimated"));
    ASSERT_CONTAINS(sheet, FOOTING);
    struct run run = SIDEPORT("timing", "pcb42730", "--rev", "uncut", "--value", "U2=74HCT30",
                              "--value", "U3=74HCT32", "--json");
    ASSERT_CONTAINS(run.out, "U2 (74HCT30): all timing is estimated");
    ck_assert(!strstr(run.out, "U3 (74HCT32)"));
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("CMOS figures", a_figure_is_a_data_sheets_at_85_degrees_or_an_estimate,
                    only_a_data_sheet_makes_hct_faster_than_hc,
                    the_sheet_and_the_margins_say_what_is_estimated);
}
