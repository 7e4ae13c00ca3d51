/* Random cards that work, each with one path that can be made slower and slower. */
#ifndef TESTS_VERIFY_DELAYED_CARDS_H
#define TESTS_VERIFY_DELAYED_CARDS_H

#include "base/core/core.h"
#include "tests/verify/test_cards.h"

enum target {
    TARGET_FLIP_FLOP,
    TARGET_LEADING_EDGE, /* takes an address line as the strobe begins */
    TARGET_REGISTER,
    TARGET_LATCH,
    TARGET_ADDRESSED_LATCH,
    TARGET_ENABLED_BY_SELECT, /* clocked by every write */
    TARGET_ENABLED_BY_STROBE, /* clocked by the Z80's clock */
    TARGET_REGISTER_FILE,
    TARGET_BUFFER,
    TARGET_WAITING_BUFFER,
    TARGET_RAM,
    TARGET_ROM,
    TARGET_COUNT,
};

enum slow_path {
    PATH_ADDRESS, /* one line, ahead of the decoder */
    PATH_SELECT,
    PATH_STROBE, /* /RD and /WR */
    PATH_ENABLE, /* after the strobe has met the select */
    PATH_DATA,
    PATH_COUNT,
};

enum delay_style {
    DELAY_GATES,
    DELAY_ONE_PART, /* which swallows any pulse shorter than its delay */
    DELAY_RC,
    DELAY_STYLES,
};

struct recipe {
    const char *host, *family;
    bool in_memory;
    bool request_in_decoder; /* or else in the gate after it */
    bool buffers_data;
    enum target target;
    enum slow_path path;
    enum delay_style style;
};

static inline struct recipe random_recipe(uint64_t seed)
{
    static const char *const hosts[] = {"adam", "colecovision", "rc2014", "z80"};
    struct random random = {.state = seed};
    struct recipe recipe = {.target = seed % TARGET_COUNT};
    recipe.host = hosts[random_below(&random, 4)];
    recipe.family = random_below(&random, 2) ? "LS" : "HCT";
    recipe.path = random_below(&random, PATH_COUNT);
    recipe.style = random_below(&random, DELAY_STYLES);
    recipe.request_in_decoder = random_below(&random, 2);
    recipe.buffers_data = random_below(&random, 3) == 0;
    /* Only these leave a card room in their memory. */
    recipe.in_memory = recipe.target >= TARGET_RAM
                           ? recipe.host == hosts[1] || recipe.host == hosts[2]
                           : recipe.host == hosts[1] && random_below(&random, 2);
    return recipe;
}

#define MOST_SKETCH_NETS 400

struct sketch {
    const struct recipe *recipe;
    unsigned delay_ns;
    struct strbuf parts;
    unsigned part_count;
    struct strbuf nets[MOST_SKETCH_NETS];
    unsigned net_count;
    unsigned low, high;
};

static inline void join(struct sketch *sketch, unsigned net, const char *ref, const char *pin)
{
    strbuf_printf(&sketch->nets[net], "%s'%s.%s'", sketch->nets[net].length ? ", " : "", ref, pin);
}

static inline unsigned new_net(struct sketch *sketch)
{
    ck_assert_uint_lt(sketch->net_count, MOST_SKETCH_NETS);
    return sketch->net_count++;
}

static inline unsigned bus_net(struct sketch *sketch, const char *pin)
{
    const char *member = test_format("'J1.%s'", pin);
    for (unsigned net = 0; net < sketch->net_count; net++) {
        if (strncmp(strbuf_text(&sketch->nets[net]), member, strlen(member)) == 0)
            return net;
    }
    unsigned net = new_net(sketch);
    join(sketch, net, "J1", pin);
    return net;
}

/* `pins` is as "1 2,4,5 3": each word takes the next net. A type without its family gets the
 * card's. */
static inline void fit(struct sketch *sketch, const char *type, const char *value, const char *pins,
                       const unsigned *nets)
{
    const char *ref = test_format("U%u", ++sketch->part_count);
    if (type[0] == '\'')
        type = test_format("74%s%s", sketch->recipe->family, type + 1);
    strbuf_printf(&sketch->parts, ", '%s': {'type': '%s'%s}", ref, type,
                  value ? test_format(", 'value': '%s'", value) : "");
    for (const char *at = pins; *at;) {
        size_t length = strcspn(at, " ,");
        join(sketch, *nets, ref, test_format("%.*s", (int)length, at));
        nets += at[length] == ' ';
        at += length + (at[length] != '\0');
    }
}

#define FIT(type, pins, ...) fit(sketch, type, NULL, pins, (const unsigned[]){__VA_ARGS__})

static inline unsigned or_gate(struct sketch *sketch, unsigned a, unsigned b)
{
    unsigned y = new_net(sketch);
    FIT("'32", "1 2 3 4,5,9,10,12,13", a, b, y, sketch->low);
    return y;
}

static inline unsigned inverter(struct sketch *sketch, const char *type, unsigned a)
{
    unsigned y = new_net(sketch);
    FIT(type, "1 2 3,5,9,11,13", a, y, sketch->low);
    return y;
}

static inline unsigned delayed(struct sketch *sketch, enum slow_path path, unsigned net)
{
    if (path != sketch->recipe->path || !sketch->delay_ns)
        return net;
    if (sketch->recipe->style == DELAY_GATES) {
        for (unsigned ns = 0; ns < sketch->delay_ns; ns += 22) {
            unsigned y = new_net(sketch);
            FIT("74LS32", "1 3 2,4,5,9,10,12,13", net, y, sketch->low);
            net = y;
        }
        return net;
    }
    unsigned y = new_net(sketch);
    if (sketch->recipe->style == DELAY_ONE_PART) {
        FIT("SLOW", "A Y", net, y);
        return y;
    }
    fit(sketch, "R", "1k", "1 2", (const unsigned[]){inverter(sketch, "74HCT04", net), y});
    fit(sketch, "C", test_format("%up", sketch->delay_ns), "1 2",
        (const unsigned[]){y, sketch->low});
    return inverter(sketch, "74HC14", y);
}

/* Ports 40-5F, or memory at 4000-5FFF. */
static inline unsigned decode(struct sketch *sketch)
{
    const struct recipe *recipe = sketch->recipe;
    unsigned top = recipe->in_memory ? 15 : 7;
    unsigned request = bus_net(sketch, recipe->in_memory ? "MREQ" : "IORQ");
    unsigned lines[3];
    for (unsigned i = 0; i < 3; i++)
        lines[i] = bus_net(sketch, test_format("A%u", top - 2 + i));
    unsigned y = new_net(sketch);
    FIT("'138", "1 2 3 4 5 6 13", lines[0], delayed(sketch, PATH_ADDRESS, lines[1]), lines[2],
        recipe->request_in_decoder ? request : sketch->low, sketch->low, sketch->high, y);
    y = delayed(sketch, PATH_SELECT, y);
    return recipe->request_in_decoder ? y : or_gate(sketch, y, request);
}

static inline unsigned strobe(struct sketch *sketch, const char *name)
{
    return delayed(sketch, PATH_STROBE, bus_net(sketch, name));
}

static inline unsigned enable(struct sketch *sketch, unsigned select, const char *name)
{
    return delayed(sketch, PATH_ENABLE, or_gate(sketch, select, strobe(sketch, name)));
}

static inline unsigned written(struct sketch *sketch)
{
    unsigned data = bus_net(sketch, "D0");
    if (sketch->recipe->buffers_data)
        data = or_gate(sketch, data, sketch->low);
    return delayed(sketch, PATH_DATA, data);
}

static inline void add_buffer(struct sketch *sketch, unsigned data, unsigned enabled)
{
    FIT("'541", "1 2 18 3,4,5,6,7,8,9,19", enabled, delayed(sketch, PATH_DATA, data),
        bus_net(sketch, "D0"), sketch->low);
}

/* /WAIT is low from the select until the second clock after it. */
static inline void add_wait(struct sketch *sketch, unsigned select)
{
    unsigned active = inverter(sketch, "'04", select);
    unsigned counted = new_net(sketch);
    FIT("'164", "1,2 8 9 4", sketch->high, bus_net(sketch, "CLK"), active, counted);
    FIT("74LS03", "1 2 3 4,5,9,10,12,13", active, inverter(sketch, "'04", counted),
        bus_net(sketch, "WAIT"), sketch->low);
}

static inline void add_memory(struct sketch *sketch, unsigned select)
{
    unsigned low = sketch->low;
    unsigned a0 = bus_net(sketch, "A0");
    unsigned chosen = delayed(sketch, PATH_ENABLE, select);
    const char *address = "A0 A1,A2,A3,A4,A5,A6,A7,A8,A9,A10,A11,A12,A13,A14 /CE /OE";
    if (sketch->recipe->target == TARGET_RAM) {
        FIT("62256-70", test_format("%s /WE I/O0 I/O1 I/O2 I/O3 I/O4 I/O5 I/O6 I/O7", address),
            delayed(sketch, PATH_DATA, a0), low, chosen, strobe(sketch, "RD"), strobe(sketch, "WR"),
            bus_net(sketch, "D0"), bus_net(sketch, "D1"), bus_net(sketch, "D2"),
            bus_net(sketch, "D3"), bus_net(sketch, "D4"), bus_net(sketch, "D5"),
            bus_net(sketch, "D6"), bus_net(sketch, "D7"));
    } else if (sketch->recipe->buffers_data) {
        unsigned word = new_net(sketch);
        FIT("27C256-70", test_format("%s D0", address), a0, low, low, low, word);
        add_buffer(sketch, word, or_gate(sketch, chosen, strobe(sketch, "RD")));
    } else {
        FIT("27C256-70", test_format("%s D0", address), delayed(sketch, PATH_DATA, a0), low, chosen,
            strobe(sketch, "RD"), bus_net(sketch, "D0"));
    }
}

static inline void add_target(struct sketch *sketch, unsigned select)
{
    unsigned low = sketch->low;
    unsigned high = sketch->high;
    const char *octal = "3 1 11 4,7,8,13,14,17,18"; /* data, enable, clock, and the spare inputs */
    const char *flip_flop = "2 3 1,4,10,13 11,12";
    enum target target = sketch->recipe->target;
    /* The order in which a call's arguments are worked out must not decide the card. */
    bool takes_data = target != TARGET_LEADING_EDGE && target < TARGET_BUFFER;
    unsigned data = takes_data ? written(sketch) : low;
    switch (target) {
    case TARGET_FLIP_FLOP:
        FIT("'74", flip_flop, data, enable(sketch, select, "WR"), high, low);
        break;
    case TARGET_LEADING_EDGE:
        data = delayed(sketch, PATH_DATA, bus_net(sketch, "A0"));
        FIT("'74", flip_flop, data, inverter(sketch, "'04", enable(sketch, select, "WR")), high,
            low);
        break;
    case TARGET_REGISTER:
        FIT("'374", octal, data, low, enable(sketch, select, "WR"), low);
        break;
    case TARGET_LATCH:
        FIT("'373", octal, data, low, inverter(sketch, "'04", enable(sketch, select, "WR")), low);
        break;
    case TARGET_ADDRESSED_LATCH:
        FIT("'259", "13 1 14 2,3 15", data, bus_net(sketch, "A0"), enable(sketch, select, "WR"),
            low, high);
        break;
    case TARGET_ENABLED_BY_SELECT:
        select = delayed(sketch, PATH_ENABLE, select);
        FIT("'377", octal, data, select, strobe(sketch, "WR"), low);
        break;
    case TARGET_ENABLED_BY_STROBE:
        FIT("'377", octal, data, enable(sketch, select, "WR"), bus_net(sketch, "CLK"), low);
        break;
    case TARGET_REGISTER_FILE:
        FIT("'670", "D1 WA /GW D2,D3,D4,WB,RA,RB,/GR", data, bus_net(sketch, "A0"),
            enable(sketch, select, "WR"), low);
        break;
    case TARGET_WAITING_BUFFER:
    case TARGET_BUFFER:
        add_buffer(sketch, bus_net(sketch, "A0"), enable(sketch, select, "RD"));
        if (target == TARGET_WAITING_BUFFER)
            add_wait(sketch, select);
        break;
    default:
        add_memory(sketch, select);
    }
}

/* Returns the file's path. */
static inline const char *delayed_card(const struct recipe *recipe, unsigned delay_ns)
{
    struct sketch *sketch = must_alloc(1, sizeof *sketch);
    sketch->recipe = recipe;
    sketch->delay_ns = delay_ns;
    sketch->low = bus_net(sketch, "1");
    sketch->high = bus_net(sketch, "58");
    add_target(sketch, decode(sketch));
    struct strbuf text = {0};
    strbuf_printf(&text,
                  "'library': {'SLOW': {'pins': 'A Y', 'family': 'LS', 'logic': 'Y = A', "
                  "'timing': 'A -> Y: %u'}}, 'parts': {'J1': {'type': 'coleco-edge'}%s}, 'nets': {",
                  delay_ns + 1, strbuf_text(&sketch->parts));
    for (unsigned net = 0; net < sketch->net_count; net++) {
        strbuf_printf(&text, "%s'N%u': [%s]", net ? ", " : "", net,
                      strbuf_text(&sketch->nets[net]));
        strbuf_finish(&sketch->nets[net]);
    }
    strbuf_append(&text, "}");
    strbuf_finish(&sketch->parts);
    free(sketch);
    return test_write_file("delayed.json", board_text(test_keep(strbuf_take(&text))));
}

#endif
