#include "host/devices/typist.h"

#include <string.h>

/* The pause after a key has been read, and after a controller has been let go. */
#define KEY_GAP (30 * PS_PER_MS)
#define PAD_GAP (100 * PS_PER_MS)

bool typist_check(const struct script *script, const struct host_desc *host, struct diag *diag)
{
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
    }
    return true;
}

const struct script_step *typist_step(const struct typist *typist)
{
    const struct script *script = typist->script;
    return script && typist->step < script->count ? &script->steps[typist->step] : NULL;
}

static void begin(struct typist *typist, const struct script_step *step)
{
    if (step->kind == STEP_PAD)
        typist->controllers->held[step->pad] = step->code;
    if (step->kind == STEP_KEY) {
        typist->net->key = (uint8_t)step->code;
        typist->net->has_key = true;
    }
}

static bool is_over(const struct typist *typist, const struct script_step *step)
{
    if (step->kind != STEP_UNTIL)
        return !typist->net->has_key;
    char *screen = vdp_screen_text(typist->vdp);
    bool shown = strstr(screen, step->text) != NULL;
    free(screen);
    return shown;
}

static void pause_for(struct typist *typist, uint64_t clock, ps_t duration)
{
    typist->due = clock + (uint64_t)(duration / typist->clock_period);
}

void typist_advance(struct typist *typist, uint64_t clock)
{
    const struct script_step *step = typist_step(typist);
    if (!step || clock < typist->due)
        return;
    if (!typist->begun) {
        begin(typist, step);
        typist->begun = true;
        pause_for(typist, clock, step->duration);
    } else if (is_over(typist, step)) {
        if (step->kind == STEP_PAD)
            typist->controllers->held[step->pad] = 0;
        if (step->kind != STEP_WAIT)
            pause_for(typist, clock, step->kind == STEP_PAD ? PAD_GAP : KEY_GAP);
        typist->begun = false;
        typist->step++;
    } else if (step->kind == STEP_UNTIL) {
        typist->due = clock + VDP_FRAME_CLOCKS;
    }
}
