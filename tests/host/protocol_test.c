/* What the analyses are told of a bus must agree with the edges that the host plays on it. */
#include "host/bus/bus.h"
#include "tests/support/support.h"

/* The strobes that are low just before the cycle's select first rises. */
static uint64_t strobes_played(const struct bus_roles *bus, enum cycle_kind kind)
{
    const struct cycle_timing *timing = cycle_timing(kind);
    const struct cycle_edge *ends = cycle_find_edge(kind, timing->select, SOURCE_HIGH);
    uint64_t low = 0;
    for (const struct cycle_edge *edge = timing->edges; edge->half_clocks < ends->half_clocks;
         edge++)
        low = edge->source == SOURCE_LOW ? low | edge->lines : low & ~edge->lines;
    return low & bus->strobes;
}

START_TEST(each_kind_has_the_strobes_that_are_played_and_is_known_by_them)
{
    const struct protocol *protocol = protocol_of(NULL);
    ck_assert_uint_eq(protocol->kind_count, CYCLE_KINDS_ON_BUS);
    for (size_t i = 0; i < protocol->kind_count; i++) {
        enum cycle_kind kind = protocol->kinds[i];
        const struct cycle_desc *cycle = &cycle_descs[kind];
        struct levels lines = {.value = ~cycle->strobes};
        ck_assert_uint_eq(cycle->strobes, strobes_played(protocol->bus, kind));
        ck_assert_int_eq(cycle->writes, !cycle_timing(kind)->read_strobe);
        ck_assert(!protocol->is_junk(lines) && protocol->strobe_of(lines));
        ck_assert_int_eq(protocol->kind_of(lines), kind);
    }
}
END_TEST

START_TEST(each_space_is_read_and_written_with_its_own_select)
{
    const struct protocol *protocol = protocol_of(NULL);
    const struct bus_roles *bus = protocol->bus;
    for (enum space space = 0; space < SPACE_COUNT; space++) {
        const struct cycle_desc *read = &cycle_descs[protocol->read[space]];
        const struct cycle_desc *write = &cycle_descs[protocol->write[space]];
        ck_assert(read->space == space && write->space == space);
        ck_assert_uint_eq(read->strobes, bus->selects[space] | bus->read);
        ck_assert_uint_eq(write->strobes, bus->selects[space] | bus->write);
    }
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("protocol", each_kind_has_the_strobes_that_are_played_and_is_known_by_them,
                    each_space_is_read_and_written_with_its_own_select);
}
