#include "host/devices/cpm.h"

#include "base/core/embedded.h"
#include "os/files/file.h"

#include <assert.h>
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

static void put_jump(uint8_t *at, uint16_t target)
{
    at[0] = OPCODE_JP;
    at[1] = (uint8_t)target;
    at[2] = (uint8_t)(target >> 8);
}

void cpm_install(uint8_t *ram)
{
    const struct embedded_file *firmware = embedded_find("host/firmware/cpm.bin");
    assert(firmware);
    memcpy(ram + CPM_SYSTEM, firmware->data, firmware->size);
    put_jump(ram, WARM_BOOT);
    put_jump(ram + BDOS_VECTOR, CPM_SYSTEM);
    /* An empty command line. */
    memset(ram + FIRST_FILE_NAME, ' ', FILE_NAME_LENGTH);
    memset(ram + SECOND_FILE_NAME, ' ', FILE_NAME_LENGTH);
}

static void print(struct cpm *cpm, uint8_t data, struct notes *notes)
{
    char character = (char)(data & 0x7F); /* terminals ignored the parity bit */
    if (cpm->console.length >= CONSOLE_LIMIT)
        notes_add(notes, NOTE_CONSOLE_FULL, "Only the first 1 MiB of printed text was kept.");
    else if ((character >= ' ' && character <= '~') || character == '\n' || character == '\t')
        strbuf_append_char(&cpm->console, character);
}

void cpm_write(struct cpm *cpm, uint16_t address, uint8_t data, struct notes *notes)
{
    switch (address) {
    case PRINT_BOX:
        print(cpm, data, notes);
        break;
    case EXIT_BOX:
        cpm->exited = true;
        break;
    case BDOS_BOX:
        notes_add(notes, NOTE_CPM_CALL,
                  "The program was ended at CP/M call %u. Only calls 0, 2, 6, 9, 11 and 12 exist "
                  "here: there is no keyboard and no disk.",
                  data);
        break;
    case BIOS_BOX:
        notes_add(notes, NOTE_CPM_CALL,
                  "The program was ended at a CP/M BIOS call. Only warm boot, console status and "
                  "console output exist here.");
        break;
    default:
        break;
    }
}

void cpm_finish(struct cpm *cpm)
{
    strbuf_finish(&cpm->console);
}
