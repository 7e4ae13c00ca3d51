#include "host/devices/adamnet.h"

#include <assert.h>

enum {
    PCB_NEW_ADDRESS = 1,
    PCB_DCB_COUNT = 3,
    PCB_BYTES = 4,
    PCB_SYNC_1 = 1,
    PCB_SYNC_2 = 2,
    PCB_RELOCATE = 3,
    PCB_RESET_NODES = 4,
    PCB_WAIT = 5,
    MOST_DCBS = 15,
    NET_RESET = 0x01, /* in a write to its port */
};

enum {
    DCB_BUFFER = 1,
    DCB_LENGTH = 3,
    DCB_BLOCK = 5,
    DCB_UNIT = 9,
    DCB_NODE = 16,
    DCB_LARGEST_MESSAGE = 17,
    DCB_IS_BLOCK_DEVICE = 19,
    DCB_NODE_STATUS = 20,
    DCB_BYTES = 21,
};

enum command {
    COMMAND_STATUS = 1,
    COMMAND_RESET,
    COMMAND_WRITE,
    COMMAND_READ,
};

enum reply {
    REPLY_LATER, /* the command stays in place */
    REPLY_DONE = 0x80,
    REPLY_NO_KEY = 0x8C,
    REPLY_TIMEOUT = 0x9B,
};

enum {
    NODE_KEYBOARD = 1,
    NODE_PRINTER = 2,
    NODE_DISK_1 = 4,
    NODE_TAPES = 8,
    NIBBLE = 0x0F,
    PRINTER_MESSAGE = 16,
};

enum {
    DRIVE_NO_SUCH_BLOCK = 2,
    DRIVE_EMPTY = 3,
    DRIVE_ABSENT = 4,
    DISK_STATUS = 0x40,
    FORMAT_BLOCK = 0xFACE, /* a write to it formats a disk */
};

enum {
    QUICK_BYTES_A_SCAN = 256,
    WIRE_BYTES_A_SCAN = 6, /* 160 us each */
    SEEK_CLOCKS = 100 * ADAMNET_SCAN_CLOCKS,
};

static void log_dma(struct adamnet *net, uint16_t address, bool write)
{
    assert(net->dma_count < ADAMNET_DMA_ROOM);
    net->dma[net->dma_count++] = (struct dma_transfer){address, net->ram[address], write};
}

static uint8_t get(struct adamnet *net, unsigned address)
{
    log_dma(net, (uint16_t)address, false);
    return net->ram[(uint16_t)address];
}

static uint16_t get_word(struct adamnet *net, unsigned address)
{
    uint8_t low = get(net, address);
    return (uint16_t)(get(net, address + 1) << 8 | low);
}

static void put(struct adamnet *net, unsigned address, unsigned data)
{
    net->ram[(uint16_t)address] = (uint8_t)data;
    log_dma(net, (uint16_t)address, true);
}

static size_t first_drive(enum program_kind kind)
{
    return kind == PROGRAM_DISK ? 0 : ADAMNET_DISKS;
}

/* Into the first free drive of its kind. */
static bool insert(struct adamnet *net, const struct program *image, struct diag *diag)
{
    if (!program_is_medium(image))
        return diag_fail(diag, "%s: not the image of a disk (.dsk) or a data pack (.ddp)",
                         image->name);
    size_t end = image->kind == PROGRAM_DISK ? ADAMNET_DISKS : ADAMNET_DRIVES;
    for (size_t i = first_drive(image->kind); i < end; i++) {
        if (!net->drives[i].medium.source) {
            net->drives[i].medium =
                (struct medium){.source = image, .bytes = must_copy(image->bytes, image->size, 1)};
            return true;
        }
    }
    return diag_fail(diag,
                     "%s: no drive is left for it; an ADAM takes four disks and two data packs",
                     image->name);
}

bool adamnet_can_swap(const struct adamnet *net, enum program_kind kind)
{
    return net->drives[first_drive(kind) + 1].medium.source != NULL;
}

void adamnet_swap(struct adamnet *net, enum program_kind kind)
{
    struct drive *drives = &net->drives[first_drive(kind)];
    struct drive first = {.medium = drives[0].medium};
    drives[0] = (struct drive){.medium = drives[1].medium};
    drives[1] = first;
    net->transfer.drive = NULL; /* its command is still in place, so it starts again */
}

const struct medium *machine_medium(const struct machine *machine, const struct program *image,
                                    const char **drive)
{
    static const char *const names[ADAMNET_DRIVES] = {"disk 1", "disk 2",      "disk 3",
                                                      "disk 4", "data pack 1", "data pack 2"};
    const struct adamnet *net = (const struct adamnet *)machine_device(machine, &adamnet_kind);
    for (size_t i = 0; net && image && i < ADAMNET_DRIVES; i++) {
        if (net->drives[i].medium.source == image) {
            *drive = names[i];
            return &net->drives[i].medium;
        }
    }
    return NULL;
}

static void finish(struct device *device)
{
    struct adamnet *net = (struct adamnet *)device;
    for (size_t i = 0; i < ADAMNET_DRIVES; i++)
        free(net->drives[i].medium.bytes);
    strbuf_finish(&net->printer.paper);
}

static void reset_drive(struct drive *drive)
{
    drive->fault = 0;
    drive->has_sought = false;
}

/* The Z80's net reset reaches the nodes, and not the master. */
static void reset_nodes(struct adamnet *net)
{
    for (size_t i = 0; i < ADAMNET_DRIVES; i++)
        reset_drive(&net->drives[i]);
    net->transfer.drive = NULL;
    net->printer.backwards = false;
}

static void reset(struct device *device)
{
    struct adamnet *net = (struct adamnet *)device;
    net->pcb = ADAMNET_PCB;
    net->synchronised = false;
    reset_nodes(net);
}

static enum reply give_status(struct adamnet *net, uint16_t dcb, unsigned largest, unsigned status)
{
    put(net, dcb + DCB_LARGEST_MESSAGE, largest);
    put(net, dcb + DCB_LARGEST_MESSAGE + 1, largest >> 8);
    put(net, dcb + DCB_IS_BLOCK_DEVICE, largest == BLOCK_BYTES);
    put(net, dcb + DCB_NODE_STATUS, status);
    return REPLY_DONE;
}

static uint16_t message_length(struct adamnet *net, uint16_t dcb, uint16_t largest)
{
    uint16_t length = get_word(net, dcb + DCB_LENGTH);
    return length < largest ? length : largest;
}

static enum reply serve_keyboard(struct adamnet *net, uint16_t dcb, enum command command)
{
    if (command == COMMAND_STATUS)
        return give_status(net, dcb, 1, 0);
    if (command != COMMAND_READ)
        return command == COMMAND_RESET ? REPLY_DONE : REPLY_TIMEOUT;
    if (!net->has_key) {
        net->asked_at = net->clock;
        return REPLY_NO_KEY;
    }
    put(net, get_word(net, dcb + DCB_BUFFER), net->key);
    net->has_key = false;
    return REPLY_DONE;
}

static enum reply serve_printer(struct adamnet *net, uint16_t dcb, enum command command)
{
    if (command == COMMAND_STATUS)
        return give_status(net, dcb, PRINTER_MESSAGE, 0);
    if (command != COMMAND_WRITE)
        return command == COMMAND_RESET ? REPLY_DONE : REPLY_TIMEOUT;
    uint16_t buffer = get_word(net, dcb + DCB_BUFFER);
    uint16_t length = message_length(net, dcb, PRINTER_MESSAGE);
    for (unsigned i = 0; i < length; i++)
        printer_take(&net->printer, get(net, buffer + i));
    return REPLY_DONE;
}

static unsigned tapes_status(const struct adamnet *net)
{
    const struct drive *tapes = &net->drives[ADAMNET_DISKS];
    unsigned first = tapes[0].medium.source ? tapes[0].fault : DRIVE_EMPTY;
    unsigned second = tapes[1].medium.source ? tapes[1].fault : DRIVE_ABSENT;
    return second << 4 | first;
}

/*
 * A drive lets the first read of a block time out while it seeks, and serves the repeat. Coleco's
 * CP/M counts on that: it asks for one block too many, into a buffer that lies over its BIOS.
 */
static bool starts_seeking(const struct adamnet *net, struct drive *drive, uint32_t block)
{
    if (net->pace == DRIVES_QUICK || (drive->has_sought && drive->sought_block == block))
        return false;
    drive->has_sought = true;
    drive->sought_block = block;
    drive->ready_at = net->clock + (net->pace == DRIVES_SLOW ? SEEK_CLOCKS : 0);
    return true;
}

static enum reply start_transfer(struct adamnet *net, struct drive *drive, uint16_t dcb,
                                 enum command command)
{
    uint32_t block = get_word(net, dcb + DCB_BLOCK);
    block |= (uint32_t)get_word(net, dcb + DCB_BLOCK + 2) << 16;
    struct medium *medium = &drive->medium;
    drive->fault = 0;
    if (command == COMMAND_WRITE && block == FORMAT_BLOCK && drive < &net->drives[ADAMNET_DISKS]) {
        medium_format(medium);
        return REPLY_DONE;
    }
    if (block >= medium_blocks(medium)) {
        drive->fault = DRIVE_NO_SUCH_BLOCK;
        return REPLY_TIMEOUT;
    }
    if (command == COMMAND_READ && starts_seeking(net, drive, block))
        return REPLY_TIMEOUT;

    struct block_transfer *transfer = &net->transfer;
    *transfer = (struct block_transfer){
        .drive = drive, .dcb = dcb, .command = (uint8_t)command, .block = block};
    transfer->buffer = get_word(net, dcb + DCB_BUFFER);
    transfer->length = message_length(net, dcb, BLOCK_BYTES);
    if (command == COMMAND_READ)
        medium_read(medium, block, transfer->data);
    return REPLY_LATER;
}

static enum reply serve_drive(struct adamnet *net, struct drive *drive, uint16_t dcb,
                              enum command command)
{
    if (net->transfer.drive || (drive->has_sought && net->clock < drive->ready_at))
        return REPLY_LATER;
    if (command == COMMAND_RESET) {
        reset_drive(drive);
        return REPLY_DONE;
    }
    if (command != COMMAND_STATUS)
        return start_transfer(net, drive, dcb, command);
    bool is_disk = drive < &net->drives[ADAMNET_DISKS];
    return give_status(net, dcb, BLOCK_BYTES,
                       is_disk ? DISK_STATUS | drive->fault : tapes_status(net));
}

static enum reply serve_dcb(struct adamnet *net, uint16_t dcb, enum command command)
{
    unsigned node = get(net, dcb + DCB_NODE) & NIBBLE;
    if (node == NODE_KEYBOARD)
        return serve_keyboard(net, dcb, command);
    if (node == NODE_PRINTER)
        return serve_printer(net, dcb, command);
    if (node == NODE_TAPES) {
        bool second = (get(net, dcb + DCB_UNIT) & NIBBLE) != 0;
        return serve_drive(net, &net->drives[ADAMNET_DISKS + second], dcb, command);
    }
    /* A disk drive is on the net only if it was given a disk. */
    if (node >= NODE_DISK_1 && node < NODE_TAPES && net->drives[node - NODE_DISK_1].medium.source)
        return serve_drive(net, &net->drives[node - NODE_DISK_1], dcb, command);
    return REPLY_TIMEOUT;
}

/* The data moves first and the reply last. The Z80 cancels by changing the command. */
static void continue_transfer(struct adamnet *net)
{
    struct block_transfer *transfer = &net->transfer;
    if (get(net, transfer->dcb) != transfer->command) {
        transfer->drive = NULL;
        return;
    }
    unsigned end =
        transfer->done + (net->pace == DRIVES_SLOW ? WIRE_BYTES_A_SCAN : QUICK_BYTES_A_SCAN);
    for (; transfer->done < end && transfer->done < transfer->length; transfer->done++) {
        if (transfer->command == COMMAND_READ)
            put(net, transfer->buffer + transfer->done, transfer->data[transfer->done]);
        else
            transfer->data[transfer->done] = get(net, transfer->buffer + transfer->done);
    }
    if (transfer->done < transfer->length)
        return;
    if (transfer->command == COMMAND_WRITE)
        medium_write(&transfer->drive->medium, transfer->block, transfer->data, transfer->length);
    put(net, transfer->dcb, REPLY_DONE);
    transfer->drive = NULL;
}

static void serve_pcb(struct adamnet *net)
{
    uint16_t pcb = net->pcb;
    unsigned command = get(net, pcb);
    if (command == PCB_SYNC_1 || command == PCB_SYNC_2) {
        net->synchronised = command == PCB_SYNC_2;
        net->transfer.drive = NULL;
    } else if (!net->synchronised || command < PCB_RELOCATE || command > PCB_WAIT) {
        return;
    }
    if (command == PCB_RELOCATE)
        net->pcb = get_word(net, pcb + PCB_NEW_ADDRESS);
    if (command == PCB_RESET_NODES)
        reset_nodes(net);
    put(net, pcb, REPLY_DONE + command); /* at the old address, where EOS waits for it */
}

static void scan(struct adamnet *net, uint64_t clock)
{
    net->clock = clock;
    net->dma_count = 0;
    serve_pcb(net);
    if (!net->synchronised)
        return;
    if (net->transfer.drive)
        continue_transfer(net);
    unsigned count = get(net, net->pcb + PCB_DCB_COUNT);
    for (unsigned i = 0; i < count && i < MOST_DCBS; i++) {
        uint16_t dcb = (uint16_t)(net->pcb + PCB_BYTES + i * DCB_BYTES);
        if (net->transfer.drive && net->transfer.dcb == dcb)
            continue;
        unsigned command = get(net, dcb);
        if (command < COMMAND_STATUS || command > COMMAND_READ)
            continue;
        enum reply reply = serve_dcb(net, dcb, command);
        if (reply != REPLY_LATER)
            put(net, dcb, reply);
    }
}

static bool create(struct device *device, const struct device_setup *setup, struct diag *diag)
{
    struct adamnet *net = (struct adamnet *)device;
    const struct machine_config *config = setup->config;
    net->notes = setup->notes;
    net->outputs = config->dma_on_pins ? setup->outputs : NULL;
    net->ram = setup->ram;
    net->pace = config->drives;
    /* Our stand-in for CP/M lies where the control blocks would. */
    if (!config->program || config->program->kind != PROGRAM_CPM)
        device->next_event = adamnet_next_scan(0);
    bool fits = !program_is_medium(config->program) || insert(net, config->program, diag);
    for (size_t i = 0; fits && i < config->media_count; i++)
        fits = insert(net, config->media[i], diag);
    return fits;
}

static uint8_t access_register(struct device *device, enum port_access access, unsigned where,
                               uint8_t data, ps_t now)
{
    (void)where, (void)now;
    if (access == PORT_WRITE && data & NET_RESET)
        reset_nodes((struct adamnet *)device);
    return UINT8_MAX;
}

static void advance(struct device *device, ps_t now)
{
    struct adamnet *net = (struct adamnet *)device;
    if (now < device->next_event)
        return;
    device->next_event = adamnet_next_scan(now);
    scan(net, (uint64_t)now / DEVICE_TICK);
    if (net->outputs) {
        net->outputs->dma = net->dma;
        net->outputs->dma_count = net->dma_count;
    }
    if (net->printer.full)
        notes_add(net->notes, NOTE_PAPER_FULL, "Only the first 1 MiB of printing was kept.");
}

static char *text(const struct device *device, enum device_text which)
{
    return which == TEXT_ON_PAPER ? printer_text(&((const struct adamnet *)device)->printer) : NULL;
}

const struct device_kind adamnet_kind = {
    .name = "adamnet",
    .registers = (const char *const[]){"reset", NULL},
    .size = sizeof(struct adamnet),
    .ram_bytes = ADDRESS_SPACE,
    .create = create,
    .finish = finish,
    .reset = reset,
    .access = access_register,
    .advance = advance,
    .text = text,
};
