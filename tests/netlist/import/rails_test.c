/* Chips whose power or ground comes through other parts. */
#include "netlist/nets/nets.h"
#include "tests/netlist/import/designs.h"
#include "tests/support/run.h"

#define DIODE(ref, type) "'" ref "': {'type': '" type "'}"
#define RESISTOR(ohms) "'R1': {'type': 'R', 'value': '" ohms "'}"
#define OPAQUE(pins) "'X1': {'type': 'chip', 'opaque': true, 'pins': '" pins "'}"
#define BASE_RESISTOR "'R1': {'type': 'R', 'value': '4k7'}, "

enum {
    DEAD = -1
};

/* Pins to put on 5 V, on ground, on U1's VCC or ground, and further nets. */
struct feed {
    const char *parts, *vcc, *gnd, *rail, *nets;
    int expected; /* a rail_doubt, or DEAD */
};

static const struct board *fed_board(const struct feed *feed, const char *fed_pin)
{
    return parsed(test_format(
        "'parts': {'U1': {'type': '74LS04'}, %s}, 'supplies': {'VCC': 5, 'GND': 0, 'BAT': 3, "
        "'RAW': 12}, 'nets': {'VCC': [%s], 'GND': [%s], 'RAIL': ['%s', %s]%s%s}",
        feed->parts, feed->vcc, feed->gnd, fed_pin, feed->rail, *feed->nets ? ", " : "",
        feed->nets));
}

static void assert_feeds(const struct feed *feeds, size_t count, const char *fed_pin)
{
    for (size_t i = 0; i < count; i++) {
        const struct board *board = fed_board(&feeds[i], fed_pin);
        const struct netlist *netlist = built(board, NULL, NULL);
        const struct rail *rail =
            netlist_rail(netlist, (uint32_t)(net_at(netlist, "RAIL") - netlist->nets));
        int found = component_at(netlist, "U1")->powered ? (int)rail->doubt : DEAD;
        ck_assert_msg(found == feeds[i].expected, "row %zu (%s) gives %d", i, feeds[i].parts,
                      found);
        netlist = built(board, NULL, EDITS(test_format("cut %s", fed_pin)));
        ck_assert(!component_at(netlist, "U1")->powered);
    }
}

START_TEST(power_comes_through_what_conducts)
{
    static const struct feed feeds[] = {
        {DIODE("D1", "1N4148"), "'D1.A'", "", "'D1.K'", "", RAIL_SURE},
        {DIODE("D1", "1N4148"), "'D1.K'", "", "'D1.A'", "", DEAD},
        {DIODE("D1", "LED"), "'D1.A'", "", "'D1.K'", "", RAIL_LARGE_DROP},
        {DIODE("D1", "1N4148") ", " DIODE("D2", "1N4148"), "'D2.A'", "", "'D1.K'",
         "'M': ['D2.K', 'D1.A']", RAIL_LARGE_DROP},
        {DIODE("D1", "BAT85") ", " DIODE("D2", "BAT85"), "'D2.A'", "", "'D1.K', 'D2.K'",
         "'BAT': ['D1.A']", RAIL_SURE},
        {DIODE("D1", "BAT85") ", " DIODE("D2", "BAT85"), "'D2.K'", "", "'D1.K', 'D2.A'",
         "'BAT': ['D1.A']", DEAD},
        {DIODE("D1", "1N4148"), "", "", "'D1.K'", "'RAW': ['D1.A']", DEAD},
        {DIODE("D1", "1N4148"), "", "'D1.A'", "'D1.K'", "", DEAD},
        {RESISTOR("10"), "'R1.1'", "", "'R1.2'", "", RAIL_SURE},
        {RESISTOR("47"), "'R1.2'", "", "'R1.1'", "", RAIL_RESISTOR},
        {RESISTOR("1k"), "'R1.1'", "", "'R1.2'", "", DEAD},
        {"'L1': {'type': 'L', 'value': '10uH'}", "'L1.1'", "", "'L1.2'", "", RAIL_SURE},
        {"'C1': {'type': 'C', 'value': '10u'}", "'C1.1'", "", "'C1.2'", "", DEAD},
        {"'S1': {'type': 'switch', 'value': 'open'}", "'S1.1'", "", "'S1.2'", "", DEAD},
        {BASE_RESISTOR "'Q1': {'type': '2N3906'}", "'Q1.E'", "'R1.1'", "'Q1.C'",
         "'B': ['Q1.B', 'R1.2']", RAIL_TRANSISTOR},
        {BASE_RESISTOR "'Q1': {'type': '2N3906'}", "'Q1.C'", "'R1.1'", "'Q1.E'",
         "'B': ['Q1.B', 'R1.2']", DEAD},
        {"'Q1': {'type': '2N3906'}", "'Q1.E', 'Q1.B'", "", "'Q1.C'", "", DEAD},
        {OPAQUE("1 2 3"), "", "'X1.2'", "'X1.3'", "'RAW': ['X1.1']", RAIL_UNKNOWN_PART},
        {OPAQUE("1 2 3") ", " DIODE("D1", "1N4004"), "", "'X1.2'", "'X1.3'",
         "'RAW': ['D1.A'], 'IN': ['D1.K', 'X1.1']", RAIL_UNKNOWN_PART},
        {OPAQUE("1 2 3"), "", "'X1.2'", "'X1.3'", "", DEAD},
        {OPAQUE("1:EN 2:GND 3:VCC"), "'X1.1'", "'X1.2'", "'X1.3'", "", DEAD},
        {"'J1': {'type': 'header-2'}", "'J1.1'", "", "'J1.2'", "", DEAD},
    };
    assert_feeds(feeds, ARRAY_LENGTH(feeds), "U1.14");
}
END_TEST

START_TEST(so_does_ground)
{
    static const struct feed feeds[] = {
        {DIODE("D1", "BAT85"), "", "'D1.K'", "'D1.A'", "", RAIL_SURE},
        {DIODE("D1", "BAT85"), "", "'D1.A'", "'D1.K'", "", DEAD},
        {DIODE("D1", "BAT85"), "'D1.K'", "", "'D1.A'", "", DEAD},
        {RESISTOR("2R2"), "", "'R1.1'", "'R1.2'", "", RAIL_SURE},
        {BASE_RESISTOR "'Q1': {'type': '2N3904'}", "'R1.1'", "'Q1.E'", "'Q1.C'",
         "'B': ['Q1.B', 'R1.2']", RAIL_TRANSISTOR},
        {OPAQUE("1:S 2:G 3:D"), "'X1.2'", "'X1.1'", "'X1.3'", "", RAIL_UNKNOWN_PART},
    };
    assert_feeds(feeds, ARRAY_LENGTH(feeds), "U1.7");
}
END_TEST

START_TEST(battery_backed_ram_works_until_its_diode_is_taken_out)
{
    const char *design = test_source_path("tests/cases/verdicts/ground-diode.net");
    struct run run = SIDEPORT("lint", design, "--json");
    ASSERT_STATUS(run, 0);
    ck_assert_ptr_null(test_json_finding(run.json, "unpowered"));
    ck_assert_ptr_nonnull(
        test_json_finding(SIDEPORT("lint", design, "--remove=D1", "--json").json, "unpowered"));

    /* U2 selects the RAM while A15 is low. */
    run = SIDEPORT("ports", design, "--memory", "--json");
    ck_assert_int_eq(test_json_number(run.json, "memory.read.0.last"), 0x7FFF);
    ck_assert_ptr_null(test_json_finding(run.json, "unpowered"));
}
END_TEST

static struct imported fed_through(const char *part)
{
    return imported(PCB(RC2014_HEADER, part, footprint("U1", "74LS00", "DIP", "7=GND 14=VCC_RAM")));
}

START_TEST(a_name_does_not_hide_what_feeds_a_net)
{
    struct imported card = fed_through(footprint("D1", "BAT85", "D", "1:K=VCC_RAM 2:A=VCC"));
    ck_assert(component_at(card.netlist, "U1")->powered);
    ck_assert(!component_at(edited(card, "remove D1"), "U1")->powered);

    card = fed_through(footprint("D1", "BAT85", "D", "1:K=VCC 2:A=VCC_RAM"));
    const struct component *chip = component_at(card.netlist, "U1");
    ck_assert(!chip->powered);
    struct pin_ref pin = {(uint32_t)(chip - card.netlist->components),
                          (uint32_t)part_find_pin(chip->part, "14")};
    ck_assert_uint_eq(rail_reversed_diode(card.netlist, pin),
                      netlist_find_component(card.netlist, "D1"));
}
END_TEST

START_TEST(a_battery_alone_runs_no_chip)
{
    const char *battery = footprint("BT1", "CR2032", "Holder", "1=VCC_RAM 2=GND");
    const char *diode = footprint("D1", "BAT85", "D", "1:K=VCC 2:A=VCC_RAM");
    struct imported card = fed_through(test_format("%s%s", battery, diode));
    ck_assert(!component_at(card.netlist, "U1")->powered);
}
END_TEST

START_TEST(lint_and_the_simulation_agree_on_an_unknown_supervisor)
{
    const char *design = test_write_file(
        "card.kicad_pcb", PCB(RC2014_HEADER, footprint("U2", "DS1210", "DIP", "1=a 4=GND 8=VCC"),
                              footprint("U1", "74LS00", "DIP", "1=A7 2=A6 7=GND 14=a")));
    const char *const commands[] = {"lint", "ports"};
    for (size_t i = 0; i < ARRAY_LENGTH(commands); i++) {
        struct run run = SIDEPORT(commands[i], design, "--json");
        ASSERT_STATUS(run, 0);
        ASSERT_CONTAINS(run.out, "comes through U2");
        ck_assert_ptr_null(test_json_finding(run.json, "unpowered"));
        ck_assert_ptr_null(strstr(SIDEPORT(commands[i], design).out, ".."));
        run = SIDEPORT(commands[i], design, "--json", "--remove=U2");
        ck_assert_ptr_nonnull(test_json_finding(run.json, "unpowered"));
    }
}
END_TEST

START_TEST(a_power_switch_is_imported_closed)
{
    struct imported card =
        imported(PCB(RC2014_HEADER, footprint("SW1", "Power", "SW_SPDT", "1=VCC 2=a 3="),
                     footprint("U1", "74LS00", "DIP", "7=GND 14=a")));
    ck_assert(component_at(card.netlist, "U1")->powered);
    ASSERT_CONTAINS(card.notes, "SW1: taken as closed (1-2)");
    ck_assert(!component_at(edited(card, "value SW1=open"), "U1")->powered);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("rails", power_comes_through_what_conducts, so_does_ground,
                    battery_backed_ram_works_until_its_diode_is_taken_out,
                    a_name_does_not_hide_what_feeds_a_net, a_battery_alone_runs_no_chip,
                    lint_and_the_simulation_agree_on_an_unknown_supervisor,
                    a_power_switch_is_imported_closed);
}
