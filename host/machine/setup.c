/* Fits a machine's memory chips, and puts the ROMs and the program into them. */
#include "host/machine/memory.h"

#include "base/core/embedded.h"
#include "base/core/level.h"
#include "host/devices/cpm.h"

#include <assert.h>
#include <string.h>

enum {
    SELECT_BYTES = 0x2000, /* the console decodes memory in blocks of this size */
    ERASED = 0xFF,
    STACK_ROOM = 128,
};

static uint64_t first_pages(size_t bytes)
{
    return bytes >= ADDRESS_SPACE ? UINT64_MAX : BIT(bytes >> PAGE_BITS) - 1;
}

static void fit_rom(struct machine_memory *memory, enum store store, const uint8_t *bytes,
                    size_t size)
{
    memory->chips[store] = (struct chip){.bytes = bytes, .fitted = first_pages(size)};
}

static void fit_ram(struct machine_memory *memory, enum store store, uint8_t *bytes, size_t size)
{
    fit_rom(memory, store, bytes, size);
    memory->chips[store].ram = bytes;
}

static bool is_adam(const struct machine_memory *memory)
{
    return memory->host->wiring == WIRING_ADAM;
}

static bool is_coleco(const struct machine_memory *memory)
{
    return memory->host->wiring != WIRING_DIRECT;
}

static void fit_stub(struct machine_memory *memory)
{
    const struct embedded_file *stub = embedded_find("host/firmware/start.bin");
    assert(stub);
    memset(memory->roms.os7, ERASED, OS7_BYTES);
    memcpy(memory->roms.os7, stub->data, stub->size);
    memory->stub_size = stub->size;
}

static unsigned needed_roms(const struct machine_memory *memory,
                            const struct machine_config *config)
{
    bool boots = !config->program || program_is_medium(config->program) ||
                 config->program->kind == PROGRAM_EXPANSION_ROM ||
                 (config->program->kind == PROGRAM_CARTRIDGE && config->reset == RESET_COMPUTER);
    if (!boots)
        return config->program->kind == PROGRAM_CARTRIDGE && config->rom_dir ? ROM_BIT(STORE_OS7)
                                                                             : 0;
    if (config->reset == RESET_CARTRIDGE)
        return ROM_BIT(STORE_OS7);
    /* EOS takes its port numbers from OS-7. */
    return ROM_BIT(STORE_OS7) | (is_adam(memory) ? ROM_BIT(STORE_EOS) | ROM_BIT(STORE_WRITER) : 0);
}

static bool fit_system_roms(struct machine_memory *memory, const struct machine_config *config,
                            struct diag *diag)
{
    struct roms *roms = &memory->roms;
    if (!roms_load(roms, config->rom_dir, needed_roms(memory, config), diag))
        return config->program && !config->rom_dir ? diag_prefix(diag, "%s", config->program->name)
                                                   : false;
    if (!(roms->found & ROM_BIT(STORE_OS7)))
        fit_stub(memory);
    fit_rom(memory, STORE_OS7, roms->os7, OS7_BYTES);
    if (roms->found & ROM_BIT(STORE_EOS))
        fit_rom(memory, STORE_EOS, roms->eos, EOS_BYTES);
    if (roms->found & ROM_BIT(STORE_WRITER))
        fit_rom(memory, STORE_WRITER, roms->writer, WRITER_BYTES);
    memset(memory->cartridge, ERASED, CARTRIDGE_SPACE);
    fit_rom(memory, STORE_CARTRIDGE, memory->cartridge, 0);
    return true;
}

/* An ADAM's RAM is reported to wake with FF at its odd addresses. */
static void fill_as_at_power_on(struct machine_memory *memory)
{
    for (size_t address = 1; is_adam(memory) && address < ADDRESS_SPACE; address += 2)
        memory->ram[address] = 0xFF;
}

static void load_cartridge(struct machine_memory *memory, const struct program *program)
{
    memory->start_map = MAP_CARTRIDGE_RESET;
    if (program->size > CARTRIDGE_SPACE) {
        fit_rom(memory, STORE_CARTRIDGE, program->bytes, CARTRIDGE_SPACE);
        memory->bank_count = (unsigned)(program->size / PROGRAM_BANK_BYTES);
        return;
    }
    memcpy(memory->cartridge, program->bytes, program->size);
    size_t chips = (program->size + SELECT_BYTES - 1) / SELECT_BYTES;
    fit_rom(memory, STORE_CARTRIDGE, memory->cartridge, chips * SELECT_BYTES);
    memory->unvisited = ~first_pages(program->origin + program->size + PAGE_BYTES - 1);
}

static void load_expansion_rom(struct machine_memory *memory, const struct program *program)
{
    memcpy(memory->cartridge, program->bytes, program->size);
    fit_rom(memory, STORE_EXPANSION_ROM, memory->cartridge, CARTRIDGE_SPACE);
}

/* Where a raw program's bytes go, once a chip has been fitted there if there was none. */
static uint8_t *claim(struct machine_memory *memory, const struct memory_desc *region,
                      size_t offset)
{
    struct chip *chip = &memory->chips[region->store];
    uint64_t page = BIT(offset >> PAGE_BITS);
    if (region->store == STORE_OS7 && !chip->program) {
        memset(memory->roms.os7, ERASED, OS7_BYTES);
        memory->stub_size = 0;
    }
    if (chip->ram && !(chip->fitted & page))
        notes_add(memory->notes, NOTE_RAM_ADDED,
                  "A %s has no memory at %04zX; RAM is assumed there to hold the program.",
                  memory->host->title, offset);
    chip->fitted |= first_pages(SELECT_BYTES) << (offset - offset % SELECT_BYTES) / PAGE_BYTES;
    chip->program |= page;
    if (chip->ram)
        return chip->ram + offset;
    return (region->store == STORE_OS7 ? memory->roms.os7 : memory->cartridge) + offset;
}

/* An earlier byte of the program that lands on the same cell of a mirrored RAM; or -1. */
static int clashing_mirror(const struct program *program, const struct memory_desc *region,
                           uint16_t address)
{
    int step = region->address_mask + 1;
    for (int mirror = address - step; mirror >= region->first; mirror -= step) {
        if (program_has_byte(program, (uint16_t)mirror) &&
            program->bytes[mirror - program->origin] != program->bytes[address - program->origin])
            return mirror;
    }
    return -1;
}

static bool load_raw(struct machine_memory *memory, const struct program *program,
                     struct diag *diag)
{
    memory->start_map = MAP_ALL_RAM;
    memory->unvisited = program->kind == PROGRAM_RAW ? UINT64_MAX : 0;
    for (size_t i = 0; i < program->size; i++) {
        uint16_t address = (uint16_t)(program->origin + i);
        if (!program_has_byte(program, address))
            continue;
        const struct memory_desc *region = host_region(memory->host, MAP_ALL_RAM, address);
        int mirror = clashing_mirror(program, region, address);
        if (mirror >= 0)
            return diag_fail(diag,
                             "%s: %04X and %04X are the same byte on a %s, where %04X-%04X is %s; "
                             "move the program to 8000h, or use --host adam",
                             program->name, (unsigned)mirror, address, memory->host->title,
                             region->first, region->last, region->meaning);
        *claim(memory, region, address & region->address_mask) = program->bytes[i];
        memory->unvisited &= ~BIT(address >> PAGE_BITS);
    }
    return true;
}

static bool load_cpm(struct machine_memory *memory, const struct program *program,
                     struct diag *diag)
{
    if (is_coleco(memory) && !is_adam(memory))
        return diag_fail(diag,
                         "%s: a CP/M program needs 64K of RAM and a %s has 1K; use --host adam or "
                         "--host z80",
                         program->name, memory->host->title);
    cpm_install(memory->ram);
    memory->watched_writes = BIT(CPM_SYSTEM >> PAGE_BITS);
    memory->chips[STORE_RAM].program = BIT(0) | memory->watched_writes;
    return load_raw(memory, program, diag);
}

static bool check_adam_settings(const struct machine_memory *memory,
                                const struct machine_config *config, struct diag *diag)
{
    const struct program *program = config->program;
    const struct program *medium = config->media_count ? config->media[0] : NULL;
    if (program_is_medium(program))
        medium = program;
    if (medium && !is_adam(memory))
        return diag_fail(diag, "%s: the host %s has no drive for it; use --host adam", medium->name,
                         memory->host->name);
    if (program && program->kind == PROGRAM_EXPANSION_ROM && !is_adam(memory))
        return diag_fail(diag, "%s: this is an ADAM's expansion ROM; use --host adam",
                         program->name);
    if ((config->reset || config->dma_on_pins || config->drives) && !is_adam(memory))
        return diag_fail(diag,
                         "the host %s has no AdamNet and no choice of resets; use --host adam",
                         memory->host->name);
    if (config->reset && program_starts_directly(program))
        return diag_fail(diag,
                         "%s: this program is started directly, so no reset button applies; the "
                         "buttons are for cartridges, disks and data packs",
                         program->name);
    return true;
}

bool memory_setup(struct machine_memory *memory, const struct machine_config *config,
                  struct notes *notes, struct diag *diag)
{
    const struct program *program = config->program;
    memory->host = config->host;
    memory->program = program;
    memory->notes = notes;
    if (program && program->warning)
        notes_add(notes, NOTE_ASSEMBLY, "%s", program->warning);
    fit_ram(memory, STORE_RAM, memory->ram, ADDRESS_SPACE);
    fit_ram(memory, STORE_EXPANSION_RAM, memory->expansion_ram,
            is_adam(memory) ? ADDRESS_SPACE : 0);
    fit_ram(memory, STORE_SGM_RAM, memory->sgm_ram, SGM_RAM_BYTES);
    if (!check_adam_settings(memory, config, diag))
        return false;
    if (is_coleco(memory) && !fit_system_roms(memory, config, diag))
        return false;

    if (program && program->kind == PROGRAM_RAW)
        return load_raw(memory, program, diag);
    if (program && program->kind == PROGRAM_CPM)
        return load_cpm(memory, program, diag);
    if (!is_coleco(memory) && !program)
        return diag_fail(diag, "nothing to run: the host %s has no ROM, so give it a program",
                         memory->host->name);
    if (!is_coleco(memory))
        return diag_fail(diag,
                         "%s: this is a cartridge, and the host %s has no slot for one; use --host "
                         "colecovision or --host adam",
                         program->name, memory->host->name);
    fill_as_at_power_on(memory);
    if (program && program->kind == PROGRAM_CARTRIDGE)
        load_cartridge(memory, program);
    if (program && program->kind == PROGRAM_EXPANSION_ROM)
        load_expansion_rom(memory, program);
    if (config->reset)
        memory->start_map =
            config->reset == RESET_CARTRIDGE ? MAP_CARTRIDGE_RESET : MAP_COMPUTER_RESET;
    return true;
}

static bool program_uses_cell(const struct program *program, const struct memory_desc *region,
                              uint16_t address)
{
    unsigned step = region->address_mask + 1U;
    for (unsigned mirror = region->first + (address - region->first) % step; mirror <= region->last;
         mirror += step) {
        if (program_has_byte(program, (uint16_t)mirror))
            return true;
    }
    return false;
}

/* The top of the highest gap that is roomy enough, or else of the largest. */
uint16_t memory_stack_for(const struct machine_memory *memory, const struct program *program)
{
    const struct host_desc *host = memory->host;
    unsigned best_top = host->stack_top;
    unsigned best_room = 0;
    unsigned room = 0;
    for (unsigned above = host->stack_top; above > host->stack_floor && room < STACK_ROOM;
         above--) {
        uint16_t address = (uint16_t)(above - 1);
        const struct memory_desc *region = host_region(host, MAP_ALL_RAM, address);
        room = program_uses_cell(program, region, address) ? 0 : room + 1;
        if (room > best_room) {
            best_room = room;
            best_top = address + room;
        }
    }
    return (uint16_t)best_top;
}
