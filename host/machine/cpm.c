/*
 * The machine's half of the stand-in for CP/M; host/firmware/cpm.asm is the Z80's half.
 *
 * The firmware writes to a few addresses in its own page. Nothing else lives in that page, so the
 * program's memory and stack stay on the fast path.
 */
#include "host/devices/devices.h"
#include "host/machine/memory.h"

#include <string.h>

#define CONSOLE_LIMIT MEBIBYTE

enum {
    PRINT_BOX = 0xFFF0,
    EXIT_BOX,
    BDOS_BOX,
    BIOS_BOX,
    WARM_BOOT = CPM_SYSTEM + 6,
    BDOS_VECTOR = 0x0005,
    FIRST_FILE_NAME = 0x005D,
    SECOND_FILE_NAME = 0x006D,
    FILE_NAME_LENGTH = 11,
    OPCODE_JP = 0xC3,
};

struct cpm {
    struct device device;
    struct notes *notes;
    struct machine_outputs *outputs;
    struct strbuf console; /* ASCII, with \n line ends */
};

static void put_jump(uint8_t *at, uint16_t target)
{
    at[0] = OPCODE_JP;
    at[1] = (uint8_t)target;
    at[2] = (uint8_t)(target >> 8);
}

/* Puts the firmware and page zero into 64K of RAM. */
static void install(uint8_t *ram, const struct assembly *firmware)
{
    memcpy(ram + CPM_SYSTEM, firmware->bytes, firmware->size);
    put_jump(ram, WARM_BOOT);
    put_jump(ram + BDOS_VECTOR, CPM_SYSTEM);
    /* An empty command line. */
    memset(ram + FIRST_FILE_NAME, ' ', FILE_NAME_LENGTH);
    memset(ram + SECOND_FILE_NAME, ' ', FILE_NAME_LENGTH);
}

/* It has nothing to do unless the program is for CP/M. */
static bool create(struct device *device, const struct device_setup *setup, struct diag *diag)
{
    struct cpm *cpm = (struct cpm *)device;
    struct machine_memory *memory = setup->memory;
    if (!memory->program || memory->program->kind != PROGRAM_CPM)
        return true;
    const struct host_chip *ram = memory->homes[0].region->chip;
    for (unsigned page = 0; page < PAGE_COUNT; page++) {
        const struct place *home = &memory->homes[page];
        if (ram->kind != HOST_RAM || ram->is_absent || home->region->chip != ram ||
            home->offset != page * PAGE_BYTES)
            return diag_fail(diag,
                             "%s: a CP/M program needs the first 64K of one RAM at 0000-FFFF, and "
                             "a %s starts with %s at %04X; see \"start\" in its file",
                             memory->program->name, memory->host->title, home->region->meaning,
                             page * PAGE_BYTES);
    }
    install(memory_chip(memory, ram)->own, memory->program->cpm);
    cpm->notes = setup->notes;
    cpm->outputs = setup->outputs;
    memory->stack = CPM_STACK;
    memory->watcher = device;
    memory->watched_writes = BIT(CPM_SYSTEM >> PAGE_BITS);
    memory->program_pages |= BIT(0) | memory->watched_writes;
    return true;
}

static void print(struct cpm *cpm, uint8_t data)
{
    char character = (char)(data & 0x7F); /* terminals ignored the parity bit */
    if (cpm->console.length >= CONSOLE_LIMIT)
        notes_add(cpm->notes, NOTE_CONSOLE_FULL, "Only the first 1 MiB of printed text was kept.");
    else if ((character >= ' ' && character <= '~') || character == '\n' || character == '\t')
        strbuf_append_char(&cpm->console, character);
}

static uint8_t take_write(struct device *device, enum port_access access, unsigned address,
                          uint8_t data, ps_t now)
{
    struct cpm *cpm = (struct cpm *)device;
    (void)access, (void)now;
    switch (address) {
    case PRINT_BOX:
        print(cpm, data);
        break;
    case EXIT_BOX:
        cpm->outputs->exited = true;
        break;
    case BDOS_BOX:
        notes_add(cpm->notes, NOTE_CPM_CALL,
                  "The program was ended at CP/M call %u. Only calls 0, 2, 6, 9, 11 and 12 exist "
                  "here: there is no keyboard and no disk.",
                  data);
        break;
    case BIOS_BOX:
        notes_add(cpm->notes, NOTE_CPM_CALL,
                  "The program was ended at a CP/M BIOS call. Only warm boot, console status and "
                  "console output exist here.");
        break;
    default:
        break;
    }
    return data;
}

static char *text(const struct device *device, enum device_text which)
{
    const struct cpm *cpm = (const struct cpm *)device;
    return which == TEXT_ON_SCREEN ? must_strdup(strbuf_text(&cpm->console)) : NULL;
}

static void finish(struct device *device)
{
    strbuf_finish(&((struct cpm *)device)->console);
}

const struct device_kind cpm_kind = {
    .name = "cpm",
    .size = sizeof(struct cpm),
    .create = create,
    .finish = finish,
    .access = take_write,
    .text = text,
};
