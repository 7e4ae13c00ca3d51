/* Joins a host's tables, its memory and its devices into a running machine. */
#include "host/machine/machine.h"

#include "base/core/memory.h"
#include "host/devices/cpm.h"
#include "host/devices/typist.h"
#include "host/machine/clock.h"
#include "host/machine/memory.h"

enum {
    PORT_COUNT = 256,
    PORT_CYCLE_KINDS = CYCLE_ACKNOWLEDGE - CYCLE_IN + 1,
    NET_RESET = 0x01,
    NET_EOS_ENABLE = 0x02,
    MODEM_IDLE = 0x05, /* an 8251 that is ready to send, and has received nothing */
    SGM_SOUND_REGISTERS = 16,
    SGM_UPPER_RAM_ON = 0x01,
    SGM_LOWER_RAM_OFF = 0x02,
};

struct machine {
    const struct host_desc *host;
    const struct program *program;
    struct machine_outputs outputs;
    const struct port_desc *ports[2][PORT_COUNT];           /* by enum port_access */
    struct route port_routes[PORT_CYCLE_KINDS][PORT_COUNT]; /* from CYCLE_IN */
    struct controllers controllers;
    struct cpm cpm;
    struct vdp vdp;
    struct font font;
    struct adamnet net; /* its `ram` is NULL where there is none */
    bool dma_on_pins;
    struct typist typist;
    uint64_t next_scan; /* of the net and the script */
    uint8_t sgm_register;
    uint8_t sgm_sound[SGM_SOUND_REGISTERS];
    struct notes notes;
    struct machine_memory memory;
};

static bool is_memory_cycle(enum cycle_kind kind)
{
    return kind < CYCLE_IN;
}

/* The console's decoder sees neither /RD nor /M1, so it takes an acknowledge for a read. */
static const struct port_desc *selected_port(const struct machine *machine, enum cycle_kind kind,
                                             uint8_t port)
{
    const struct port_desc *row = machine->ports[kind == CYCLE_OUT ? PORT_WRITE : PORT_READ][port];
    return row && (kind != CYCLE_ACKNOWLEDGE || row->on_console) ? row : NULL;
}

static struct route port_route(const struct machine *machine, enum cycle_kind kind, uint8_t port)
{
    struct route route = {.isolated = (port & machine->host->isolated_ports) != 0};
    const struct port_desc *row = selected_port(machine, kind, port);
    if (row) {
        route.device = row->device;
        route.answers = row->access == PORT_READ;
        route.remaps = row->action == ACTION_MEMORY_MAP || row->action == ACTION_NET_RESET ||
                       row->action == ACTION_SGM_UPPER_RAM || row->action == ACTION_SGM_LOWER_RAM;
        route.on_console = row->on_console;
        route.waits = row->waits;
    }
    return route;
}

static void decode_ports(struct machine *machine)
{
    for (unsigned port = 0; port < PORT_COUNT; port++) {
        machine->ports[PORT_READ][port] = host_port(machine->host, PORT_READ, (uint8_t)port);
        machine->ports[PORT_WRITE][port] = host_port(machine->host, PORT_WRITE, (uint8_t)port);
        for (unsigned kind = 0; kind < PORT_CYCLE_KINDS; kind++)
            machine->port_routes[kind][port] = port_route(machine, CYCLE_IN + kind, (uint8_t)port);
    }
}

/* The devices count the clocks that the host was built with, whatever the Z80 is given. */
static uint64_t device_clock(const struct host_desc *host, uint64_t z80_clock)
{
    if (host_has_own_clock(host))
        return z80_clock;
    return z80_clock * (uint64_t)host->clock_period / (uint64_t)host->own_clock_period;
}

/* The Z80's first clock at or after one of theirs. */
static uint64_t z80_clock_at(const struct host_desc *host, uint64_t clock)
{
    if (host_has_own_clock(host) || clock == UINT64_MAX)
        return clock;
    uint64_t period = (uint64_t)host->clock_period;
    return (clock * (uint64_t)host->own_clock_period + period - 1) / period;
}

static void update_outputs(struct machine *machine)
{
    machine->outputs.nmi_low = vdp_interrupt_low(&machine->vdp);
    uint64_t interrupt = vdp_next_interrupt(&machine->vdp);
    machine->outputs.next_event = z80_clock_at(
        machine->host, interrupt < machine->next_scan ? interrupt : machine->next_scan);
}

static bool insert(struct machine *machine, const struct program *image, struct diag *diag)
{
    if (!program_is_medium(image))
        return diag_fail(diag, "%s: not the image of a disk (.dsk) or a data pack (.ddp)",
                         image->name);
    return adamnet_insert(&machine->net, image) ||
           diag_fail(diag,
                     "%s: no drive is left for it; an ADAM takes four disks and two data packs",
                     image->name);
}

static bool fit_devices(struct machine *machine, const struct machine_config *config,
                        struct diag *diag)
{
    const struct program *program = config->program;
    /* Our stand-in for CP/M lies where the net's control blocks would. */
    if (config->host->wiring == WIRING_ADAM && !(program && program->kind == PROGRAM_CPM))
        machine->net.ram = machine->memory.ram;
    machine->net.pace = config->drives;
    machine->dma_on_pins = config->dma_on_pins;
    machine->outputs.dma = machine->net.dma;
    machine->typist = (struct typist){
        .script = config->script,
        .clock_period = config->host->own_clock_period,
        .net = &machine->net,
        .controllers = &machine->controllers,
        .vdp = &machine->vdp,
        .font = &machine->font,
    };
    machine->next_scan = machine->net.ram || config->script ? ADAMNET_SCAN_CLOCKS : UINT64_MAX;
    font_from_roms(&machine->font, &machine->memory.roms);
    vdp_init(&machine->vdp);
    if (program_is_medium(program) && !insert(machine, program, diag))
        return false;
    for (size_t i = 0; i < config->media_count; i++) {
        if (!insert(machine, config->media[i], diag))
            return false;
    }
    return typist_check(&machine->typist, config->host, diag);
}

struct machine *machine_create(const struct machine_config *config, struct diag *diag)
{
    struct machine *machine = must_alloc(1, sizeof *machine);
    machine->host = config->host;
    machine->program = config->program;
    if (!memory_setup(&machine->memory, config, &machine->notes, diag) ||
        !fit_devices(machine, config, diag)) {
        machine_destroy(machine);
        return NULL;
    }
    decode_ports(machine);
    machine_reset(machine);
    return machine;
}

void machine_destroy(struct machine *machine)
{
    if (!machine)
        return;
    cpm_finish(&machine->cpm);
    adamnet_finish(&machine->net);
    free(machine);
}

void machine_start(struct machine *machine, struct z80_registers *registers)
{
    const struct program *program = machine->program;
    if (!program_starts_directly(program))
        return;
    registers->pc = program->entry;
    registers->sp =
        program->kind == PROGRAM_CPM ? CPM_STACK : memory_stack_for(&machine->memory, program);
}

void machine_reset(struct machine *machine)
{
    memory_set_map(&machine->memory, machine->memory.start_map);
    machine->memory.stranded = false;
    vdp_reset(&machine->vdp);
    adamnet_reset(&machine->net);
    update_outputs(machine);
}

const struct z80_pages *machine_pages(const struct machine *machine)
{
    return &machine->memory.pages;
}

const struct machine_outputs *machine_outputs(const struct machine *machine)
{
    return &machine->outputs;
}

struct route machine_route(const struct machine *machine, enum cycle_kind kind, uint16_t address)
{
    if (is_memory_cycle(kind))
        return machine->memory.routes[kind == CYCLE_WRITE][address >> PAGE_BITS];
    if (kind >= CYCLE_KINDS_ON_BUS)
        return (struct route){0};
    return machine->port_routes[kind - CYCLE_IN][address % PORT_COUNT];
}

/*
 * A frame can end within the very instruction that then clears the interrupt. The Z80 latches
 * that short pulse, so /NMI is left low until the instruction's end.
 */
static void finish_port_access(struct machine *machine, uint64_t clock, bool was_interrupting)
{
    bool fell_unseen = was_interrupting && !machine->outputs.nmi_low;
    update_outputs(machine);
    if (fell_unseen && !machine->outputs.nmi_low) {
        machine->outputs.nmi_low = true;
        machine->outputs.next_event = clock;
    }
}

static uint8_t read_port(struct machine *machine, enum port_action action)
{
    switch (action) {
    case ACTION_VDP_DATA:
        return vdp_read_data(&machine->vdp);
    case ACTION_VDP_CONTROL:
        return vdp_read_status(&machine->vdp);
    case ACTION_PAD_1:
    case ACTION_PAD_2:
        return controllers_read(&machine->controllers, action == ACTION_PAD_2);
    case ACTION_MODEM_DATA:
        return 0;
    case ACTION_MODEM_STATUS:
        return MODEM_IDLE;
    case ACTION_SGM_DATA:
        return machine->sgm_sound[machine->sgm_register];
    default:
        return 0xFF;
    }
}

static void change_map(struct machine *machine, unsigned mask, unsigned bits)
{
    uint8_t map = (uint8_t)((machine->memory.map & ~mask) | (bits & mask));
    if (map != machine->memory.map)
        memory_set_map(&machine->memory, map);
}

static void write_port(struct machine *machine, enum port_action action, uint8_t data)
{
    switch (action) {
    case ACTION_VDP_DATA:
        vdp_write_data(&machine->vdp, data);
        break;
    case ACTION_VDP_CONTROL:
        vdp_write_control(&machine->vdp, data);
        break;
    case ACTION_SELECT_KEYPAD:
    case ACTION_SELECT_JOYSTICK:
        machine->controllers.keypad_selected = action == ACTION_SELECT_KEYPAD;
        break;
    case ACTION_MEMORY_MAP:
        change_map(machine, MAP_LOWER | MAP_UPPER, data);
        break;
    case ACTION_NET_RESET:
        change_map(machine, MAP_EOS, data & NET_EOS_ENABLE ? MAP_EOS : 0);
        if (data & NET_RESET)
            adamnet_reset_nodes(&machine->net);
        break;
    case ACTION_SGM_ADDRESS:
        machine->sgm_register = data % SGM_SOUND_REGISTERS;
        break;
    case ACTION_SGM_DATA:
        machine->sgm_sound[machine->sgm_register] = data;
        break;
    case ACTION_SGM_UPPER_RAM:
        change_map(machine, MAP_SGM_UPPER, data & SGM_UPPER_RAM_ON ? MAP_SGM_UPPER : 0);
        break;
    case ACTION_SGM_LOWER_RAM:
        change_map(machine, MAP_SGM_LOWER, data & SGM_LOWER_RAM_OFF ? 0 : MAP_SGM_LOWER);
        break;
    default:
        break;
    }
}

static uint8_t access_port(struct machine *machine, enum cycle_kind kind, uint8_t port,
                           uint8_t data, uint64_t clock)
{
    const struct port_desc *row = selected_port(machine, kind, port);
    if (!row)
        return data;
    vdp_advance(&machine->vdp, device_clock(machine->host, clock));
    bool was_interrupting = vdp_interrupt_low(&machine->vdp);
    if (kind == CYCLE_OUT)
        write_port(machine, row->action, data);
    else
        data = read_port(machine, row->action);
    finish_port_access(machine, clock, was_interrupting);
    return data;
}

uint8_t machine_read(struct machine *machine, enum cycle_kind kind, uint16_t address,
                     uint64_t clock)
{
    if (is_memory_cycle(kind))
        return memory_read(&machine->memory, kind, address);
    return access_port(machine, kind, (uint8_t)address, 0xFF, clock);
}

void machine_write(struct machine *machine, enum cycle_kind kind, uint16_t address, uint8_t data,
                   uint64_t clock)
{
    if (!is_memory_cycle(kind)) {
        access_port(machine, kind, (uint8_t)address, data, clock);
        return;
    }
    memory_write(&machine->memory, address, data);
    if (address >= CPM_SYSTEM && machine->program && machine->program->kind == PROGRAM_CPM) {
        cpm_write(&machine->cpm, address, data, &machine->notes);
        machine->outputs.exited = machine->cpm.exited;
    }
}

static void scan(struct machine *machine, uint64_t clock)
{
    machine->next_scan = (clock / ADAMNET_SCAN_CLOCKS + 1) * ADAMNET_SCAN_CLOCKS;
    typist_advance(&machine->typist, clock);
    if (!machine->net.ram)
        return;
    adamnet_scan(&machine->net, clock);
    if (machine->dma_on_pins)
        machine->outputs.dma_count = machine->net.dma_count;
    if (machine->net.printer.full)
        notes_add(&machine->notes, NOTE_PAPER_FULL, "Only the first 1 MiB of printing was kept.");
}

void machine_advance(struct machine *machine, uint64_t clock)
{
    uint64_t now = device_clock(machine->host, clock);
    vdp_advance(&machine->vdp, now);
    machine->outputs.dma_count = 0;
    if (now >= machine->next_scan)
        scan(machine, now);
    update_outputs(machine);
}

const struct port_desc *machine_port(const struct machine *machine, enum port_access access,
                                     uint8_t port)
{
    return machine->ports[access][port];
}

const struct memory_desc *machine_region(const struct machine *machine, uint16_t address)
{
    return machine->memory.layout[address >> PAGE_BITS].region;
}

int machine_peek(const struct machine *machine, uint16_t address)
{
    return memory_peek(&machine->memory, address);
}

bool machine_may_interrupt(const struct machine *machine)
{
    return !machine->memory.stranded && vdp_next_interrupt(&machine->vdp) != UINT64_MAX;
}

char *machine_screen_text(const struct machine *machine)
{
    if (machine->cpm.console.length > 0)
        return must_strdup(strbuf_text(&machine->cpm.console));
    return vdp_screen_text(&machine->vdp, &machine->font);
}

char *machine_printer_text(const struct machine *machine)
{
    return printer_text(&machine->net.printer);
}

const struct vdp *machine_vdp(const struct machine *machine)
{
    return machine->host->wiring == WIRING_DIRECT ? NULL : &machine->vdp;
}

const struct medium *machine_medium(const struct machine *machine, const struct program *image,
                                    const char **drive)
{
    for (size_t i = 0; image && i < ADAMNET_DRIVES; i++) {
        if (machine->net.drives[i].medium.source == image) {
            *drive = adamnet_drive_name(i);
            return &machine->net.drives[i].medium;
        }
    }
    return NULL;
}

const struct script_step *machine_script_step(const struct machine *machine)
{
    return typist_step(&machine->typist);
}

void machine_note_shadowed(struct machine *machine, uint16_t address)
{
    notes_add(
        &machine->notes, NOTE_SHADOWED,
        "The card takes over address %04X, where the code starts, so the Z80 fetches from the "
        "card instead. Move the code clear of it: with org or --origin for a program, "
        "--reg PC= for wave, or \"origin\" in a plan.",
        address);
}

const char *machine_note(const struct machine *machine, size_t index)
{
    return notes_at(&machine->notes, index);
}
