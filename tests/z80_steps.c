/*
 * z80-steps FILE.jsonl[.gz]: runs single-instruction vectors in the form of SingleStepTests/z80,
 * one JSON object a line. Checks registers, memory, the count of T-states, and the position,
 * address and data of every access. Exits 0 if all pass, 1 if any fails, 2 on bad input.
 */
#include "base/core/core.h"
#include "base/text/text.h"
#include "host/cpu/z80/z80.h"
#include "os/files/files.h"

#include <cjson/cJSON.h>
#include <stdio.h>
#include <string.h>

#define MAX_FILE_BYTES (2048 * MEBIBYTE - 1)
#define MAX_T_STATES 64
#define MAX_FAILURES_SHOWN 20
#define NO_DATA (-1)

/* The vectors show a strobe for one T-state, and read data in the T-state after it. */
struct t_state {
    int address;
    int data;
    const char *pins;
};

struct bench {
    struct z80 cpu;
    uint8_t memory[0x10000];
    const cJSON *port; /* the next entry of "ports" */
    struct t_state states[MAX_T_STATES];
    int last_address;
    struct diag failure;
};

struct field {
    const char *name;
    int value;
};

static int number_of(const cJSON *item)
{
    return cJSON_IsNumber(item) ? item->valueint : NO_DATA;
}

static const cJSON *member(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static int element(const cJSON *array, int index)
{
    return number_of(cJSON_GetArrayItem(array, index));
}

static void record(struct bench *bench, int address, int data, const char *pins)
{
    uint64_t position = bench->cpu.bus.clock++;
    if (position < MAX_T_STATES)
        bench->states[position] = (struct t_state){address, data, pins};
    bench->last_address = address;
}

static uint8_t next_port_byte(struct bench *bench)
{
    int data = element(bench->port, 1);
    bench->port = bench->port ? bench->port->next : NULL;
    return (uint8_t)data;
}

static uint8_t run_cycle(void *context, struct z80_cycle cycle)
{
    struct bench *bench = context;
    if (cycle.kind == CYCLE_STRETCH || cycle.kind == CYCLE_IDLE) {
        for (unsigned i = 0; i < cycle.clocks; i++)
            record(bench, bench->last_address, NO_DATA, "----");
        return 0;
    }
    bool io = cycle.kind == CYCLE_IN || cycle.kind == CYCLE_OUT;
    uint8_t data = io ? next_port_byte(bench) : bench->memory[cycle.address];
    for (int i = 0; i < (io ? 2 : 1); i++)
        record(bench, cycle.address, NO_DATA, "----");
    if (cycle.kind == CYCLE_WRITE || cycle.kind == CYCLE_OUT) {
        record(bench, cycle.address, cycle.data, io ? "-w-i" : "-wm-");
        record(bench, cycle.address, NO_DATA, "----");
    } else {
        record(bench, cycle.address, NO_DATA, io ? "r--i" : "r-m-");
        record(bench, cycle.kind == CYCLE_FETCH ? cycle.refresh : cycle.address, data, "----");
    }
    if (cycle.kind == CYCLE_FETCH)
        record(bench, cycle.refresh, NO_DATA, "----");
    else if (cycle.kind == CYCLE_WRITE)
        bench->memory[cycle.address] = cycle.data;
    return data;
}

static uint16_t word_at(const cJSON *state, const char *key)
{
    const cJSON *item = member(state, key);
    return item ? (uint16_t)number_of(item) : 0;
}

static uint8_t byte_at(const cJSON *state, const char *key)
{
    return (uint8_t)word_at(state, key);
}

static struct z80_registers registers_of(const cJSON *state)
{
    return (struct z80_registers){
        .a = byte_at(state, "a"),
        .f = byte_at(state, "f"),
        .b = byte_at(state, "b"),
        .c = byte_at(state, "c"),
        .d = byte_at(state, "d"),
        .e = byte_at(state, "e"),
        .h = byte_at(state, "h"),
        .l = byte_at(state, "l"),
        .i = byte_at(state, "i"),
        .r = byte_at(state, "r"),
        .im = byte_at(state, "im"),
        .ix = word_at(state, "ix"),
        .iy = word_at(state, "iy"),
        .sp = word_at(state, "sp"),
        .pc = word_at(state, "pc"),
        .wz = word_at(state, "wz"),
        .af_alt = word_at(state, "af_"),
        .bc_alt = word_at(state, "bc_"),
        .de_alt = word_at(state, "de_"),
        .hl_alt = word_at(state, "hl_"),
        .iff1 = byte_at(state, "iff1") != 0,
        .iff2 = byte_at(state, "iff2") != 0,
    };
}

static void set_up(struct bench *bench, const cJSON *vector)
{
    static const struct z80_pages no_pages;
    const cJSON *initial = member(vector, "initial");
    const cJSON *cell = NULL;
    memset(bench, 0, sizeof *bench);
    bench->cpu.reg = registers_of(initial);
    bench->cpu.q = byte_at(initial, "q");
    bench->cpu.bus.pages = &no_pages;
    bench->cpu.bus.cycle = run_cycle;
    bench->cpu.bus.context = bench;
    bench->port = cJSON_GetArrayItem(member(vector, "ports"), 0);
    cJSON_ArrayForEach (cell, member(initial, "ram"))
        bench->memory[(uint16_t)element(cell, 0)] = (uint8_t)element(cell, 1);
}

static bool check_registers(struct bench *bench, const cJSON *final)
{
    const struct z80 *cpu = &bench->cpu;
    const struct z80_registers *reg = &cpu->reg;
    /* clang-format off */
    const struct field fields[] = {
        {"a", reg->a}, {"f", reg->f}, {"b", reg->b}, {"c", reg->c}, {"d", reg->d}, {"e", reg->e},
        {"h", reg->h}, {"l", reg->l}, {"i", reg->i}, {"r", reg->r}, {"ix", reg->ix},
        {"iy", reg->iy}, {"sp", reg->sp}, {"pc", reg->pc}, {"wz", reg->wz}, {"af_", reg->af_alt},
        {"bc_", reg->bc_alt}, {"de_", reg->de_alt}, {"hl_", reg->hl_alt}, {"im", reg->im},
        {"iff1", reg->iff1}, {"iff2", reg->iff2}, {"q", cpu->q},
        {"ei", cpu->aftermath == Z80_AFTER_EI}, {"p", cpu->aftermath == Z80_AFTER_LD_A_IR},
    };
    /* clang-format on */
    for (size_t i = 0; i < ARRAY_LENGTH(fields); i++) {
        int expected = number_of(member(final, fields[i].name));
        if (fields[i].value != expected)
            return diag_fail(&bench->failure, "%s is %d, not %d", fields[i].name, fields[i].value,
                             expected);
    }
    return true;
}

static bool check_memory(struct bench *bench, const cJSON *final)
{
    const cJSON *cell = NULL;
    cJSON_ArrayForEach (cell, member(final, "ram")) {
        int found = bench->memory[(uint16_t)element(cell, 0)];
        if (found != element(cell, 1))
            return diag_fail(&bench->failure, "memory at %d holds %d, not %d", element(cell, 0),
                             found, element(cell, 1));
    }
    return true;
}

static bool check_cycles(struct bench *bench, const cJSON *cycles)
{
    int count = (int)bench->cpu.bus.clock;
    if (count != cJSON_GetArraySize(cycles) || count > MAX_T_STATES)
        return diag_fail(&bench->failure, "took %d T-states, not %d", count,
                         cJSON_GetArraySize(cycles));
    const struct t_state *state = bench->states;
    const cJSON *entry = NULL;
    cJSON_ArrayForEach (entry, cycles) {
        const char *pins = cJSON_GetStringValue(cJSON_GetArrayItem(entry, 2));
        if (!pins || strcmp(pins, state->pins) != 0 || state->address != element(entry, 0) ||
            state->data != element(entry, 1))
            return diag_fail(&bench->failure, "T-state %td is [%d, %d, %s], not [%d, %d, %.4s]",
                             state - bench->states + 1, state->address, state->data, state->pins,
                             element(entry, 0), element(entry, 1), pins ? pins : "");
        state++;
    }
    return true;
}

/* Each entry of "ports" must be one of the accesses that check_cycles has matched. */
static bool check_ports(struct bench *bench, const cJSON *ports)
{
    const cJSON *port = cJSON_GetArrayItem(ports, 0);
    for (uint64_t i = 0; i < bench->cpu.bus.clock; i++) {
        const struct t_state *state = &bench->states[i];
        if (state->pins[3] != 'i')
            continue;
        bool writing = state->pins[1] == 'w';
        const char *direction = cJSON_GetStringValue(cJSON_GetArrayItem(port, 2));
        if (!direction || *direction != (writing ? 'w' : 'r') ||
            state->address != element(port, 0) || (writing && state->data != element(port, 1)))
            return diag_fail(&bench->failure, "the access to port %d is not as in \"ports\"",
                             state->address);
        port = port->next;
    }
    return !port || diag_fail(&bench->failure, "port %d was not accessed", element(port, 0));
}

static bool passes(struct bench *bench, const cJSON *vector)
{
    set_up(bench, vector);
    z80_run(&bench->cpu);
    const cJSON *final = member(vector, "final");
    return check_cycles(bench, member(vector, "cycles")) && check_registers(bench, final) &&
           check_memory(bench, final) && check_ports(bench, member(vector, "ports"));
}

static bool is_vector(const cJSON *vector)
{
    return cJSON_IsObject(member(vector, "initial")) && cJSON_IsObject(member(vector, "final")) &&
           cJSON_IsArray(member(vector, "cycles"));
}

static int run_vectors(const char *path, struct lines *lines, struct bench *bench)
{
    unsigned passed = 0;
    unsigned failed = 0;
    for (const char *line; (line = lines_next(lines));) {
        if (*text_skip_spaces(line) == '\0')
            continue;
        cJSON *vector = cJSON_ParseWithOpts(line, NULL, true);
        if (!is_vector(vector)) {
            fprintf(stderr,
                    "%s:%u: not a vector; each line must be one JSON object with \"initial\", "
                    "\"final\" and \"cycles\"\n",
                    path, lines->number);
            cJSON_Delete(vector);
            return 2;
        }
        if (passes(bench, vector)) {
            passed++;
        } else if (++failed <= MAX_FAILURES_SHOWN) {
            const char *name = cJSON_GetStringValue(member(vector, "name"));
            printf("%s:%u: %.40s: %s\n", path, lines->number, name ? name : "unnamed",
                   bench->failure.message);
        }
        cJSON_Delete(vector);
    }
    if (passed + failed == 0) {
        fprintf(stderr, "%s: holds no vectors; give a file with one JSON object a line\n", path);
        return 2;
    }
    printf("%u passed, %u failed\n", passed, failed);
    return failed ? 1 : 0;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: z80-steps FILE.jsonl[.gz]\n", stderr);
        return 2;
    }
    struct diag diag = {0};
    char *text = file_read_text(argv[1], MAX_FILE_BYTES, &diag);
    if (!text) {
        fprintf(stderr, "%s\n", diag.message);
        return 2;
    }
    struct bench *bench = must_alloc(1, sizeof *bench);
    int status = run_vectors(argv[1], &(struct lines){.rest = text}, bench);
    free(bench);
    free(text);
    return status;
}
