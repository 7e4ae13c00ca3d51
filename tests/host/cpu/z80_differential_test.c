/* Seeded random programs with interrupts: against libz80ex, and fast cycles against slow ones. */
#include "base/core/core.h"
#include "tests/host/cpu/rig.h"

#include <z80ex/z80ex.h>

#define PROGRAMS 15000
#define STEPS_PER_PROGRAM 60

struct reference {
    Z80EX_CONTEXT *cpu;
    uint8_t memory[0x10000];
    uint8_t vector;
    long output; /* the step's port and data, or -1 */
};

static Z80EX_BYTE read_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int m1, void *context)
{
    (void)cpu, (void)m1;
    return ((struct reference *)context)->memory[address];
}

static void write_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, Z80EX_BYTE data, void *context)
{
    (void)cpu;
    ((struct reference *)context)->memory[address] = data;
}

static Z80EX_BYTE read_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, void *context)
{
    (void)cpu, (void)context;
    return rig_port_value(port);
}

static void write_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, Z80EX_BYTE data, void *context)
{
    (void)cpu;
    ((struct reference *)context)->output = (long)port << 8 | data;
}

static Z80EX_BYTE read_vector(Z80EX_CONTEXT *cpu, void *context)
{
    (void)cpu;
    return ((struct reference *)context)->vector;
}

/* One byte in four is a prefix, so that the prefixed pages get their share. */
static void fill_memory(uint8_t *memory, struct random *random)
{
    for (size_t i = 0; i < 0x10000; i++) {
        uint32_t pick = random_below(random, 16);
        memory[i] = pick < 4 ? (uint8_t) "\xCB\xDD\xED\xFD"[pick] : (uint8_t)random_next(random);
    }
}

static void start_program(struct z80 *cpu, struct random *random)
{
    struct z80_registers *reg = &cpu->reg;
    uint16_t *words[] = {&reg->ix,     &reg->iy,     &reg->sp,     &reg->pc,
                         &reg->af_alt, &reg->bc_alt, &reg->de_alt, &reg->hl_alt};
    z80_reset(cpu);
    for (size_t i = 0; i < ARRAY_LENGTH(words); i++) {
        *words[i] = (uint16_t)random_next(random);
        reg->by_code[i] = (uint8_t)random_next(random);
    }
    reg->i = (uint8_t)random_next(random);
    reg->im = (uint8_t)random_below(random, 3);
    reg->iff1 = reg->iff2 = random_below(random, 2);
}

struct register_file {
    unsigned values[regIFF2 + 1];
};

/* libz80ex keeps bit 7 of R apart, and PC on a HALT rather than after it. */
static struct register_file registers_of(const struct z80 *cpu)
{
    const struct z80_registers *reg = &cpu->reg;
    return (struct register_file){{reg->a << 8 | reg->f, reg->b << 8 | reg->c, reg->d << 8 | reg->e,
                                   reg->h << 8 | reg->l, reg->af_alt, reg->bc_alt, reg->de_alt,
                                   reg->hl_alt, reg->ix, reg->iy, (uint16_t)(reg->pc - cpu->halted),
                                   reg->sp, reg->i, reg->r & 0x7F, reg->r & 0x80, reg->im,
                                   reg->iff1, reg->iff2}};
}

/*
 * libz80ex predates what is known of flags 3 and 5 after SCF, CCF and BIT n,(HL), and of those, H
 * and P/V while a block instruction repeats. The published vectors cover them.
 */
static unsigned doubtful_flags(const struct rig *rig)
{
    unsigned opcode = 0;
    for (unsigned i = 0; i < rig->logged; i++) {
        if (rig->log[i].cycle.kind == CYCLE_FETCH)
            opcode = (opcode << 8 | rig->log[i].cycle.data) & 0xFFFF;
    }
    bool repeated = rig->log[rig->logged - 1].cycle.kind == CYCLE_IDLE;
    if ((opcode & 0xF4) == 0xB0 && repeated)
        return 0x3C;
    return (opcode & 0xF7) == 0x37 || (opcode & 0xFFC7) == 0xCB46 ? 0x28 : 0;
}

static void compare_registers(const struct rig *rig, struct reference *reference)
{
    struct register_file ours = registers_of(&rig->cpu);
    for (Z80_REG_T i = regAF; i <= regIFF2; i++) {
        unsigned theirs = z80ex_get_reg(reference->cpu, i);
        unsigned ignored = i == regAF ? doubtful_flags(rig) : 0;
        theirs &= i == regR ? 0x7F : i == regR7 ? 0x80 : 0xFFFF;
        if ((ours.values[i] ^ theirs) & ~ignored)
            ck_abort_msg("register %d is %04X, not %04X, after %02X %02X at %04X", i,
                         ours.values[i], theirs, rig->log[0].cycle.data, rig->log[1].cycle.data,
                         rig->cpu.instruction_pc);
    }
    z80ex_set_reg(reference->cpu, regAF, (Z80EX_WORD)ours.values[regAF]);
}

static void compare_outputs(const struct rig *rig, const struct reference *reference)
{
    long output = -1;
    bool same = true;
    for (unsigned i = 0; i < rig->logged; i++) {
        struct z80_cycle cycle = rig->log[i].cycle;
        if (cycle.kind == CYCLE_OUT)
            output = (long)cycle.address << 8 | cycle.data;
        else if (cycle.kind == CYCLE_WRITE)
            same = same && reference->memory[cycle.address] == cycle.data;
    }
    if (!same || output != reference->output)
        ck_abort_msg("the instruction at %04X wrote something else", rig->cpu.instruction_pc);
}

/* Perhaps interrupts both. libz80ex lacks the pause after RETN, and holds off NMI after EI. */
static unsigned step_reference(struct rig *rig, struct reference *reference, struct random *random)
{
    uint32_t event = random_below(random, 24);
    reference->vector = (uint8_t)(random_next(random) | (rig->cpu.reg.im == 0 ? 0xC7 : 0));
    reference->output = -1;
    rig->vectors = &reference->vector;
    rig->cpu.int_requested = event < 3 && rig->cpu.aftermath != Z80_AFTER_RETN;
    rig->cpu.nmi_pending = event == 3 && z80ex_nmi_possible(reference->cpu);
    int clocks = 0;
    if (rig->cpu.nmi_pending)
        clocks = z80ex_nmi(reference->cpu);
    else if (rig->cpu.int_requested)
        clocks = z80ex_int(reference->cpu);
    if (clocks == 0) {
        do {
            clocks += z80ex_step(reference->cpu);
        } while (z80ex_last_op_type(reference->cpu) != 0);
    }
    return (unsigned)clocks;
}

static void compare_step(struct rig *rig, struct reference *reference, struct random *random)
{
    uint64_t end = rig->cpu.bus.clock + step_reference(rig, reference, random);
    do {
        rig_step(rig);
    } while (rig->cpu.prefix);
    if (rig->cpu.bus.clock != end)
        ck_abort_msg("%02X %02X at %04X took the wrong time", rig->log[0].cycle.data,
                     rig->log[1].cycle.data, rig->cpu.instruction_pc);
    compare_registers(rig, reference);
    compare_outputs(rig, reference);
}

START_TEST(agrees_with_libz80ex)
{
    struct random random = {.state = 1976};
    struct rig *rig = rig_create();
    struct reference *reference = test_keep(must_alloc(1, sizeof *reference));
    reference->cpu = z80ex_create(read_memory, reference, write_memory, reference, read_port, NULL,
                                  write_port, reference, read_vector, reference);
    for (int program = 0; program < PROGRAMS; program++) {
        if (program % 100 == 0) {
            fill_memory(rig->memory, &random);
            memcpy(reference->memory, rig->memory, sizeof rig->memory);
        }
        start_program(&rig->cpu, &random);
        struct register_file registers = registers_of(&rig->cpu);
        z80ex_reset(reference->cpu);
        for (Z80_REG_T i = regAF; i <= regIFF2; i++)
            z80ex_set_reg(reference->cpu, i, (Z80EX_WORD)registers.values[i]);
        for (int step = 0; step < STEPS_PER_PROGRAM && !(rig->cpu.halted && step % 8 == 0); step++)
            compare_step(rig, reference, &random);
        ck_assert(memcmp(rig->memory, reference->memory, sizeof rig->memory) == 0);
    }
    z80ex_destroy(reference->cpu);
}
END_TEST

/* Every bus cycle of the slow core must be next in the fast one's trail or in its log. */
static bool same_cycles(const struct rig *slow, const struct rig *fast, uint64_t trailed)
{
    unsigned logged = 0;
    for (unsigned i = 0; i < slow->logged; i++) {
        struct logged_cycle wanted = slow->log[i];
        struct z80_trail_entry entry = fast->cpu.bus.trail[trailed % TRAIL_LENGTH];
        if (wanted.cycle.kind >= CYCLE_KINDS_ON_BUS)
            continue;
        if (logged < fast->logged && memcmp(&wanted, &fast->log[logged], sizeof wanted) == 0) {
            logged++;
            continue;
        }
        if (entry.start != wanted.start || entry.kind != wanted.cycle.kind ||
            entry.address != wanted.cycle.address || entry.data != wanted.cycle.data ||
            (entry.kind == CYCLE_FETCH &&
             refresh_address(entry.turned_refresh) != wanted.cycle.refresh))
            return false;
        trailed++;
    }
    return logged == fast->logged && trailed == fast->cpu.bus.trail_count;
}

/* The fast core runs to a deadline, while the slow one gets there a step at a time. */
static void compare_burst(struct rig *slow, struct rig *fast, struct random *random)
{
    static const uint8_t restarts[RIG_LOG_LENGTH] = "\xFF\xEF\xDF\xCF";
    uint32_t event = random_below(random, 16);
    uint64_t trailed = fast->cpu.bus.trail_count;
    slow->vectors = fast->vectors = restarts;
    slow->logged = fast->logged = 0;
    slow->cpu.int_requested = fast->cpu.int_requested = event < 4;
    slow->cpu.nmi_pending = fast->cpu.nmi_pending = event == 4;
    fast->cpu.bus.deadline = fast->cpu.bus.clock + random_below(random, 80);
    z80_run(&fast->cpu);
    while (slow->cpu.bus.clock < fast->cpu.bus.clock)
        z80_run(&slow->cpu);
    struct register_file expected = registers_of(&slow->cpu);
    struct register_file found = registers_of(&fast->cpu);
    if (slow->cpu.bus.clock != fast->cpu.bus.clock || slow->cpu.reg.wz != fast->cpu.reg.wz ||
        memcmp(&expected, &found, sizeof found) != 0 || !same_cycles(slow, fast, trailed))
        ck_abort_msg("fast and slow differ near %04X", slow->cpu.instruction_pc);
}

START_TEST(fast_cycles_equal_slow_ones)
{
    struct random random = {.state = 1983};
    struct rig *slow = rig_create();
    struct rig *fast = rig_create();
    fill_memory(slow->memory, &random);
    memcpy(fast->memory, slow->memory, sizeof slow->memory);
    for (int program = 0; program < PROGRAMS; program++) {
        start_program(&slow->cpu, &random);
        z80_reset(&fast->cpu);
        fast->cpu.reg = slow->cpu.reg;
        slow->cpu.bus.m1_waits = fast->cpu.bus.m1_waits = random_below(&random, 2);
        rig_set_fast(fast, program % 2 ? UINT64_MAX : random_next(&random));
        for (int burst = 0; burst < 10; burst++)
            compare_burst(slow, fast, &random);
    }
    ck_assert(memcmp(slow->memory, fast->memory, sizeof slow->memory) == 0);
    ck_assert_uint_gt(fast->cpu.bus.trail_count, PROGRAMS);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("z80 differential", agrees_with_libz80ex, fast_cycles_equal_slow_ones);
}
