/*
 * Private to the Z80: its machine cycles and operands.
 *
 * What changes in every cycle is copied into a `struct core` on the stack. Everything that takes
 * one is inlined, so the copy lives in the host's registers, out of reach of stores to simulated
 * memory, and fields that a caller never changes fold away.
 */
#ifndef SIDEPORT_HOST_CPU_Z80_CORE_H
#define SIDEPORT_HOST_CPU_Z80_CORE_H

#include "host/cpu/z80/z80.h"

#include <stddef.h>

#ifdef __SANITIZE_ADDRESS__
#define CORE_INLINE static inline /* instrumenting every copy would take many seconds */
#else
#define CORE_INLINE HOT
#endif

enum {
    PAIR_BC,
    PAIR_DE,
    PAIR_HL,
    PAIR_SP_OR_AF
};

struct core {
    struct z80 *cpu;
    struct z80_registers *reg; /* all but PC, I and R */
    uint64_t clock;
    uint64_t trail_count;
    uint64_t deadline;
    uint64_t fetch_clocks;
    /* The page that PC was last in, until the host is next called; else PAGE_COUNT. */
    size_t code_page;
    const uint8_t *code;
    uint16_t pc;
    uint16_t turned_refresh; /* I and R */
    uint16_t *index;         /* IX or IY where it stands in for HL, else NULL */
    bool from_bus;           /* the instruction is a mode 0 interrupt's */
};

/* Finishes the instruction whose first byte has been fetched. Handles every case, unhurried. */
void z80_execute(struct z80 *cpu, uint8_t opcode);
/* These two fetch the byte after the prefix. `index` is as in `struct core`. */
void z80_execute_cb(struct z80 *cpu, const uint16_t *index);
void z80_execute_ed(struct z80 *cpu);

/*
 * Passes a cycle to the host. `detail` is the refresh address, data or clocks, as the kind needs.
 * Marked cold so that the compiler spends its registers on the fast cycles.
 */
__attribute__((cold)) uint8_t z80_slow_cycle(struct z80_bus *bus, enum cycle_kind kind,
                                             uint16_t address, uint16_t detail);

void z80_take_nmi(struct z80 *cpu);
void z80_take_int(struct z80 *cpu);

CORE_INLINE uint16_t word_of(uint8_t high, uint8_t low)
{
    return (uint16_t)(high << 8 | low);
}

CORE_INLINE uint8_t high_byte(uint16_t word)
{
    return (uint8_t)(word >> 8);
}

/* An opcode's bits are xxyyyzzz, and yyy is also ppq. */
CORE_INLINE unsigned field_y(uint8_t opcode)
{
    return opcode >> 3 & 7U;
}

CORE_INLINE unsigned field_z(uint8_t opcode)
{
    return opcode & 7U;
}

CORE_INLINE unsigned field_p(uint8_t opcode)
{
    return opcode >> 4 & 3U;
}

CORE_INLINE bool field_q(uint8_t opcode)
{
    return (opcode & 8U) != 0;
}

CORE_INLINE struct core core_load(struct z80 *cpu, bool from_bus)
{
    return (struct core){.cpu = cpu,
                         .reg = &cpu->reg,
                         .clock = cpu->bus.clock,
                         .trail_count = cpu->bus.trail_count,
                         .deadline = cpu->bus.deadline,
                         .fetch_clocks = 4 + cpu->bus.m1_waits,
                         .code_page = PAGE_COUNT,
                         .pc = cpu->reg.pc,
                         .turned_refresh = refresh_turned(word_of(cpu->reg.i, cpu->reg.r)),
                         .from_bus = from_bus};
}

/* For an instruction already begun, wherever it comes from. */
CORE_INLINE struct core core_resume(struct z80 *cpu)
{
    return core_load(cpu, cpu->activity == Z80_TAKING_INT);
}

CORE_INLINE void core_save(const struct core *core)
{
    core->cpu->bus.clock = core->clock;
    core->cpu->bus.trail_count = core->trail_count;
    core->reg->pc = core->pc;
    core->reg->i = high_byte(refresh_address(core->turned_refresh));
    core->reg->r = (uint8_t)refresh_address(core->turned_refresh);
}

/* Machine cycles */

CORE_INLINE uint8_t call_bus(struct core *core, enum cycle_kind kind, uint16_t address,
                             uint16_t detail)
{
    struct z80_bus *bus = &core->cpu->bus;
    bus->clock = core->clock;
    bus->trail_count = core->trail_count;
    uint8_t data = z80_slow_cycle(bus, kind, address, detail);
    core->clock = bus->clock;
    core->trail_count = bus->trail_count;
    core->deadline = bus->deadline;
    core->code_page = PAGE_COUNT;
    return data;
}

CORE_INLINE struct z80_trail_entry *leave_trail(struct core *core, enum cycle_kind kind,
                                                uint16_t address, uint8_t data)
{
    struct z80_trail_entry *entry = &core->cpu->bus.trail[core->trail_count++ % TRAIL_LENGTH];
    entry->start = core->clock;
    entry->address = address;
    entry->kind = (uint8_t)kind;
    entry->data = data;
    return entry;
}

/* Returns it turned. */
CORE_INLINE uint16_t next_refresh(struct core *core)
{
    uint16_t turned = core->turned_refresh;
    core->turned_refresh = (uint16_t)(turned + REFRESH_STEP);
    return turned;
}

CORE_INLINE size_t page_of(size_t address)
{
    return address >> PAGE_BITS;
}

/* Whether a page holds the code at this address. */
CORE_INLINE bool find_code(struct core *core, uint16_t address)
{
    if (USUALLY(page_of(address) == core->code_page))
        return true;
    core->code = core->cpu->bus.pages->read[page_of(address)];
    core->code_page = core->code ? page_of(address) : PAGE_COUNT;
    return core->code != NULL;
}

CORE_INLINE uint8_t fetch_at(struct core *core, uint16_t address)
{
    uint16_t turned = next_refresh(core);
    if (USUALLY(find_code(core, address))) {
        uint8_t opcode = core->code[address % PAGE_BYTES];
        leave_trail(core, CYCLE_FETCH, address, opcode)->turned_refresh = turned;
        core->clock += core->fetch_clocks;
        return opcode;
    }
    return call_bus(core, CYCLE_FETCH, address, refresh_address(turned));
}

CORE_INLINE uint8_t acknowledge(struct core *core)
{
    uint16_t turned = next_refresh(core);
    return call_bus(core, CYCLE_ACKNOWLEDGE, core->pc, refresh_address(turned));
}

CORE_INLINE uint8_t read_page(struct core *core, const uint8_t *page, uint16_t address)
{
    uint8_t data = page[address % PAGE_BYTES];
    leave_trail(core, CYCLE_READ, address, data);
    core->clock += 3;
    return data;
}

CORE_INLINE uint8_t read_byte(struct core *core, uint16_t address)
{
    const uint8_t *page = core->cpu->bus.pages->read[page_of(address)];
    return USUALLY(page != NULL) ? read_page(core, page, address)
                                 : call_bus(core, CYCLE_READ, address, 0);
}

CORE_INLINE void write_byte(struct core *core, uint16_t address, uint8_t data)
{
    uint8_t *page = core->cpu->bus.pages->write[page_of(address)];
    if (USUALLY(page != NULL)) {
        page[address % PAGE_BYTES] = data;
        leave_trail(core, CYCLE_WRITE, address, data);
        core->clock += 3;
    } else {
        call_bus(core, CYCLE_WRITE, address, data);
    }
}

CORE_INLINE uint8_t read_port(struct core *core, uint16_t port)
{
    return call_bus(core, CYCLE_IN, port, 0);
}

CORE_INLINE void write_port(struct core *core, uint16_t port, uint8_t data)
{
    call_bus(core, CYCLE_OUT, port, data);
}

CORE_INLINE void spend(struct core *core, enum cycle_kind kind, uint16_t clocks)
{
    if (USUALLY(core->cpu->bus.fast))
        core->clock += clocks;
    else
        call_bus(core, kind, 0, clocks);
}

CORE_INLINE void stretch(struct core *core, uint16_t clocks)
{
    spend(core, CYCLE_STRETCH, clocks);
}

CORE_INLINE void idle(struct core *core, uint16_t clocks)
{
    spend(core, CYCLE_IDLE, clocks);
}

/* The instruction stream, words and the stack */

CORE_INLINE uint8_t next_opcode(struct core *core)
{
    return core->from_bus ? acknowledge(core) : fetch_at(core, core->pc++);
}

CORE_INLINE uint8_t next_byte(struct core *core)
{
    uint16_t address = core->from_bus ? core->pc : core->pc++;
    return USUALLY(find_code(core, address)) ? read_page(core, core->code, address)
                                             : call_bus(core, CYCLE_READ, address, 0);
}

CORE_INLINE uint16_t next_word(struct core *core)
{
    uint8_t low = next_byte(core);
    return word_of(next_byte(core), low);
}

CORE_INLINE uint16_t read_word(struct core *core, uint16_t address)
{
    uint8_t low = read_byte(core, address);
    return word_of(read_byte(core, (uint16_t)(address + 1)), low);
}

/* LD rr,(nn) */
CORE_INLINE uint16_t load_word_direct(struct core *core)
{
    uint16_t address = next_word(core);
    core->reg->wz = (uint16_t)(address + 1);
    return read_word(core, address);
}

/* LD (nn),rr */
CORE_INLINE void store_word_direct(struct core *core, uint16_t value)
{
    uint16_t address = next_word(core);
    core->reg->wz = (uint16_t)(address + 1);
    write_byte(core, address, (uint8_t)value);
    write_byte(core, core->reg->wz, high_byte(value));
}

/* The cycle before a push always takes a clock more, in which SP is decremented. */
CORE_INLINE void push(struct core *core, uint16_t value)
{
    stretch(core, 1);
    write_byte(core, --core->reg->sp, high_byte(value));
    write_byte(core, --core->reg->sp, (uint8_t)value);
}

CORE_INLINE uint16_t pop(struct core *core)
{
    uint16_t value = read_word(core, core->reg->sp);
    core->reg->sp += 2;
    return value;
}

CORE_INLINE void jump(struct core *core, uint16_t target)
{
    core->pc = target;
    core->reg->wz = target;
}

CORE_INLINE void call(struct core *core, uint16_t target)
{
    push(core, core->pc);
    jump(core, target);
}

/* Registers by their number in an opcode, with IX or IY for HL after a prefix */

CORE_INLINE uint8_t get_register(const struct core *core, unsigned code)
{
    if (core->index && (code == REG_H || code == REG_L))
        return code == REG_H ? high_byte(*core->index) : (uint8_t)*core->index;
    return core->reg->by_code[code];
}

CORE_INLINE void set_register(struct core *core, unsigned code, uint8_t value)
{
    if (core->index && code == REG_H)
        *core->index = word_of(value, (uint8_t)*core->index);
    else if (core->index && code == REG_L)
        *core->index = word_of(high_byte(*core->index), value);
    else
        core->reg->by_code[code] = value;
}

CORE_INLINE uint16_t get_pair(const struct core *core, size_t pair)
{
    if (pair == PAIR_SP_OR_AF)
        return core->reg->sp;
    if (core->index && pair == PAIR_HL)
        return *core->index;
    return word_of(core->reg->by_code[2 * pair], core->reg->by_code[2 * pair + 1]);
}

CORE_INLINE void set_pair(struct core *core, size_t pair, uint16_t value)
{
    if (pair == PAIR_SP_OR_AF) {
        core->reg->sp = value;
    } else if (core->index && pair == PAIR_HL) {
        *core->index = value;
    } else {
        core->reg->by_code[2 * pair] = high_byte(value);
        core->reg->by_code[2 * pair + 1] = (uint8_t)value;
    }
}

/* Adds `amount` to a pair and returns what it held before. */
CORE_INLINE uint16_t step_pair(struct core *core, size_t pair, int amount)
{
    uint16_t before = get_pair(core, pair);
    set_pair(core, pair, (uint16_t)(before + amount));
    return before;
}

#endif
