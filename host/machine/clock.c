
#include "host/bus/bus.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* So that 3.58MHz means the Coleco's crystal. */
#define SAME_CLOCK_WITHIN 0.0005
#define MEGAHERTZ 1000000U

struct short_text format_clock(uint32_t hertz)
{
    struct short_text out = format_fixed(hertz / 1e6, 6);
    size_t length = strlen(out.text);
    while (out.text[length - 1] == '0')
        length--;
    length -= out.text[length - 1] == '.';
    snprintf(out.text + length, sizeof out.text - length, " MHz");
    return out;
}

bool parse_clock(const char *frequency, uint32_t *hertz, struct diag *diag)
{
    double value = 0;
    if (!parse_value(frequency, UNIT_HERTZ, &value, diag))
        return false;
    if (!(value >= SLOWEST_CLOCK_HZ && value <= FASTEST_CLOCK_HZ))
        return diag_fail(diag, "\"%s\" is not from %s to %s; write as in 10MHz", frequency,
                         format_clock(SLOWEST_CLOCK_HZ).text, format_clock(FASTEST_CLOCK_HZ).text);
    *hertz = (uint32_t)llround(value);
    return true;
}

ps_t clock_period(uint32_t hertz)
{
    return 2 * llround((double)PS_PER_S / 2 / hertz);
}

/* In whole megahertz: beyond it, the Z80's delays have shrunk too far for the buffers'. */
static ps_t fastest_for_buffers(const struct host_desc *host)
{
    const struct timing_table *table = host->simulated;
    ps_t need = buffers_need(host->wiring);
    return need ? table->fastest_hz * table->figures[TIME_M1_LOW].max / need / MEGAHERTZ * MEGAHERTZ
                : FASTEST_CLOCK_HZ;
}

bool host_set_clock(struct host_desc *host, const char *frequency, struct diag *diag)
{
    uint32_t hertz = 0;
    if (!parse_clock(frequency, &hertz, diag))
        return false;
    if (fabs((double)hertz / host->clock_hz - 1) <= SAME_CLOCK_WITHIN)
        return true;
    ps_t fastest = ps_max(fastest_for_buffers(host), host->clock_hz);
    if (hertz > fastest)
        return diag_fail(diag,
                         "the bus buffers of the host %s are too slow for more than %s; choose a "
                         "slower clock, or a host without buffers, such as z80",
                         host->name, format_clock((uint32_t)fastest).text);

    /* The simulated edges keep their order up to the fastest clock of their table. */
    const struct timing_table *table = host->simulated;
    host->clock_period = clock_period(hertz);
    ps_t fitting = host->clock_period * table->period / clock_period(table->fastest_hz);
    host->clock_assumption = arena_format(
        &host->arena, "The clock is %s, not the host's own %s. %s%s", format_clock(hertz).text,
        format_clock(host->clock_hz).text,
        fitting < host->scaled_period
            ? "The Z80's simulated delays are shortened to fit it, as if a faster Z80 were fitted."
            : "The Z80's delays stay as they are.",
        host->port_count ? " Its devices keep their own time." : "");
    host->title = arena_format(&host->arena, "%s at %s", host->title, format_clock(hertz).text);
    host->scaled_period = ps_min(host->scaled_period, fitting);
    host->clock_hz = hertz;
    return true;
}
