/* A card in somebody else's emulator, through sideport.h. libz80ex is that emulator's Z80. */
#include "tests/api/library.h"

#include <z80ex/z80ex.h>

static sideport_socket *plug(const char *board, const char *const *card_options,
                             const char *const *options)
{
    sideport_context *context = test_keep(sideport_context_create());
    sideport_card *card = open_card(context, board, card_options);
    sideport_socket *socket = sideport_socket_open(card, options);
    ck_assert_msg(socket, "%s", sideport_error(context));
    sideport_card_close(card);
    return socket;
}

static struct sideport_reply play(sideport_socket *socket, struct sideport_cycle cycle)
{
    struct sideport_reply reply;
    ck_assert(sideport_socket_cycle(socket, &cycle, &reply));
    return reply;
}

#define PLAY(socket, ...) play(socket, (struct sideport_cycle){__VA_ARGS__})

START_TEST(the_autodialer_latches_reads_back_and_works_its_relay)
{
    sideport_socket *socket = plug("pcb42730", LIST("rev=uncut", "host=z80"), NULL);
    PLAY(socket, .kind = SIDEPORT_OUT, .address = 0x1E, .data = 0x01);
    ck_assert_int_eq(sideport_socket_level(socket, "U4.9"), '1');
    struct sideport_reply low = PLAY(socket, .kind = SIDEPORT_IN, .address = 0x1E);
    PLAY(socket, .kind = SIDEPORT_OUT, .address = 0x1E, .data = 0x81);
    struct sideport_reply high = PLAY(socket, .kind = SIDEPORT_IN, .address = 0x1E);
    ck_assert_uint_eq(low.driven, 0x80);
    ck_assert_uint_eq(low.data ^ high.data, 0x80);
    ck_assert_uint_eq(PLAY(socket, .kind = SIDEPORT_IN, .address = 0x1F).driven, 0);

    double volts = 0;
    PLAY(socket, .kind = SIDEPORT_IDLE, .clock = 100000);
    ck_assert(sideport_socket_volts(socket, "Q1.C", &volts));
    ck_assert_double_lt(volts, 0.3);
    ck_assert_int_eq(sideport_socket_level(socket, "U9.1"), 0);
    sideport_result *result = sideport_socket_finish(socket);
    ck_assert_str_eq(sideport_result_value(result, "/phone/off_hook"), "true");
    ck_assert_str_eq(sideport_result_value(result, "/clocks"), "100000");
    sideport_result_destroy(result);
}
END_TEST

/* A ColecoVision waits one clock in each fetch, and 32 for its sound chip. */
START_TEST(the_host_lends_its_waits_and_the_emulator_its_data)
{
    sideport_socket *socket = plug("pcb42730", LIST("rev=uncut", "host=colecovision"), NULL);
    struct sideport_reply fetch =
        PLAY(socket, .kind = SIDEPORT_FETCH, .address = 0x0100, .data = 0x5A, .answered = true);
    ck_assert_uint_eq(fetch.waits, 1);
    ck_assert_uint_eq(fetch.data, 0x5A);
    ck_assert_uint_eq(PLAY(socket, .kind = SIDEPORT_OUT, .address = 0xFF).waits, 32);
    ck_assert_uint_eq(PLAY(socket, .kind = SIDEPORT_READ, .address = 0x7000).data, 0xFF);
    ck_assert_uint_eq(
        PLAY(socket, .kind = SIDEPORT_IN, .address = 0x44, .data = 0x12, .answered = true).data,
        0x12);
    sideport_socket_close(socket);
}
END_TEST

START_TEST(a_device_of_the_emulator_can_fight_the_card)
{
    sideport_socket *socket = plug("pcb42730", LIST("rev=uncut", "host=z80"), NULL);
    PLAY(socket, .kind = SIDEPORT_OUT, .address = 0x1E, .data = 0x00);
    uint8_t card = PLAY(socket, .kind = SIDEPORT_IN, .address = 0x1E).data;
    PLAY(socket, .kind = SIDEPORT_FETCH, .address = 0x1234, .answered = true);
    PLAY(socket, .kind = SIDEPORT_IN, .address = 0x1E, .data = (uint8_t)~card, .answered = true);
    sideport_result *result = sideport_socket_finish(socket);
    ck_assert_int_eq(sideport_result_status(result), SIDEPORT_CARD_FAILED);
    const cJSON *json = test_keep(cJSON_Parse(sideport_result_report(result, "json")));
    ck_assert_int_eq(test_json_number(test_json_finding(json, "contention"), "pc"), 0x1234);
    sideport_result_destroy(result);
}
END_TEST

/* U4.8 is high after the reset, and goes low when bit 0 is written as 1. U3.11 is the write's
 * strobe. */
START_TEST(the_card_interrupts_and_stalls)
{
    static const char *const bridges[] = {"jumper=U4.8,J1./INT", "jumper=U4.8,J1./NMI",
                                          "jumper=U3.11,J1./RESET", "jumper=U4.8,J1./WAIT"};
    sideport_socket *socket = plug("pcb42730", LIST("rev=uncut", "host=z80", bridges[_i]), NULL);
    PLAY(socket, .kind = SIDEPORT_FETCH, .answered = true);
    struct sideport_reply before = PLAY(socket, .kind = SIDEPORT_FETCH, .answered = true);
    ck_assert(!before.interrupt && !before.nmi && !before.reset);

    struct sideport_reply out = PLAY(socket, .kind = SIDEPORT_OUT, .address = 0x1E, .data = 0x01);
    struct sideport_cycle fetch = {.kind = SIDEPORT_FETCH, .answered = true};
    struct sideport_reply first, second;
    ck_assert_int_eq(sideport_socket_cycle(socket, &fetch, &first), _i != 3);
    ck_assert_int_eq(sideport_socket_cycle(socket, &fetch, &second), _i != 3);
    ck_assert_int_eq(first.interrupt && second.interrupt, _i == 0);
    ck_assert_int_eq(first.nmi + second.nmi, _i == 1);
    ck_assert_int_eq(out.reset && !second.reset, _i == 2);
    sideport_socket_close(socket);
}
END_TEST

struct emulator {
    sideport_socket *socket;
    uint64_t clock;
    uint8_t memory[0x10000];
};

static uint8_t show(Z80EX_CONTEXT *cpu, struct emulator *emulator, enum sideport_cycle_kind kind,
                    uint16_t address, uint8_t data)
{
    struct sideport_reply reply =
        PLAY(emulator->socket, .kind = kind, .address = address, .data = data,
             .clock = emulator->clock + (uint64_t)z80ex_op_tstate(cpu) - (kind >= SIDEPORT_IN),
             .answered = kind <= SIDEPORT_READ);
    z80ex_w_states(cpu, reply.waits);
    return reply.data;
}

static Z80EX_BYTE read_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int m1, void *user)
{
    return show(cpu, user, m1 ? SIDEPORT_FETCH : SIDEPORT_READ, address,
                ((struct emulator *)user)->memory[address]);
}

static void write_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, Z80EX_BYTE data, void *user)
{
    show(cpu, user, SIDEPORT_WRITE, address, ((struct emulator *)user)->memory[address] = data);
}

static Z80EX_BYTE read_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, void *user)
{
    return show(cpu, user, SIDEPORT_IN, port, 0);
}

static void write_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, Z80EX_BYTE data, void *user)
{
    show(cpu, user, SIDEPORT_OUT, port, data);
}

/* Writes each port's number to it, reads it, adds that to E and pushes the sum. */
static const uint8_t every_port[] = {0x31, 0x00, 0x73, 0x01, 0x00, 0x00, 0x1E,
                                     0x00, 0xED, 0x49, 0xED, 0x78, 0x83, 0x5F,
                                     0xD5, 0xD1, 0x0C, 0xF2, 0x08, 0x80, 0x76};

static const struct {
    const char *board, *host;
} plugged[] = {
    {"pcb42730", "z80"},
    {"pcb42730", "colecovision"},
    {"tests/cases/verdicts/wait-generator.json", "z80"},
};

START_TEST(another_z80_meets_what_ours_does)
{
    const char *host = test_format("--host=%s", plugged[_i / 2].host);
    static struct emulator emulator;
    emulator.socket =
        plug(plugged[_i / 2].board, LIST(host), LIST("power-up=0", _i % 2 ? "no-skip" : NULL));
    memcpy(emulator.memory + 0x8000, every_port, sizeof every_port);
    Z80EX_CONTEXT *cpu = z80ex_create(read_memory, &emulator, write_memory, &emulator, read_port,
                                      &emulator, write_port, &emulator, NULL, NULL);
    z80ex_set_reg(cpu, regPC, 0x8000);
    while (!z80ex_doing_halt(cpu))
        emulator.clock += (uint64_t)z80ex_step(cpu);
    sideport_result *result = sideport_socket_finish(emulator.socket);
    const cJSON *theirs = test_keep(cJSON_Parse(sideport_result_report(result, "json")));

    struct run ours = SIDEPORT("run", plugged[_i / 2].board,
                               test_write_bytes("ports.bin", every_port, sizeof every_port), host,
                               "--power-up=0", "--json");
    ck_assert_int_eq(emulator.clock, test_json_number(ours.json, "clocks"));
    ck_assert_int_eq(emulator.clock, test_json_number(theirs, "clocks"));
    ck_assert_int_eq(z80ex_get_reg(cpu, regDE) & 0xFF, test_json_number(ours.json, "registers.e"));
    ck_assert_int_gt(cJSON_GetArraySize(test_json_at(theirs, "activity")), 0);
    ck_assert(
        cJSON_Compare(test_json_at(theirs, "activity"), test_json_at(ours.json, "activity"), true));
    sideport_result_destroy(result);
    z80ex_destroy(cpu);
}
END_TEST

START_TEST(a_cycle_that_the_bus_lacks_is_refused)
{
    sideport_socket *socket = plug("pcb42730", NULL, NULL);
    const struct sideport_cycle bad[] = {
        {.kind = SIDEPORT_IDLE + 1}, {.address = 0x10000}, {.clock = UINT64_MAX}};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        ck_assert(!sideport_socket_cycle(socket, &bad[i], &(struct sideport_reply){0}));
    sideport_socket_close(socket);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = SUITE_OF("sockets", the_autodialer_latches_reads_back_and_works_its_relay,
                            the_host_lends_its_waits_and_the_emulator_its_data,
                            a_device_of_the_emulator_can_fight_the_card,
                            a_cycle_that_the_bus_lacks_is_refused);
    test_add_loop(suite, the_card_interrupts_and_stalls, 4);
    test_add_loop(suite, another_z80_meets_what_ours_does, 2 * sizeof plugged / sizeof *plugged);
    return suite;
}
