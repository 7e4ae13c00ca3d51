/* Host files, and a card in each host that loads: with and without skipping, which must agree. */
#include "tests/fuzz/mutator.h"

#include "host/bus/bus.h"
#include "host/program/program.h"
#include "os/files/files.h"

/* The Z80's clocks and A after a walk over the ports and the memory; 0 if it does not fit. */
static uint64_t run(const struct host_desc *host, const struct program *program, bool no_skip)
{
    struct computer_config config = {.netlist = fuzz_netlist(),
                                     .machine = {.host = host, .program = program},
                                     .sim = SIM_OPTIONS_DEFAULT,
                                     .no_skip = no_skip};
    struct computer *computer = computer_create(&config, &(struct diag){0});
    if (!computer)
        return 0;
    computer_power_on(computer);
    computer_run(computer, 20000 * host->clock_period);
    free(machine_screen_text(computer_machine(computer)));
    uint64_t outcome = (uint64_t)computer_time(computer) + computer_registers(computer)->a;
    computer_destroy(computer);
    return outcome;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* loop: OUT (C),A; IN D,(C); ADD A,D; LD H,C; ADD A,(HL); INC C; LD B,C; JR loop */
    static const uint8_t walk[] = {0xED, 0x79, 0xED, 0x50, 0x82, 0x61,
                                   0x86, 0x0C, 0x41, 0x18, 0xF5};
    struct diag diag;
    /* The example's ROM. */
    if (!path_exists("homebrew-rom.asm"))
        fuzz_file("homebrew-rom.asm", (const uint8_t *)" halt\n", 6);
    struct host_choice choice = {.name = "host.json",
                                 .add_ons = (const char *const[]){"sgm"},
                                 .add_on_count = size % 4 == 0};
    struct host_desc *host = host_parse(&choice, data, size, &diag);
    struct program *program = program_from_bytes("walk", walk, sizeof walk, 0x8000, &diag);
    if (host && run(host, program, false) != run(host, program, true))
        abort();
    if (host)
        run(host, NULL, false);
    program_destroy(program);
    host_destroy(host);
    return 0;
}
