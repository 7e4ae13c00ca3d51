/* Long runs of edges and of ringing. Expected values are the circuits' textbook formulas. */
#include "sim/analog/coupling.h"
#include "tests/sim/analog/bench.h"

static struct sim *filter(const char *ohms, const char *farads)
{
    return bench_of(wired(test_format("'R1': {'type': 'R', 'value': '%s'},"
                                      "'C1': {'type': 'C', 'value': '%s'}",
                                      ohms, farads),
                          "'A': ['R1.1'], 'Y': ['R1.2', 'C1.1'], 'GND': ['C1.2']"),
                    1);
}

static void pulse(struct sim *sim, unsigned count, ps_t high, ps_t low)
{
    for (unsigned i = 0; i < count; i++) {
        sim_force(sim, sim_now(sim), 0, LEVEL_1);
        sim_run_until(sim, sim_now(sim) + high);
        sim_force(sim, sim_now(sim), 0, LEVEL_0);
        sim_run_until(sim, sim_now(sim) + low);
    }
}

static uint64_t moments_solved(const struct sim *sim)
{
    return kernel_analog(sim)->couplings[0].island.moments_solved;
}

START_TEST(a_repeated_waveform_is_solved_only_at_first)
{
    struct sim *sim = filter("1k", "1n");
    pulse(sim, 100, PS_PER_US, PS_PER_US);
    uint64_t at_first = moments_solved(sim);
    pulse(sim, 1000, PS_PER_US, PS_PER_US);
    ck_assert_uint_lt(moments_solved(sim), at_first + 100);
    ASSERT_NEAR(volts_at(sim, "Y"), 5 / (1 + M_E), 0.003);
}
END_TEST

/* Each pulse adds less than the difference that tells two courses apart. */
START_TEST(a_slow_charge_goes_on_under_fast_edges)
{
    struct sim *sim = filter("100k", "1u");
    pulse(sim, 50000, 500 * PS_PER_NS, 1500 * PS_PER_NS);
    ASSERT_NEAR(volts_at(sim, "Y"), 1.25 * (1 - exp(-1)), 0.003);
}
END_TEST

static void count_change(void *context, size_t id, ps_t time, double value)
{
    (void)id;
    (void)time;
    (void)value;
    ++*(unsigned *)context;
}

START_TEST(a_late_watch_sees_known_steps_and_changes_nothing)
{
    struct sim *plain = filter("1k", "1n");
    struct sim *watched = filter("1k", "1n");
    unsigned changes = 0;
    pulse(plain, 5, 20 * PS_PER_US, 20 * PS_PER_US);
    pulse(watched, 5, 20 * PS_PER_US, 20 * PS_PER_US);
    pulse(plain, 1, 20 * PS_PER_US, 2 * PS_PER_US);
    pulse(watched, 1, 20 * PS_PER_US, 2 * PS_PER_US);
    analog_watch(watched, &(struct analog_watch){{QUANTITY_VOLTS, point_at(watched, "Y").net},
                                                 count_change,
                                                 .context = &changes});
    sim_run_until(plain, sim_now(plain) + 2 * PS_PER_US);
    sim_run_until(watched, sim_now(plain));
    ck_assert_uint_gt(changes, 5);
    ck_assert(volts_at(plain, "Y") == volts_at(watched, "Y"));
    ASSERT_NEAR(volts_at(plain, "Y"), 5 * exp(-4), 0.01);
}
END_TEST

/* 10 mH and 10 nF ring at 100,000 radians a second. The bench's source adds 1 ohm. */
static struct sim *ringing(const char *ohms)
{
    struct sim *sim = bench_of(
        wired(test_format("'R1': {'type': 'R', 'value': '%s'}, 'L1': {'type': 'L', 'value': '10m'},"
                          "'C1': {'type': 'C', 'value': '10n'}",
                          ohms),
              "'A': ['R1.1'], 'M': ['R1.2', 'L1.1'], 'Y': ['L1.2', 'C1.1'], 'GND': ['C1.2']"),
        1);
    sim_force(sim, 0, 0, LEVEL_1);
    return sim;
}

START_TEST(a_ring_dies_away_at_its_own_rate)
{
    struct sim *sim = ringing("9");
    double seconds = 41 * M_PI / 1e5; /* the crest of the 21st cycle */
    sim_run_until(sim, (ps_t)(seconds * 1e12));
    ASSERT_NEAR(volts_at(sim, "Y") - 5, 5 * exp(-seconds * 10 / (2 * 10e-3)), 0.01);
}
END_TEST

START_TEST(a_ring_of_ideal_parts_comes_to_rest)
{
    struct sim *sim =
        bench_of(wired("'L1': {'type': 'L', 'value': '10m'}, 'C1': {'type': 'C', 'value': '10n'},"
                       "'D1': {'type': '1N4148'}, 'R1': {'type': 'R', 'value': '1k'}",
                       "'A': ['R1.1'], 'M': ['R1.2', 'D1.A'], 'Y': ['D1.K', 'L1.1', 'C1.1'],"
                       "'GND': ['C1.2', 'L1.2']"),
                 1);
    pulse(sim, 1, PS_PER_MS, PS_PER_S);
    ck_assert_ptr_null(finding_text(sim, FINDING_UNSOLVED));
    ck_assert(sim_next_event(sim) == PS_NEVER);
}
END_TEST

START_TEST(two_inverters_oscillate_at_their_textbook_period)
{
    struct sim *sim =
        bench_of(wired("'U1': {'type': '74HC04'}, 'R1': {'type': 'R', 'value': '10k'},"
                       "'R2': {'type': 'R', 'value': '100k'}, 'C1': {'type': 'C', 'value': '10n'}",
                       "'N': ['R1.2', 'C1.1', 'R2.1'], 'IN': ['R2.2', 'U1.1'],"
                       "'M': ['U1.2', 'U1.3', 'R1.1'], 'Y': ['U1.4', 'C1.2']"),
                 0);
    sim_run_until(sim, PS_PER_MS);
    unsigned changes = 0;
    for (enum level before = level_at(sim, "Y"); sim_now(sim) < 23 * PS_PER_MS;) {
        sim_run_until(sim, sim_now(sim) + 10 * PS_PER_US);
        changes += level_at(sim, "Y") != before;
        before = level_at(sim, "Y");
    }
    ASSERT_NEAR(22e-3 / (changes / 2.0), 2.2 * 10e3 * 10e-9, 0.03);
    ck_assert(!finding_log_has_error(sim_findings(sim)));
}
END_TEST

static const char *overcurrent_into(const char *farads)
{
    struct sim *sim = bench_of(
        wired(test_format("'U1': {'type': '74LS04'}, 'C1': {'type': 'C', 'value': '%s'}", farads),
              "'A': ['U1.1'], 'Y': ['U1.2', 'C1.1', 'U1.3'], 'VCC': ['C1.2']"),
        1);
    pulse(sim, 2, 100 * PS_PER_US, 100 * PS_PER_US);
    return finding_text(sim, FINDING_OVERCURRENT);
}

START_TEST(an_output_that_labours_on_a_capacitor_is_reported)
{
    ck_assert_ptr_null(overcurrent_into("10n"));
    ck_assert_ptr_nonnull(overcurrent_into("100n"));
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("courses", a_repeated_waveform_is_solved_only_at_first,
                    a_slow_charge_goes_on_under_fast_edges,
                    a_late_watch_sees_known_steps_and_changes_nothing,
                    a_ring_dies_away_at_its_own_rate, a_ring_of_ideal_parts_comes_to_rest,
                    two_inverters_oscillate_at_their_textbook_period,
                    an_output_that_labours_on_a_capacitor_is_reported);
}
