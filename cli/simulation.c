#include "cli/simulation.h"

#include "base/strbuf.h"
#include "base/units.h"
#include "cli/engine.h"
#include "cli/options.h"
#include "cli/print.h"
#include "host/z80/assemble.h"
#include "netlist/assumptions.h"

#include <time.h>

/* Seeds are shown in JSON, whose readers keep whole numbers exactly only up to here. */
#define LARGEST_SEED ((INT64_C(1) << 53) - 1)

/* Choices are in the order of `enum power_up` and `enum floating_read`. */
const struct option_group simulation_options = {
    "Simulation",
    OPTIONS({.name = "power-up",
             .choices = CHOICES("x", "0", "1", "random"),
             .help = "what flip-flops and memories hold at first (default x, unknown)"},
            {.name = "seed", .value = "N", .help = "for --power-up random (default 1)"},
            {.name = "floating",
             .choices = CHOICES("ff", "00", "hold"),
             .help = "what the Z80 reads from undriven data lines (default ff)"},
            {.name = "charge-hold",
             .value = "TIME",
             .help = "how long a released line keeps its level (default 500ns)"},
            {.name = "no-skip", .help = "move the pins in every cycle; slower, same results"}),
};

const struct option_group code_options = {
    "Code",
    OPTIONS({.name = "reg",
             .value = "R=HEX",
             .repeats = true,
             .help = "set registers first: A=01 or A=01,BC=021E"},
            {.name = "rom-dir",
             .value = "FOLDER",
             .help = "where the host's system ROMs are (default $SIDEPORT_ROMS)"}),
};

bool simulation_configure(struct computer_config *config, struct call *call,
                          const struct card *card)
{
    *config = (struct computer_config){
        .netlist = card->netlist,
        .machine = {.host = card->host, .rom_dir = option_value(call, "rom-dir")},
        .sim = SIM_OPTIONS_DEFAULT,
        .floating = option_choice(call, "floating"),
        .no_skip = option_given(call, "no-skip"),
    };
    config->sim.corner = card->corner;
    config->sim.power_up = option_choice(call, "power-up");
    int64_t seed = (int64_t)config->sim.seed;
    if (!option_integer(call, "seed", 0, LARGEST_SEED, &seed))
        return false;
    config->sim.seed = (uint64_t)seed;
    return option_duration(call, "charge-hold", &config->sim.charge_hold) &&
           engine_configure(config, call);
}

bool simulation_set_registers(struct z80_registers *registers, struct call *call)
{
    size_t at = 0;
    for (const char *setting; (setting = option_next(call, "reg", &at));) {
        if (!z80_set_registers(setting, registers, &call->diag))
            return diag_prefix(&call->diag, "--reg");
    }
    return true;
}

/* A signal handler can reach nothing but globals. */
static volatile sig_atomic_t interrupted;
static volatile time_t first_interrupt_second;

/* One request may arrive twice, as from timeout(1), so only a later one counts as impatience. */
static void note_interrupt(int signal_number)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    if (!interrupted) {
        first_interrupt_second = now.tv_sec;
        interrupted = 1;
    } else if (now.tv_sec - first_interrupt_second > 1) {
        signal(signal_number, SIG_DFL);
        raise(signal_number);
    }
}

const volatile sig_atomic_t *catch_interrupt(void)
{
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    /* Whoever started us may have left it blocked. */
    sigaddset(&action.sa_mask, SIGINT);
    sigprocmask(SIG_UNBLOCK, &action.sa_mask, NULL);
    return &interrupted;
}

struct assumptions {
    struct strbuf paragraph;
    cJSON *list;
};

static void assume(struct assumptions *all, const char *format, ...) PRINTF_LIKE(2, 3);

static void assume(struct assumptions *all, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *sentence = must_vformat(format, arguments);
    va_end(arguments);
    strbuf_printf(&all->paragraph, "%s%s", all->paragraph.length ? " " : "", sentence);
    cJSON_AddItemToArray(all->list, cJSON_CreateString(sentence));
    free(sentence);
}

static void assume_settings(struct assumptions *all, const struct computer_config *config)
{
    static const char *const power_ups[] = {
        [POWER_UP_X] = "unknown", [POWER_UP_0] = "at 0", [POWER_UP_1] = "at 1"};
    static const char *const floating_reads[] = {
        [FLOATING_FF] = "1", [FLOATING_00] = "0", [FLOATING_HOLD] = "their last value"};
    const struct sim_options *options = &config->sim;

    if (options->engine)
        assume(all, "Verilator evaluates the chips, with no delays and with 0 for unknown, so it "
                    "cannot report setup, hold, pulse widths, glitches, or unknown or floating "
                    "levels that are latched. The Z80 has its longest delays.");
    else
        assume(all, "Parts have their %s delays, and the Z80 its longest.",
               options->corner == CORNER_MAX ? "maximum" : "typical");
    if (options->power_up == POWER_UP_RANDOM)
        assume(all, "Storage powers up at random, from seed %llu.",
               (unsigned long long)options->seed);
    else
        assume(all, "Storage powers up %s.", power_ups[options->power_up]);
    assume(all, "A released line keeps its level for %s, and undriven data bits read as %s.",
           format_duration(options->charge_hold).text, floating_reads[config->floating]);
}

static void assume_parts(struct assumptions *all, const struct netlist *netlist)
{
    struct arena arena = {0};
    for (const char *const *sentence = netlist_assumptions(netlist, &arena); *sentence; sentence++)
        assume(all, "%s", *sentence);
    arena_finish(&arena);
}

void report_assumptions(struct call *call, const struct computer_config *config, bool print_host)
{
    static const char lead[] = "Assumed: ";
    struct assumptions all = {.list = cJSON_AddArrayToObject(call->result, "assumptions")};
    assume_settings(&all, config);
    assume_parts(&all, config->netlist);
    size_t without_host = all.paragraph.length;
    for (const char *const *sentence = config->machine.host->assumptions; *sentence; sentence++)
        assume(&all, "%s", *sentence);

    print_styled(call, STYLE_DIM, "\n%s", lead);
    print_wrapped(call, STYLE_DIM, sizeof lead - 1, "%.*s",
                  (int)(print_host ? all.paragraph.length : without_host),
                  strbuf_text(&all.paragraph));
    strbuf_finish(&all.paragraph);
}
