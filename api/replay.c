/* A session's journal, and the replay that brings a new computer to any moment of its past. */
#include "api/sessions.h"

/* A replay goes by single steps for this long before its end, and so learns where they began. */
#define REMEMBERED_CLOCKS (INT64_C(1) << 17)
#define SLICE (10 * PS_PER_MS)

struct input_request {
    sideport_session *session;
    session_input_fn *apply;
    const char *text;
    int64_t number;
};

/* One that fails is kept too, as it may have had some effect, such as a write to a ROM. */
static bool take_input(void *data)
{
    const struct input_request *request = data;
    sideport_session *session = request->session;
    struct journal *journal = &session->journal;
    /* Windows are traced by a twin, which only repeats a run that was left alone. */
    if (session->run->session.follower)
        return diag_fail(&session->call->diag,
                         "a session that keeps waveforms under --when cannot be changed");
    bool applied =
        request->apply(session->run, request->text, request->number, &session->call->diag);
    journal->is_full = journal->count == MOST_INPUTS;
    if (!journal->is_full)
        *ARRAY_PUSH(journal->inputs, journal->count) = (struct input){
            .time = computer_time(session->run->session.computer),
            .follows_run = journal->has_run,
            .was_taken = applied,
            .apply = request->apply,
            .text = must_strdup(request->text),
            .number = request->number,
        };
    journal->has_run = false;
    return applied;
}

bool session_input(sideport_session *session, session_input_fn *apply, const char *text,
                   int64_t number)
{
    return session && call_enter(session->call, take_input,
                                 &(struct input_request){session, apply, or_empty(text), number});
}

void journal_forget_after(struct journal *journal, ps_t time)
{
    while (journal->count > 0 && journal->inputs[journal->count - 1].time > time)
        free(journal->inputs[--journal->count].text);
}

static bool may_replay(const sideport_session *session, ps_t until)
{
    struct call *call = session->call;
    bool writes = waveform_wanted(call);
    for (size_t i = 0; i < call->path_count; i++)
        writes = writes || call->paths[i].is_output;
    if (writes)
        return diag_fail(&call->diag, "this means running again from power-on, which a session "
                                      "that writes files cannot do; open one without them");
    return !session->journal.is_full || until < 0 ||
           diag_fail(&call->diag,
                     "this session has had more than %d inputs, and cannot repeat them; restart it",
                     MOST_INPUTS);
}

static void tell_progress(const struct call *call, enum sideport_stage stage, ps_t done, ps_t total)
{
    call_progress(call, (struct sideport_progress){.stage = stage,
                                                   .done = (double)done / (double)PS_PER_S,
                                                   .total = (double)total / (double)PS_PER_S});
}

static bool run_again_to(struct run *run, struct call *call, ps_t until, ps_t end)
{
    struct computer *computer = run->session.computer;
    enum stop stop = STOP_TIME;
    do {
        ps_t next = ps_min(until, computer_time(computer) + SLICE);
        stop = triggers_run(&run->windows.triggers, next, NULL);
        tell_progress(call, SIDEPORT_WORKING, computer_time(computer), end);
    } while (stop == STOP_TIME && computer_time(computer) < until && !computer_stalled(computer));
    if (stop == STOP_INTERRUPTED)
        return diag_fail(&call->diag, "interrupted; the session is as it was");
    return computer_time(computer) == until ||
           diag_fail(&call->diag, "the run did not repeat itself; have the system ROMs changed?");
}

static bool repeat(struct run *run, const sideport_session *session, ps_t until)
{
    const struct journal *journal = &session->journal;
    for (size_t i = 0; i < journal->count && journal->inputs[i].time <= until; i++) {
        const struct input *input = &journal->inputs[i];
        if (input->follows_run && !run_again_to(run, session->call, input->time, until))
            return false;
        input->apply(run, input->text, input->number, &(struct diag){0});
    }
    return computer_time(run->session.computer) >= until ||
           run_again_to(run, session->call, until, until);
}

static struct run *replay(const sideport_session *session, ps_t until, ps_t remembered,
                          const struct breakpoints *expected)
{
    if (!may_replay(session, until))
        return NULL;
    struct run *run = must_alloc(1, sizeof *run);
    bool repeated = run_open_again(run, session->run, session->call, expected);
    if (repeated) {
        debugger_remember_from(&run->debugger, until - remembered);
        tell_progress(session->call, SIDEPORT_STARTED, 0, ps_max(until, 0));
        repeated = repeat(run, session, until);
        tell_progress(session->call, SIDEPORT_FINISHED, ps_max(until, 0), ps_max(until, 0));
    }
    if (repeated)
        return run;
    run_destroy(run);
    return NULL;
}

static ps_t usual_memory(const sideport_session *session)
{
    return REMEMBERED_CLOCKS * session->call->card.host->clock_period;
}

bool session_replay(sideport_session *session, ps_t until, struct breakpoints *set)
{
    struct run *run = replay(session, until, usual_memory(session), set);
    if (!run)
        return false;
    debugger_arm(&run->debugger, set);
    run->debugger.hit = session->run->debugger.hit;
    session->run->debugger.hit.trigger = NULL;
    software_hand_over(&session->run->software, &run->software);
    run_destroy(session->run);
    session->run = run;
    journal_forget_after(&session->journal, until);
    session->journal.is_full = false;
    const struct journal *journal = &session->journal;
    session->journal.has_run =
        until > 0 && !(journal->count && journal->inputs[journal->count - 1].time == until);
    return true;
}

/* False if the history does not reach back so far, and has not reached the start. */
static bool find_in_history(const struct history *history, size_t steps, ps_t *time)
{
    if (steps <= history->count)
        *time = history->starts[(history->count - steps) % MOST_STEPS_BACK];
    else
        *time = 0;
    return steps <= history->count || (history->count && history->starts[0] == 0);
}

bool session_find_step(const sideport_session *session, size_t steps, ps_t *time)
{
    ps_t now = computer_time(session->run->session.computer);
    bool found = find_in_history(&session->run->debugger.history, steps, time);
    /* A longer look is needed only where the Z80 has been halted. */
    for (ps_t span = usual_memory(session); !found; span = span > now / 64 ? now : span * 64) {
        struct run *scout = replay(session, now, span, &(struct breakpoints){0});
        if (!scout)
            return false;
        found = find_in_history(&scout->debugger.history, steps, time) || span >= now;
        run_destroy(scout);
    }
    return true;
}
