/*
 * Skipping on random cards, sound and faulty, with random programs, hosts and settings.
 *
 * SIDEPORT_RANDOM_CARDS sets how many, and SIDEPORT_FIRST_SEED which. SIDEPORT_SHOW_CARDS prints
 * their board files.
 */
#include "host/machine/machine.h"
#include "tests/host/both_ways.h"
#include "tests/host/random_cards.h"

#define DEFAULT_CARDS 600
#define BATCH 100
#define MOST_CLOCKS 8000

static uint64_t card_count(void)
{
    return number_in_environment("SIDEPORT_RANDOM_CARDS", DEFAULT_CARDS);
}

static const struct netlist *random_card(struct random *random, const char **name)
{
    static const struct board *(*const makers[])(struct random *) = {
        card_of_logic, card_of_any_parts, card_of_circuits, card_of_circuits};
    static const char *const revisions[] = {"uncut", "C", "C-cm1"};
    static const size_t fault_counts[] = {0, 1, 1, 1, 2, MAX_FAULTS};
    size_t faults = PICK(random, fault_counts);
    if (random_below(random, 5))
        return damaged(random, PICK(random, makers)(random), NULL, faults, name);
    const char *revision = PICK(random, revisions);
    *name = test_format("%s, pcb42730 %s", *name, revision);
    return damaged(random, loaded("pcb42730"), revision, faults, name);
}

/* With waits in M1, in every IN and OUT, and in the RAM that holds the program. */
static const char *waiting_host(struct random *random)
{
    unsigned waits = random_below(random, 27);
    const char *text = test_format(
        "{'format': 'sideport-host/1', 'extends': 'z80', 'waits': {'m1': %u, 'io': %u}, 'memory': "
        "[{'at': '8000-83FF', 'chip': 'ram', 'offset': '8000', 'meaning': 'RAM', 'waits': %u}]}",
        waits % 3, waits / 3 % 3, waits / 9);
    return test_write_file("waiting.json", test_requote(text, '\''));
}

/* One in three has another clock, from 1 to 20 MHz, if it can take that. */
static const struct host_desc *random_host(struct random *random)
{
    const char *const names[] = {"z80",
                                 "colecovision",
                                 "adam",
                                 "rc2014",
                                 "docs/examples/homebrew.json",
                                 waiting_host(random)};
    struct diag diag = {0};
    struct host_desc *host = host_find(PICK(random, names), &diag);
    const char *clock = test_format("%ukHz", 1000 + random_below(random, 19001));
    if (!random_below(random, 3))
        host_set_clock(host, clock, &diag);
    return host;
}

static void compare_card(uint64_t seed, struct played_cycles *cycles)
{
    struct random random = {.state = seed};
    struct comparison comparison = {.name = test_format("seed %" PRIu64, seed)};
    struct computer_config *config = &comparison.config;
    config->netlist = random_card(&random, &comparison.name);
    config->machine.host = random_host(&random);
    /* Some are short, so that many runs end in the midst of things. */
    uint32_t clocks = 100 + random_below(&random, random_below(&random, 3) ? MOST_CLOCKS : 300);
    comparison.length = clocks * config->machine.host->clock_period;
    config->machine.program = random_program(&random);
    choose_settings(&random, config);
    comparison.watch_seed = random_below(&random, 3) ? random_next(&random) : 0;
    assert_same_both_ways(comparison, cycles);
}

START_TEST(random_cards_give_the_same_either_way)
{
    uint64_t first = number_in_environment("SIDEPORT_FIRST_SEED", 0);
    struct played_cycles cycles = {0};
    uint64_t done = 0;
    for (uint64_t i = (uint64_t)_i * BATCH; done < BATCH && i < card_count(); i++, done++)
        compare_card(first + i, &cycles);
    if (done == BATCH)
        assert_enough_skipped(cycles, 10);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("skipping_random");
    test_add_loop(suite, random_cards_give_the_same_either_way,
                  (int)((card_count() + BATCH - 1) / BATCH));
    return suite;
}
