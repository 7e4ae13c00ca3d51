/* Seeded random cards, faults for them, and programs and settings to run them with. */
#ifndef TESTS_HOST_RANDOM_CARDS_H
#define TESTS_HOST_RANDOM_CARDS_H

#include "base/core/core.h"
#include "tests/host/plugged.h"
#include "verify/faults/faults.h"

#include <stdio.h>

#define PICK(random, list) (list)[random_below(random, ARRAY_LENGTH(list))]
#define MAX_NETS 160
#define MAX_FAULTS 3

/* The nets that every draft starts with. */
enum {
    NET_GND,
    NET_VCC,
    NET_IORQ,
    NET_WR,
    NET_RD,
    NET_RESET,
    NET_A0,
    NET_A1,
    NET_A4,
    NET_A7,
    NET_A14,
    NET_D0,
    NET_D7,
    NET_M1,
    NET_MREQ,
    NET_RFSH,
    NET_HALT,
    NET_CLK,
    NET_BUSAK,
    NET_SELECT,
    NET_INT,
    NET_NMI,
    NET_WAIT,
    NET_BUSRQ,
    NET_IO_DECODE,
    NET_MEMORY_DECODE,
    BUS_NETS,
};

static const struct connector {
    const char *parts;
    const char *pins[BUS_NETS];
} connectors[] = {
    {"'J1': {'type': 'coleco-edge'}",
     {"J1.1",  "J1.58", "J1.55", "J1.8",  "J1.53", "J1.13", "J1.47", "J1.18", "J1.21",
      "J1.25", "J1.4",  "J1.14", "J1.16", "J1.15", "J1.54", "J1.49", "J1.7",  "J1.45",
      "J1.52", "J1.6",  "J1.51", "J1.9",  "J1.50", "J1.11", "J1.30", "J1.29"}},
    {"'J1': {'type': 'rc2014-bus'}, 'J2': {'type': 'rc2014-enhanced'}",
     {"J1.17",    "J1.18",    "J1./IORQ",  "J1./WR",   "J1./RD",    "J1./RESET", "J1.A0",
      "J1.A1",    "J1.A4",    "J1.A7",     "J1.A14",   "J1.D0",     "J1.D7",     "J1./M1",
      "J1./MREQ", "J2./RFSH", "J2./HALT",  "J1.CLK",   "J2./BUSAK", "J1.A15",    "J1./INT",
      "J2./NMI",  "J2./WAIT", "J2./BUSRQ", "J1.USER1", "J1.USER2"}},
};

struct draft {
    struct random *random;
    struct strbuf parts;
    unsigned part_count;
    struct strbuf nets[MAX_NETS];
    size_t net_count;
};

static inline void draft_begin(struct draft *draft, struct random *random)
{
    const struct connector *connector = &connectors[random_below(random, 4) == 0];
    *draft = (struct draft){.random = random, .net_count = BUS_NETS};
    for (size_t i = 0; i < BUS_NETS; i++)
        strbuf_printf(&draft->nets[i], "'%s'", connector->pins[i]);
    strbuf_append(&draft->parts, connector->parts);
}

/* `value` may be NULL. */
static inline void add_part(struct draft *draft, const char *type, const char *value)
{
    strbuf_printf(&draft->parts, ", 'U%u': {'type': '%s'%s}", ++draft->part_count, type,
                  value ? test_format(", 'value': '%s'", value) : "");
}

/* Puts a pin of the newest part on the net, and returns that. */
static inline size_t join(struct draft *draft, size_t net, const char *pin)
{
    ck_assert_uint_lt(net, MAX_NETS);
    strbuf_printf(&draft->nets[net], "%s'U%u.%s'", draft->nets[net].length ? ", " : "",
                  draft->part_count, pin);
    return net;
}

static inline const struct board *draft_end(struct draft *draft)
{
    struct strbuf text = {0};
    strbuf_printf(&text, "'parts': {%s}, 'nets': {", draft->parts.data);
    for (size_t i = 0; i < draft->net_count; i++) {
        strbuf_printf(&text, "%s'N%zu': [%s]", i ? ", " : "", i, draft->nets[i].data);
        strbuf_finish(&draft->nets[i]);
    }
    strbuf_append(&text, "}");
    strbuf_finish(&draft->parts);
    if (getenv("SIDEPORT_SHOW_CARDS"))
        printf("%s\n", board_text(text.data));
    return parsed(test_keep(strbuf_take(&text)));
}

/* ---- Parts wired at random */

/* Mostly what a decoder would look at, so that many cycles are quiet and some are not. */
static inline size_t pick_input(struct draft *draft)
{
    struct random *random = draft->random;
    if (draft->net_count > BUS_NETS && random_below(random, 2))
        return BUS_NETS + random_below(random, (uint32_t)(draft->net_count - BUS_NETS));
    return random_below(random, random_below(random, 8) ? NET_M1 : BUS_NETS);
}

static inline size_t pick_request(struct draft *draft)
{
    size_t net = NET_INT + random_below(draft->random, BUS_NETS - NET_INT + 1);
    return net == BUS_NETS ? NET_RESET : net;
}

static inline size_t pick_output(struct draft *draft, bool can_share)
{
    struct random *random = draft->random;
    uint32_t choice = random_below(random, can_share ? 6 : 60);
    if (choice == 0)
        return random_below(random, 2) ? NET_D0 : NET_D7;
    if (choice == 1)
        return pick_request(draft);
    return choice == 2 ? pick_input(draft) : draft->net_count++;
}

/* Inputs: a leading * takes the newest net, which tends to be a qualified select. */
static const struct shape {
    const char *type, *value;
    const char *inputs[8];
    const char *output;
    bool can_share;
} shapes[] = {
    {"74LS32", NULL, {"*1", "2"}, "3", false},
    {"74HCT32", NULL, {"*1", "2"}, "3", false},
    {"74LS32", NULL, {"1", "2"}, "3", false},
    {"74LS00", NULL, {"1", "2"}, "3", false},
    {"74HC08", NULL, {"1", "2"}, "3", false},
    {"74LS04", NULL, {"1"}, "2", false},
    {"74LS05", NULL, {"*1"}, "2", true},
    {"74LS125", NULL, {"*1", "2"}, "3", true},
    {"74HCT240", NULL, {"*1", "2"}, "18", true},
    {"74LS138", NULL, {"1", "2", "3", "*4", "5"}, "12", false},
    {"74LS74", NULL, {"2", "*3"}, "5", false},
    {"74LS74", NULL, {"1", "2", "*3"}, "6", false},
    {"74LS373", NULL, {"1", "3", "*11"}, "2", true},
    {"74LS161", NULL, {"1", "*2", "3", "9"}, "14", false},
    {"R", "1k", {"1"}, "2", true},
    {"R", "10k", {"*1"}, "2", true},
    {"oscillator", "20kHz", {NULL}, "OUT", false},
    /* The rarer parts, which would crowd out the decoders if every card could have them. */
    {"74LS245", NULL, {"1", "*19", "2"}, "18", true},
    {"74LS165", NULL, {"*1", "2", "15", "6"}, "9", false},
    {"74LS670", NULL, {"15", "*12", "11", "14", "5"}, "10", true},
    {"6116", NULL, {"*18", "20", "21", "8"}, "9", true},
    {"1N4148", NULL, {"*K"}, "A", true},
    {"C", "1n", {"1"}, "2", true},
    {"2N3904", NULL, {"*B", "E"}, "C", true},
    {"AY-3-8910", NULL, {"*1", "2"}, "3", true}, /* opaque */
};
enum {
    RARER_SHAPES = 8
};

static inline const struct board *card_of_shapes(struct random *random, uint32_t shape_count)
{
    struct draft draft;
    draft_begin(&draft, random);
    for (uint32_t left = 2 + random_below(random, 7); left; left--) {
        const struct shape *shape = &shapes[random_below(random, shape_count)];
        add_part(&draft, shape->type, shape->value);
        size_t newest = draft.net_count > BUS_NETS ? draft.net_count - 1 : NET_IORQ;
        for (const char *const *pin = shape->inputs; *pin; pin++)
            join(&draft, **pin == '*' ? newest : pick_input(&draft), *pin + (**pin == '*'));
        join(&draft, pick_output(&draft, shape->can_share), shape->output);
    }
    return draft_end(&draft);
}

static inline const struct board *card_of_logic(struct random *random)
{
    return card_of_shapes(random, ARRAY_LENGTH(shapes) - RARER_SHAPES);
}

static inline const struct board *card_of_any_parts(struct random *random)
{
    return card_of_shapes(random, ARRAY_LENGTH(shapes));
}

/* ---- Circuits that people build. Each takes a net that is low when it is selected. */

static inline size_t add_gate(struct draft *draft, const char *type, size_t a, size_t b)
{
    add_part(draft, type, NULL);
    join(draft, a, "1");
    join(draft, b, "2");
    return join(draft, draft->net_count++, "3");
}

static inline size_t add_inverter(struct draft *draft, const char *type, size_t in, size_t out)
{
    add_part(draft, type, NULL);
    join(draft, in, "1");
    return join(draft, out, "2");
}

static inline size_t add_flip_flop(struct draft *draft, size_t data, size_t clock, size_t clear)
{
    add_part(draft, random_below(draft->random, 2) ? "74LS74" : "74HC74", NULL);
    join(draft, clear, "1");
    join(draft, data, "2");
    join(draft, clock, "3");
    join(draft, NET_VCC, "4");
    return join(draft, draft->net_count++, "5");
}

static inline size_t add_decoder(struct draft *draft)
{
    static const size_t strobes[] = {NET_WR, NET_WR, NET_RD, NET_GND};
    static const char *const outputs[] = {"15", "14", "13", "11", "9", "7"};
    bool is_memory = random_below(draft->random, 5) == 0;
    add_part(draft, "74LS138", NULL);
    join(draft, NET_A0, "1");
    join(draft, NET_A1, "2");
    join(draft, NET_A4, "3");
    join(draft, is_memory ? NET_MREQ : NET_IORQ, "4");
    join(draft, PICK(draft->random, strobes), "5");
    join(draft, is_memory ? NET_A14 : NET_M1, "6");
    return join(draft, draft->net_count++, PICK(draft->random, outputs));
}

/* Often with no delay at all; otherwise by gates, by an RC or for want of a pull-up. */
static inline size_t add_delay(struct draft *draft, size_t net)
{
    static const char *const capacitors[] = {"220p", "1n", "10n"};
    uint32_t choice = random_below(draft->random, 6);
    for (uint32_t left = choice == 0 ? 1 + random_below(draft->random, 14) : 0; left; left--)
        net = add_gate(draft, "74LS32", net, NET_GND);
    if (choice == 1)
        return add_inverter(draft, "74LS07", net, draft->net_count++);
    if (choice != 2)
        return net;
    size_t slow = add_inverter(draft, "74LS07", net, draft->net_count++);
    add_part(draft, "R", "2k2");
    join(draft, NET_VCC, "1");
    join(draft, slow, "2");
    add_part(draft, "C", PICK(draft->random, capacitors));
    join(draft, slow, "1");
    join(draft, NET_GND, "2");
    net = add_inverter(draft, "74HC14", slow, draft->net_count++);
    return add_inverter(draft, "74HC14", net, draft->net_count++);
}

static inline void add_register(struct draft *draft, size_t select)
{
    size_t q = add_flip_flop(draft, NET_D0, select, NET_RESET);
    size_t enable = add_delay(draft, add_gate(draft, "74HCT32", add_decoder(draft), NET_RD));
    add_part(draft, "74LS125", NULL);
    join(draft, enable, "1");
    join(draft, q, "2");
    join(draft, NET_D7, "3");
}

/* It pulls one of the host's inputs until something clears it. */
static inline void add_requester(struct draft *draft, size_t select)
{
    static const size_t clears[] = {NET_BUSAK, NET_RESET, NET_RFSH, NET_HALT};
    size_t clear =
        random_below(draft->random, 2) ? PICK(draft->random, clears) : add_decoder(draft);
    clear = add_gate(draft, "74LS08", add_delay(draft, clear), NET_RESET);
    size_t q = add_flip_flop(draft, NET_VCC, select, clear);
    add_inverter(draft, "74HC05", q, pick_request(draft));
}

static inline void add_pulser(struct draft *draft, size_t select)
{
    add_inverter(draft, "74LS07", select, pick_request(draft));
}

static inline void add_wait_generator(struct draft *draft, size_t select)
{
    size_t selected = add_inverter(draft, "74LS04", select, draft->net_count++);
    size_t clock = NET_CLK;
    if (random_below(draft->random, 3)) {
        add_part(draft, "oscillator", "50kHz");
        clock = join(draft, draft->net_count++, "OUT");
    }
    size_t done = add_flip_flop(draft, NET_VCC, clock, selected);
    add_inverter(draft, "74LS07", add_gate(draft, "74LS32", select, done), NET_WAIT);
}

static inline void add_memory(struct draft *draft, size_t select)
{
    add_part(draft, "6116", NULL);
    join(draft, select, "18");
    join(draft, NET_RD, "20");
    join(draft, NET_WR, "21");
    join(draft, NET_A0, "8");
    join(draft, NET_D0, "9");
    add_inverter(draft, "74HC07", select, NET_MEMORY_DECODE);
}

static inline void add_opaque_chip(struct draft *draft, size_t select)
{
    add_part(draft, "AY-3-8910", NULL);
    join(draft, select, "1");
    join(draft, NET_D0, "2");
    join(draft, pick_request(draft), "3");
    size_t not_known = join(draft, draft->net_count++, "4");
    add_register(draft, add_gate(draft, "74LS32", select, not_known));
}

static inline const struct board *card_of_circuits(struct random *random)
{
    static void (*const circuits[])(struct draft *, size_t) = {
        add_register, add_register,       add_requester, add_requester,
        add_pulser,   add_wait_generator, add_memory,    add_opaque_chip,
    };
    struct draft draft;
    draft_begin(&draft, random);
    for (uint32_t left = 1 + random_below(random, 3); left; left--) {
        size_t select = add_delay(&draft, add_decoder(&draft));
        PICK(random, circuits)(&draft, select);
    }
    return draft_end(&draft);
}

/* ---- Faults */

static inline const char *random_pin(struct random *random, const struct netlist *netlist,
                                     bool of_connector)
{
    struct pin_ref pin = {netlist->connector, 0};
    if (!of_connector)
        pin.component = random_below(random, (uint32_t)netlist->component_count);
    pin.pin = random_below(random, (uint32_t)netlist->components[pin.component].part->pin_count);
    char name[PIN_NAME_SIZE];
    return test_format("%s", netlist_pin_name(netlist, pin, name));
}

/* A fault that `faults` would try, a cut, or a bridge between any two pins. */
static inline const char *random_fault(struct random *random, const struct netlist *netlist)
{
    uint32_t choice = random_below(random, 6);
    const char *pin = random_pin(random, netlist, choice >= 4);
    if (choice == 2)
        return test_format("cut %s", pin);
    if (choice > 2)
        return test_format("jumper %s,%s", pin, random_pin(random, netlist, choice == 5));
    struct fault_list list = faults_enumerate(netlist);
    const char *edit =
        test_format("%s", list.faults[random_below(random, (uint32_t)list.count)].edit);
    fault_list_finish(&list);
    return edit;
}

/* With `wanted` faults, at most MAX_FAULTS, whose edits are added to `name`. */
static inline const struct netlist *damaged(struct random *random, const struct board *board,
                                            const char *revision, size_t wanted, const char **name)
{
    const char *edits[MAX_FAULTS];
    const struct netlist *netlist = built(board, revision, NULL);
    for (size_t count = 0; count < wanted;) {
        edits[count] = random_fault(random, netlist);
        /* A pin cannot be bridged to itself, for one. */
        struct netlist *next = board_build(board, revision, edits, count + 1, &(struct diag){0});
        if (next && test_keep(next) && next->connector != NO_INDEX) {
            netlist = next;
            *name = test_format("%s, %s", *name, edits[count++]);
        }
    }
    return netlist;
}

/* ---- Programs and settings */

static inline const struct program *random_program(struct random *random)
{
    static const char *const forms[] = {
        "OUT ($%02X),A", "OUT (1E),A",
        "IN A,($%02X)",  "IN A,(1E)",
        "LD A,$%02X",    "ADD A,$%02X",
        "NOP",           "ADD HL,DE",
        "LD (70%02X),A", "LD A,(70%02X)",
        "LD A,(20%02X)", "PUSH IX",
        "POP IX",        "EI",
        "LD I,A",        "LD B,$%02X",
        "DJNZ $",        "OUT (BF),A",
        "LD C,$%02X",    "OUTI",
        "INI",
    };
    /* Where there is RAM for them, the handlers are EI and RET, and RETN. */
    const char *instructions[64] = {"IM 1",       "LD SP,7300",   "LD HL,0C9FB", "LD (0038),HL",
                                    "LD HL,45ED", "LD (0066),HL", "LD HL,7100",  "LD C,1E"};
    size_t count = 8;
    while (count < 56) {
        const char *form = PICK(random, forms);
        const char *place = strstr(form, "%02X");
        /* The ADAM's map and reset ports would take the program away. */
        unsigned byte =
            random_below(random, 256) & (form[0] == 'O' || strstr(form, "LD C,") ? 0xDF : 0xFF);
        instructions[count++] =
            place ? test_format("%.*s%02X%s", (int)(place - form), form, byte, place + 4) : form;
        if (!strcmp(form, "DJNZ $"))
            instructions[count++] = "LD B,08";
    }
    if (random_below(random, 3) == 0)
        instructions[count++] = "HALT";
    instructions[count] = "JP 8000";
    return typed_program(instructions);
}

/* The corner, the power-up, the charge and what a floating line reads as. */
static inline void choose_settings(struct random *random, struct computer_config *config)
{
    static const ps_t holds[] = {DEFAULT_CHARGE_HOLD, DEFAULT_CHARGE_HOLD, 0, 5 * PS_PER_US};
    config->sim.corner = random_below(random, CORNER_COUNT);
    config->sim.power_up = random_below(random, 4);
    config->sim.charge_hold = PICK(random, holds);
    config->floating = random_below(random, 3);
}

#endif
