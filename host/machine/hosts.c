/* The hosts, as data. docs/hosts.md gives the same tables with their sources. */
#include "host/machine/machine.h"

#include "base/core/memory.h"
#include "base/text/text.h"
#include "host/devices/adamnet.h"

#include <stdio.h>

#define CLOCK(hertz, period)                                                                       \
    .clock_hz = (hertz), .clock_period = (period), .own_clock_period = (period)
/* Rounded as in the ADAM manual's timing table. */
#define COLECO_CLOCK CLOCK(3579545, 279360)
/* To the nearest even picosecond, so that both halves are equal. */
#define RC2014_CLOCK CLOCK(7372800, 135634)

enum {
    SOUND_WAITS = 32,
    ADAM_ONLY_PORTS = 2,
    OS7_STACK = 0x73B9, /* OS-7 keeps its variables above this */
};

/* One 74LS138 on A7-A5 and /WR serves 80-FF. The ADAM's MIOC adds the last rows. */
static const struct port_desc coleco_ports[] = {
    {0xE0, 0x80, PORT_WRITE, "keypad-strobe", "the strobe that selects the controllers' keypads",
     0x80, ACTION_SELECT_KEYPAD, CONFIDENCE_DOCUMENTED, 0, true},
    {0xE1, 0xA0, PORT_WRITE, "vdp", "video data", 0xBE, ACTION_VDP_DATA, CONFIDENCE_DOCUMENTED, 0,
     true},
    {0xE1, 0xA1, PORT_WRITE, "vdp", "a video address or register setting", 0xBF, ACTION_VDP_CONTROL,
     CONFIDENCE_DOCUMENTED, 0, true},
    {0xE1, 0xA0, PORT_READ, "vdp", "video data", 0xBE, ACTION_VDP_DATA, CONFIDENCE_DOCUMENTED, 0,
     true},
    {0xE1, 0xA1, PORT_READ, "vdp", "the video chip's status", 0xBF, ACTION_VDP_CONTROL,
     CONFIDENCE_DOCUMENTED, 0, true},
    {0xE0, 0xC0, PORT_WRITE, "joystick-strobe",
     "the strobe that selects the controllers' joysticks", 0xC0, ACTION_SELECT_JOYSTICK,
     CONFIDENCE_DOCUMENTED, 0, true},
    {0xE0, 0xE0, PORT_WRITE, "sound", "a command to the sound chip", 0xFF, ACTION_NONE,
     CONFIDENCE_DOCUMENTED, SOUND_WAITS, true},
    {0xE2, 0xE0, PORT_READ, "controllers", "the state of controller 1", 0xFC, ACTION_PAD_1,
     CONFIDENCE_DOCUMENTED, 0, true},
    {0xE2, 0xE2, PORT_READ, "controllers", "the state of controller 2", 0xFF, ACTION_PAD_2,
     CONFIDENCE_DOCUMENTED, 0, true},
    {0xE0, 0x20, PORT_WRITE, "net-reset", "the AdamNet reset and the EOS ROM enable", 0x3F,
     ACTION_NET_RESET, CONFIDENCE_DOCUMENTED, 0, false},
    {0xE0, 0x60, PORT_WRITE, "memory-map", "a new memory map", 0x7F, ACTION_MEMORY_MAP,
     CONFIDENCE_DOCUMENTED, 0, false},
};

static const struct memory_desc colecovision_memory[] = {
    {0x0000, 0x1FFF, 0, 0, 0x1FFF, STORE_OS7, "os7", "the OS-7 ROM", CONFIDENCE_TWO_SOURCES, true},
    {0x2000, 0x5FFF, 0, 0, 0xFFFF, STORE_EXPANSION_RAM, "expansion-ram",
     "left open for the expansion port", CONFIDENCE_TWO_SOURCES, true},
    {0x6000, 0x7FFF, 0, 0, 0x03FF, STORE_RAM, "ram", "1K of RAM, repeated eight times",
     CONFIDENCE_TWO_SOURCES, true},
    {0x8000, 0xFFFF, 0, 0, 0x7FFF, STORE_CARTRIDGE, "cartridge", "the cartridge",
     CONFIDENCE_TWO_SOURCES, true},
};

static const struct memory_desc adam_memory[] = {
    {0x6000, 0x7FFF, MAP_LOWER | MAP_EOS, MAP_EOS, 0x1FFF, STORE_EOS, "eos", "the EOS ROM",
     CONFIDENCE_DOCUMENTED, false},
    {0x0000, 0x7FFF, MAP_LOWER, 0x00, 0x7FFF, STORE_WRITER, "smartwriter", "the SmartWRITER ROM",
     CONFIDENCE_DOCUMENTED, false},
    {0x0000, 0x7FFF, MAP_LOWER, 0x01, 0xFFFF, STORE_RAM, "ram", "built-in RAM",
     CONFIDENCE_DOCUMENTED, false},
    {0x0000, 0x7FFF, MAP_LOWER, 0x02, 0xFFFF, STORE_EXPANSION_RAM, "expansion-ram",
     "the 64K memory expander", CONFIDENCE_DOCUMENTED, false},
    {0x0000, 0x1FFF, MAP_LOWER, 0x03, 0x1FFF, STORE_OS7, "os7", "the OS-7 ROM",
     CONFIDENCE_DOCUMENTED, true},
    {0x2000, 0x7FFF, MAP_LOWER, 0x03, 0xFFFF, STORE_RAM, "ram", "built-in RAM",
     CONFIDENCE_DOCUMENTED, false},
    {0x8000, 0xFFFF, MAP_UPPER, 0x00, 0xFFFF, STORE_RAM, "ram", "built-in RAM",
     CONFIDENCE_DOCUMENTED, false},
    {0x8000, 0xFFFF, MAP_UPPER, 0x04, 0x7FFF, STORE_EXPANSION_ROM, "expansion-rom",
     "the expansion ROM", CONFIDENCE_DOCUMENTED, false},
    {0x8000, 0xFFFF, MAP_UPPER, 0x08, 0xFFFF, STORE_EXPANSION_RAM, "expansion-ram",
     "the 64K memory expander", CONFIDENCE_DOCUMENTED, false},
    {0x8000, 0xFFFF, MAP_UPPER, 0x0C, 0x7FFF, STORE_CARTRIDGE, "cartridge", "the cartridge",
     CONFIDENCE_DOCUMENTED, true},
};

static const struct memory_desc plain_memory[] = {
    {0x0000, 0xFFFF, 0, 0, 0xFFFF, STORE_RAM, "ram", "64K of RAM", CONFIDENCE_ASSUMED, false},
};

#define SOUND_ASSUMPTION                                                                           \
    "A write to the sound chip waits 32 clocks; its data sheet gives that only as about right."
#define VIDEO_ASSUMPTION "The video chip runs at NTSC rates and never loses a fast access."

static const char *const adam_assumptions[] = {
    ("The data buffer is off at ports 80 to FF, and for OS-7 and the cartridge. This rests on one "
     "source, a netlist traced from photographs of the MIOC's die."),
    "The 64K memory expander is fitted, and no expansion ROM unless that is the program.",
    "AdamNet takes no clocks from the Z80, or with --dma 7 for each byte that it moves.",
    SOUND_ASSUMPTION,
    VIDEO_ASSUMPTION,
    NULL,
};

static const char *const colecovision_assumptions[] = {SOUND_ASSUMPTION, VIDEO_ASSUMPTION, NULL};

static const char *const rc2014_assumptions[] = {
    "No module adds a wait.",
    ("Memory is 64K of RAM with no ROM, and no other module is fitted: every port is free, though "
     "a real machine has a serial module."),
    "A card with a memory chip replaces that RAM wherever it answers.",
    NULL,
};

static const char *const z80_assumptions[] = {
    "Memory is 64K of RAM with no waits, and every port is free.",
    NULL,
};

static const struct host_desc hosts[] = {
    {
        .name = "adam",
        .title = "Coleco ADAM",
        COLECO_CLOCK,
        .m1_waits = 1,
        .wiring = WIRING_ADAM,
        .ports = coleco_ports,
        .port_count = ARRAY_LENGTH(coleco_ports),
        .memory = adam_memory,
        .memory_count = ARRAY_LENGTH(adam_memory),
        .isolated_ports = 0x80,
        .isolation_confidence = CONFIDENCE_ONE_SOURCE,
        .stack_top = ADAMNET_PCB,
        .assumptions = adam_assumptions,
    },
    {
        .name = "colecovision",
        .title = "ColecoVision",
        COLECO_CLOCK,
        .m1_waits = 1,
        .wiring = WIRING_COLECOVISION,
        .ports = coleco_ports,
        .port_count = ARRAY_LENGTH(coleco_ports) - ADAM_ONLY_PORTS,
        .memory = colecovision_memory,
        .memory_count = ARRAY_LENGTH(colecovision_memory),
        .stack_floor = 0x7000,
        .stack_top = OS7_STACK,
        .assumptions = colecovision_assumptions,
    },
    {
        .name = "rc2014",
        .title = "RC2014 with 64K of RAM",
        RC2014_CLOCK,
        .clock_assumption = "The clock is the standard 7.3728 MHz.",
        .grade = GRADE_Z84C0010,
        .wiring = WIRING_DIRECT,
        .memory = plain_memory,
        .memory_count = ARRAY_LENGTH(plain_memory),
        .ram_is_a_module = true,
        .stack_top = 0xFFFE,
        .assumptions = rc2014_assumptions,
    },
    {
        .name = "z80",
        .title = "Z80 with 64K of RAM",
        COLECO_CLOCK,
        .wiring = WIRING_DIRECT,
        .memory = plain_memory,
        .memory_count = ARRAY_LENGTH(plain_memory),
        .stack_top = 0xFFFE,
        .assumptions = z80_assumptions,
    },
};

const struct host_desc *host_at(size_t index)
{
    return index < ARRAY_LENGTH(hosts) ? &hosts[index] : NULL;
}

const struct host_desc *host_find(const char *name, struct diag *diag)
{
    char names[80];
    size_t length = 0;
    for (size_t i = 0; i < ARRAY_LENGTH(hosts); i++) {
        if (text_equal_nocase(name, hosts[i].name))
            return &hosts[i];
        length += (size_t)snprintf(names + length, sizeof names - length, "%s%s", i ? ", " : "",
                                   hosts[i].name);
    }
    diag_fail(diag, "there is no host '%s'; the hosts are %s", name, names);
    return NULL;
}

const struct port_desc *host_port(const struct host_desc *host, enum port_access access,
                                  uint8_t port)
{
    for (size_t i = 0; i < host->port_count; i++) {
        const struct port_desc *row = &host->ports[i];
        if (row->access == access && (port & row->mask) == row->match)
            return row;
    }
    return NULL;
}

const struct memory_desc *host_region(const struct host_desc *host, uint8_t map, uint16_t address)
{
    const struct memory_desc *row = host->memory;
    while (address < row->first || address > row->last || (map & row->map_mask) != row->map_match)
        row++;
    return row;
}

const char *confidence_name(enum confidence confidence)
{
    static const char *const names[] = {
        [CONFIDENCE_DOCUMENTED] = "documented",
        [CONFIDENCE_TWO_SOURCES] = "two sources",
        [CONFIDENCE_ONE_SOURCE] = "one source",
        [CONFIDENCE_ASSUMED] = "assumed",
    };
    return names[confidence];
}
