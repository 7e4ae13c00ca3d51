/*
 * A host's port map and memory map, as const tables.
 *
 * The running machine routes every cycle by these rows, and reports describe a host from the same
 * ones. In both tables the first row that matches counts.
 */
#ifndef SIDEPORT_HOST_MACHINE_MAPS_H
#define SIDEPORT_HOST_MACHINE_MAPS_H

#include <stdbool.h>
#include <stdint.h>

enum confidence {
    CONFIDENCE_DOCUMENTED, /* the maker's manual, drawing, data sheet or ROM code */
    CONFIDENCE_TWO_SOURCES,
    CONFIDENCE_ONE_SOURCE,
    CONFIDENCE_ASSUMED,
};

enum port_access {
    PORT_READ,
    PORT_WRITE,
};

/* What the machine does when a row is selected. */
enum port_action {
    ACTION_NONE,
    ACTION_VDP_DATA,
    ACTION_VDP_CONTROL,
    ACTION_PAD_1,
    ACTION_PAD_2,
    ACTION_SELECT_KEYPAD,
    ACTION_SELECT_JOYSTICK,
    ACTION_MEMORY_MAP,
    ACTION_NET_RESET,
    ACTION_MODEM_DATA,
    ACTION_MODEM_STATUS,
    ACTION_SGM_ADDRESS,
    ACTION_SGM_DATA,
    ACTION_SGM_UPPER_RAM,
    ACTION_SGM_LOWER_RAM,
};

/* Selected where `(port & mask) == match`. No host decodes A8-A15. A read drives all eight bits. */
struct port_desc {
    uint8_t mask;
    uint8_t match;
    enum port_access access;
    const char *device;
    const char *meaning; /* completes "a write to BE is ..." or "a read of BF is ..." */
    uint8_t usual;       /* the port that stock software uses */
    enum port_action action;
    enum confidence confidence;
    uint8_t waits;
    bool on_console; /* pin 30 deselects it, and an interrupt acknowledge counts as a read */
};

/* The chips that a region of memory can select. */
enum store {
    STORE_RAM,
    STORE_EXPANSION_RAM,
    STORE_OS7,
    STORE_EOS,
    STORE_WRITER,
    STORE_CARTRIDGE,
    STORE_EXPANSION_ROM,
    STORE_SGM_RAM,
    STORE_COUNT,
};

/* A "map" is the state of the ADAM's latches: D3-D0 of port 7F, and the EOS enable of port 3F. */
enum {
    MAP_LOWER = 0x03,
    MAP_UPPER = 0x0C,
    MAP_EOS = 0x10,
    MAP_SGM_UPPER = 0x20, /* a Super Game Module's two latches */
    MAP_SGM_LOWER = 0x40,
    MAP_COMPUTER_RESET = 0x00,
    MAP_ALL_RAM = 0x01,
    MAP_CARTRIDGE_RESET = 0x0F,
};

/* In force where `(map & map_mask) == map_match`. Every address has a row in every map. */
struct memory_desc {
    uint16_t first;
    uint16_t last;
    uint8_t map_mask;
    uint8_t map_match;
    uint16_t address_mask; /* the address lines that reach the chip */
    enum store store;
    const char *device;
    const char *meaning; /* completes "0000-1FFF is ..." */
    enum confidence confidence;
    bool on_console; /* pin 29 deselects it; on an ADAM it lies inside the data buffer */
};

/* "documented", "two sources", "one source" or "assumed". */
const char *confidence_name(enum confidence confidence);

#endif
