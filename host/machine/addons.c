#include "host/machine/addons.h"

#include "base/core/level.h"
#include "base/core/memory.h"
#include "base/text/text.h"

#include <assert.h>
#include <stdio.h>

enum {
    MOST_ROWS = 24
};

static const struct port_desc modem_ports[] = {
    {0xFF, 0x5E, PORT_WRITE, "modem", "data for the AdamLink modem", 0x5E, ACTION_NONE,
     CONFIDENCE_DOCUMENTED, 0, false},
    {0xFF, 0x5F, PORT_WRITE, "modem", "a command to the AdamLink modem", 0x5F, ACTION_NONE,
     CONFIDENCE_DOCUMENTED, 0, false},
    {0xFF, 0x5E, PORT_READ, "modem", "data from the AdamLink modem", 0x5E, ACTION_MODEM_DATA,
     CONFIDENCE_DOCUMENTED, 0, false},
    {0xFF, 0x5F, PORT_READ, "modem", "the AdamLink modem's status", 0x5F, ACTION_MODEM_STATUS,
     CONFIDENCE_DOCUMENTED, 0, false},
};

/* On an ADAM the console's own row for 7F comes first. */
static const struct port_desc sgm_ports[] = {
    {0xFF, 0x50, PORT_WRITE, "sgm", "a register number for the Super Game Module's sound chip",
     0x50, ACTION_SGM_ADDRESS, CONFIDENCE_TWO_SOURCES, 0, false},
    {0xFF, 0x51, PORT_WRITE, "sgm", "data for the Super Game Module's sound chip", 0x51,
     ACTION_SGM_DATA, CONFIDENCE_TWO_SOURCES, 0, false},
    {0xFF, 0x52, PORT_READ, "sgm", "data from the Super Game Module's sound chip", 0x52,
     ACTION_SGM_DATA, CONFIDENCE_TWO_SOURCES, 0, false},
    {0xFF, 0x53, PORT_WRITE, "sgm", "the Super Game Module's switch for RAM at 2000-7FFF", 0x53,
     ACTION_SGM_UPPER_RAM, CONFIDENCE_TWO_SOURCES, 0, false},
    {0xFF, 0x7F, PORT_WRITE, "sgm", "the Super Game Module's switch for RAM over OS-7", 0x7F,
     ACTION_SGM_LOWER_RAM, CONFIDENCE_TWO_SOURCES, 0, false},
};

static const struct memory_desc sgm_memory[] = {
    {0x0000, 0x1FFF, MAP_SGM_LOWER, MAP_SGM_LOWER, 0x7FFF, STORE_SGM_RAM, "sgm",
     "the Super Game Module's RAM", CONFIDENCE_TWO_SOURCES, false},
    {0x2000, 0x7FFF, MAP_SGM_UPPER, MAP_SGM_UPPER, 0x7FFF, STORE_SGM_RAM, "sgm",
     "the Super Game Module's RAM", CONFIDENCE_TWO_SOURCES, false},
};

static const struct addon_desc {
    const char *name;
    const char *title;
    const struct port_desc *ports;
    size_t port_count;
    const char *assumption;
} addon_descs[ADDON_COUNT] = {
    [ADDON_MODEM] = {"modem", "modem", modem_ports, ARRAY_LENGTH(modem_ports),
                     "The modem decodes 5E and 5F in full, and is always idle."},
    [ADDON_SGM] = {"sgm", "Super Game Module", sgm_ports, ARRAY_LENGTH(sgm_ports),
                   "The Super Game Module decodes its ports in full, and adds RAM only to a "
                   "ColecoVision."},
};

/* One block, so that freeing its first member frees all. */
struct fitted_host {
    struct host_desc desc;
    struct port_desc ports[MOST_ROWS];
    struct memory_desc memory[MOST_ROWS];
    const char *assumptions[MOST_ROWS];
    size_t assumption_count;
    char title[96];
};

const char *addon_name(enum addon addon)
{
    return addon_descs[addon].name;
}

bool addon_find(const char *name, unsigned *addons, struct diag *diag)
{
    for (unsigned addon = 0; addon < ADDON_COUNT; addon++) {
        if (text_equal_nocase(name, addon_descs[addon].name)) {
            *addons |= (unsigned)BIT(addon);
            return true;
        }
    }
    return diag_fail(diag, "there is no add-on \"%s\"; there are modem and sgm", name);
}

static void add_ports(struct fitted_host *fitted, const struct port_desc *rows, size_t count)
{
    assert(fitted->desc.port_count + count <= MOST_ROWS);
    for (size_t i = 0; i < count; i++)
        fitted->ports[fitted->desc.port_count++] = rows[i];
}

static void add_memory(struct fitted_host *fitted, const struct memory_desc *rows, size_t count)
{
    assert(fitted->desc.memory_count + count <= MOST_ROWS);
    for (size_t i = 0; i < count; i++)
        fitted->memory[fitted->desc.memory_count++] = rows[i];
}

static void assume(struct fitted_host *fitted, const char *sentence)
{
    assert(fitted->assumption_count + 1 < MOST_ROWS);
    fitted->assumptions[fitted->assumption_count++] = sentence;
}

struct host_desc *host_with(const struct host_desc *host, unsigned addons, struct diag *diag)
{
    if (addons && host->wiring == WIRING_DIRECT) {
        diag_fail(diag, "the host %s takes no add-ons; they are for adam and colecovision",
                  host->name);
        return NULL;
    }
    struct fitted_host *fitted = must_alloc(1, sizeof *fitted);
    struct host_desc *desc = &fitted->desc;
    *desc = *host;
    desc->title = fitted->title;
    desc->ports = fitted->ports;
    desc->memory = fitted->memory;
    desc->assumptions = fitted->assumptions;
    desc->port_count = desc->memory_count = 0;

    add_ports(fitted, host->ports, host->port_count);
    if (addons & BIT(ADDON_SGM) && host->wiring == WIRING_COLECOVISION)
        add_memory(fitted, sgm_memory, ARRAY_LENGTH(sgm_memory));
    add_memory(fitted, host->memory, host->memory_count);
    for (const char *const *sentence = host->assumptions; *sentence; sentence++)
        assume(fitted, *sentence);
    size_t length = (size_t)snprintf(fitted->title, sizeof fitted->title, "%s", host->title);
    for (unsigned addon = 0; addon < ADDON_COUNT; addon++) {
        const struct addon_desc *added = &addon_descs[addon];
        if (!(addons & BIT(addon)))
            continue;
        add_ports(fitted, added->ports, added->port_count);
        assume(fitted, added->assumption);
        length += (size_t)snprintf(fitted->title + length, sizeof fitted->title - length, " %s %s",
                                   addon == lowest_bit(addons) ? "with" : "and", added->title);
    }
    return desc;
}
