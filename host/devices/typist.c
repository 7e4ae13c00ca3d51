#include "host/devices/typist.h"

#include <string.h>

/* Software waits if it has asked for a key, with no gap much over a frame, for this long. */
#define STEADY_GAP (20 * PS_PER_MS)
#define STEADY_MID_LINE (25 * PS_PER_MS)
#define STEADY_AFTER_COMMAND (200 * PS_PER_MS)
#define PAD_GAP (100 * PS_PER_MS)

enum {
    CURSOR_BYTES = 16, /* after a command, more changes than this mean that it is still printing */
    PATIENCE = 15,     /* software that never settles gets its key after so many times as long */
};

bool typist_check(const struct typist *typist, const struct host_desc *host, struct diag *diag)
{
    const struct script *script = typist->script;
    for (size_t i = 0; script && i < script->count; i++) {
        const struct script_step *step = &script->steps[i];
        if (host->wiring == WIRING_DIRECT)
            return diag_fail(
                diag, "the host %s has no keyboard or controller to type on; use --host adam",
                host->name);
        if (step->kind == STEP_KEY && host->wiring != WIRING_ADAM)
            return diag_fail(diag,
                             "a %s has no keyboard to type \"%s\" on; press its controller, as in "
                             "{pad1 5} or {pad1 fire}, or use --host adam",
                             host->title, step->spelling);
        if (step->kind == STEP_SWAP && !adamnet_can_swap(typist->net, step->code))
            return diag_fail(diag, "%s needs two of them in the drives; add one with --media",
                             step->spelling);
    }
    return true;
}

const struct script_step *typist_step(const struct typist *typist)
{
    const struct script *script = typist->script;
    return script && typist->step < script->count ? &script->steps[typist->step] : NULL;
}

static uint64_t clocks_in(const struct typist *typist, ps_t duration)
{
    return (uint64_t)(duration / typist->clock_period);
}

static void listen(struct typist *typist)
{
    uint64_t asked = typist->net->asked_at;
    if (asked == typist->last_asked)
        return;
    bool printing = !typist->mid_line && typist->vdp->changes - typist->changes > CURSOR_BYTES;
    if (!typist->first_asked || printing ||
        asked - typist->last_asked > clocks_in(typist, STEADY_GAP)) {
        typist->steady_from = asked;
        typist->changes = typist->vdp->changes;
    }
    if (!typist->first_asked)
        typist->first_asked = asked;
    typist->last_asked = asked;
}

static bool software_waits(const struct typist *typist)
{
    ps_t steady = typist->mid_line ? STEADY_MID_LINE : STEADY_AFTER_COMMAND;
    return typist->first_asked &&
           (typist->last_asked - typist->steady_from >= clocks_in(typist, steady) ||
            (typist->last_asked - typist->first_asked >= clocks_in(typist, PATIENCE * steady)));
}

static void begin(struct typist *typist, const struct script_step *step)
{
    if (step->kind == STEP_PAD)
        typist->controllers->held[step->pad] = step->code;
    if (step->kind == STEP_SWAP)
        adamnet_swap(typist->net, step->code);
    if (step->kind == STEP_KEY) {
        typist->net->key = (uint8_t)step->code;
        typist->net->has_key = true;
        typist->mid_line = step->code >= ' ' && step->code <= '~';
        typist->first_asked = 0;
    }
}

static bool is_over(const struct typist *typist, const struct script_step *step)
{
    if (step->kind != STEP_UNTIL)
        return !typist->net->has_key;
    char *screen = vdp_screen_text(typist->vdp, typist->font);
    bool shown = strstr(screen, step->text) != NULL;
    free(screen);
    return shown;
}

void typist_advance(struct typist *typist, uint64_t clock)
{
    const struct script_step *step = typist_step(typist);
    listen(typist);
    if (!step || clock < typist->due)
        return;
    if (!typist->begun) {
        if (step->kind == STEP_KEY && !software_waits(typist))
            return;
        begin(typist, step);
        typist->begun = true;
        typist->due = clock + clocks_in(typist, step->duration);
    } else if (is_over(typist, step)) {
        if (step->kind == STEP_PAD) {
            typist->controllers->held[step->pad] = 0;
            typist->due = clock + clocks_in(typist, PAD_GAP);
        }
        typist->begun = false;
        typist->step++;
    } else if (step->kind == STEP_UNTIL) {
        typist->due = clock + VDP_FRAME_CLOCKS;
    }
}
