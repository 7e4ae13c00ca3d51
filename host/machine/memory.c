#include "host/machine/memory.h"

#include "base/core/level.h"

#include <string.h>

enum {
    BANK_SELECTS = 0xFFC0, /* a read from here up selects a MegaCart's bank */
    SWITCHED_BANK = 0xC000,
    OPCODE_HALT = 0x76,
};

static uint16_t page_address(unsigned page)
{
    return (uint16_t)(page << PAGE_BITS);
}

/* The bit, in a chip's masks, of what the region selects at this address. */
static uint64_t chip_bit(const struct memory_desc *region, uint16_t address)
{
    return BIT((address & region->address_mask) >> PAGE_BITS);
}

static bool holds_program(const struct machine_memory *memory, const struct memory_desc *region,
                          uint16_t address)
{
    return memory->chips[region->store].program & chip_bit(region, address);
}

static bool is_stub(const struct machine_memory *memory, const struct memory_desc *region)
{
    return region->store == STORE_OS7 && memory->stub_size > 0;
}

static bool is_megacart(const struct machine_memory *memory, const struct memory_desc *region)
{
    return region->store == STORE_CARTRIDGE && memory->bank_count > 0;
}

/* Whether the region, once mapped in, would cover some of the program. */
static bool hides_program(const struct machine_memory *memory, const struct memory_desc *region)
{
    const struct memory_desc *home = host_region(memory->host, memory->start_map, region->first);
    if (home->store == region->store)
        return false;
    uint64_t pages = (BIT(region->last >> PAGE_BITS) << 1) - BIT(region->first >> PAGE_BITS);
    return memory->chips[home->store].program & pages;
}

/* A ROM that the user has not supplied never takes the place of a loaded program. */
static const struct memory_desc *choose_region(struct machine_memory *memory, uint16_t address)
{
    const struct memory_desc *region = host_region(memory->host, memory->map, address);
    if (!hides_program(memory, region))
        return region;
    if (memory->chips[region->store].fitted && !is_stub(memory, region)) {
        notes_add(memory->notes, NOTE_PROGRAM_HIDDEN,
                  "Memory map %02X put %s over the program, at %04X-%04X.",
                  memory->map & (MAP_LOWER | MAP_UPPER), region->meaning, region->first,
                  region->last);
        return region;
    }
    notes_add(memory->notes, NOTE_MAP_HELD,
              "Memory map %02X would put %s over the program, at %04X-%04X. No such ROM is loaded, "
              "so the RAM was left there; a real ADAM would switch it out.",
              memory->map & (MAP_LOWER | MAP_UPPER), region->meaning, region->first, region->last);
    return host_region(memory->host, memory->start_map, address);
}

static struct page find_page(const struct machine_memory *memory, const struct memory_desc *region,
                             uint16_t address)
{
    const struct chip *chip = &memory->chips[region->store];
    if (!(chip->fitted & chip_bit(region, address)))
        return (struct page){.region = region};
    size_t offset = address & region->address_mask;
    if (is_megacart(memory, region)) {
        size_t bank = address >= SWITCHED_BANK ? memory->bank : memory->bank_count - 1;
        offset = bank * PROGRAM_BANK_BYTES + offset % PROGRAM_BANK_BYTES;
    }
    return (struct page){region, chip->bytes + offset, chip->ram ? chip->ram + offset : NULL};
}

static void map_page(struct machine_memory *memory, unsigned index,
                     const struct memory_desc *region)
{
    uint16_t address = page_address(index);
    struct page page = find_page(memory, region, address);
    memory->layout[index] = page;

    struct route route = {
        .device = page.bytes ? region->device : NULL,
        .isolated = region->on_console && memory->host->wiring == WIRING_ADAM,
        .on_console = region->on_console,
    };
    memory->routes[true][index] = route;
    route.answers = page.bytes != NULL;
    memory->routes[false][index] = route;

    bool read_has_effect = is_stub(memory, region) || (memory->unvisited & BIT(index)) ||
                           (is_megacart(memory, region) && index == BANK_SELECTS >> PAGE_BITS);
    bool write_has_effect = (memory->watched_writes & BIT(index)) ||
                            (!page.ram && holds_program(memory, region, address));
    uint8_t *sink = page.ram ? page.ram : memory->scratch;
    memory->pages.read[index] = read_has_effect ? NULL : page.bytes;
    memory->pages.write[index] = write_has_effect || !page.bytes ? NULL : sink;
}

void memory_set_map(struct machine_memory *memory, uint8_t map)
{
    memory->map = map;
    for (unsigned index = 0; index < PAGE_COUNT; index++)
        map_page(memory, index, choose_region(memory, page_address(index)));
}

static void select_bank(struct machine_memory *memory, unsigned bank)
{
    memory->bank = bank;
    for (unsigned index = SWITCHED_BANK >> PAGE_BITS; index < PAGE_COUNT; index++)
        map_page(memory, index, memory->layout[index].region);
}

/* Running on through an empty ROM would end somewhere misleading, so a call stops the Z80. */
static uint8_t read_missing_os7(struct machine_memory *memory, enum cycle_kind kind,
                                uint16_t address)
{
    if (kind != CYCLE_FETCH) {
        notes_add(memory->notes, NOTE_OS7_READ,
                  "The program read OS-7 at %04X and got FF, as no system ROMs are loaded; give "
                  "--rom-dir.",
                  address);
        return 0xFF;
    }
    notes_add(memory->notes, NOTE_OS7_CALL,
              "The program jumped into OS-7 at %04X and was halted, as no system ROMs are loaded; "
              "give --rom-dir.",
              address);
    memory->stranded = true;
    return OPCODE_HALT;
}

/* A halted Z80 fetches from the address after its HALT. */
static bool has_strayed(const struct machine_memory *memory, uint16_t address)
{
    const uint8_t *page = memory->layout[address >> PAGE_BITS].bytes;
    bool is_blank = page && memcmp(page, page + 1, PAGE_BYTES - 1) == 0;
    return (is_blank || address == 0) &&
           memory_peek(memory, (uint16_t)(address - 1)) != OPCODE_HALT;
}

/* Empty memory runs as NOPs, round to the program again, which would pass for its own doing. */
static void visit(struct machine_memory *memory, enum cycle_kind kind, uint16_t address)
{
    const struct program *program = memory->program;
    unsigned index = address >> PAGE_BITS;
    const struct memory_desc *region = memory->layout[index].region;
    if (program->kind == PROGRAM_RAW && kind == CYCLE_FETCH && has_strayed(memory, address))
        notes_add(memory->notes, NOTE_STRAYED,
                  "The Z80 ran out of the program, by way of %04X, so what followed was not meant. "
                  "The program was started directly, with no system to call or return to; end it "
                  "with HALT.",
                  address);
    if (program->kind == PROGRAM_CARTRIDGE && region->store == STORE_CARTRIDGE)
        notes_add(
            memory->notes, NOTE_STRAYED,
            "The cartridge's file ends at %04zX, but %04X was read, and gave FF. The file may "
            "be truncated.",
            program->origin + program->size - 1, address);
    memory->unvisited &= ~BIT(index);
    map_page(memory, index, region);
}

uint8_t memory_read(struct machine_memory *memory, enum cycle_kind kind, uint16_t address)
{
    const struct memory_desc *region = memory->layout[address >> PAGE_BITS].region;
    if (memory->unvisited & BIT(address >> PAGE_BITS))
        visit(memory, kind, address);
    if (is_stub(memory, region) && address >= memory->stub_size)
        return read_missing_os7(memory, kind, address);
    if (address >= BANK_SELECTS && is_megacart(memory, region))
        select_bank(memory, address & (memory->bank_count - 1));
    return (uint8_t)memory_peek(memory, address);
}

void memory_write(struct machine_memory *memory, uint16_t address, uint8_t data)
{
    const struct page *page = &memory->layout[address >> PAGE_BITS];
    if (page->ram)
        page->ram[address % PAGE_BYTES] = data;
    else if (holds_program(memory, page->region, address))
        notes_add(memory->notes, NOTE_WRITE_LOST,
                  "A write to %04X was lost: on a %s that is %s, which cannot be written. Its RAM "
                  "is at 7000-73FF.",
                  address, memory->host->title, page->region->meaning);
}

int memory_peek(const struct machine_memory *memory, uint16_t address)
{
    const uint8_t *bytes = memory->layout[address >> PAGE_BITS].bytes;
    return bytes ? bytes[address % PAGE_BYTES] : -1;
}
