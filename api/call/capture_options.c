#include "api/call/call.h"

#include <string.h>

#define LOWEST_RATE 1e3

const struct option_group capture_options = {
    "Capture",
    OPTIONS({.name = "map",
             .value = "CHANNEL=SIGNAL",
             .repeats = true,
             .help = "say which bus line, pin or net a channel is (- for none), or name a file of "
                     "such lines"},
            {.name = "assume",
             .value = "LINE=0|1",
             .repeats = true,
             .help = "the level of a bus line that was not captured"},
            {.name = "rate", .value = "HZ", .help = "the sample rate, such as 24MHz"},
            {.name = "tolerance",
             .value = "TIME",
             .help = "how far an edge may be off, beyond what the sampling and the parts' delays "
                     "explain (default 10ns)"},
            {.name = "skip", .value = "TIME", .help = "leave out this much at the start"},
            {.name = "for", .value = "TIME", .help = "use only this much of the capture"}),
};

static bool read_rate(struct call *call, double *rate)
{
    const char *text = option_value(call, "rate");
    if (!text)
        return true;
    if (!parse_value(text, UNIT_HERTZ, rate, &call->diag))
        return diag_prefix(&call->diag, "--rate");
    return (*rate >= LOWEST_RATE && *rate <= (double)PS_PER_S) ||
           diag_fail(&call->diag, "--rate: \"%s\" is not from 1kHz to 1000GHz; write as in 24MHz",
                     text);
}

static bool configure(struct replay_config *config, struct call *call)
{
    if (!claim_input(call, config->path) || !read_rate(call, &config->rate) ||
        !option_duration(call, "tolerance", &config->tolerance) ||
        !option_duration(call, "skip", &config->skip) ||
        !option_duration(call, "for", &config->duration))
        return false;
    if (option_given(call, "for") && config->duration == 0)
        return diag_fail(&call->diag, "--for 0 leaves nothing of the capture");
    if (option_given(call, "tolerance"))
        config->tolerance = ps_max(1, config->tolerance);
    for (size_t i = 0; i < config->map_count; i++) {
        if (!strchr(config->maps[i], '=') && !claim_input(call, config->maps[i]))
            return false;
    }
    return true;
}

struct replay *capture_open(struct call *call, const char *path)
{
    struct replay_config config = {
        .path = path,
        .netlist = call->card.netlist,
        .host = call->card.host,
        .maps = option_list(call, "map"),
        .map_count = option_times(call, "map"),
        .assumptions = option_list(call, "assume"),
        .assumption_count = option_times(call, "assume"),
    };
    return configure(&config, call) ? replay_load(&config, &call->diag) : NULL;
}
