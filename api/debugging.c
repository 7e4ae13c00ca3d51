/* sideport.h: a session's breakpoints, and its moves. */
#include "api/sessions.h"

#include <string.h>

struct request {
    sideport_session *session;
    const char *const *triggers;
    const char *where;
};

/* The kernel is told of every watch before power-on, so a new pin needs a new computer. */
static bool replay_in_place(sideport_session *session, struct breakpoints *set)
{
    struct goal goal = session->run->debugger.goal;
    bool has_looked = session->run->debugger.looked_at >= 0;
    if (!session_replay(session, computer_time(session->run->session.computer), set))
        return diag_prefix(&session->call->diag, "a breakpoint on a new pin");
    session->run->debugger.goal = goal;
    if (has_looked)
        debugger_leave_spot(&session->run->debugger);
    return true;
}

static bool set_breakpoints(void *data)
{
    const struct request *request = data;
    sideport_session *session = request->session;
    struct call *call = session->call;
    struct breakpoints set = {0};
    bool ok = true;
    for (const char *const *text = request->triggers; ok && text && *text; text++)
        ok = breakpoints_add(&set, *text, call->card.netlist, &session->run->software.labels,
                             &call->diag);
    if (ok && debugger_watches_pins(&session->run->debugger, &set))
        debugger_arm(&session->run->debugger, &set);
    else
        ok = ok && replay_in_place(session, &set);
    breakpoints_finish(&set);
    return ok;
}

bool sideport_session_set_breakpoints(sideport_session *session, const char *const *triggers)
{
    return session &&
           call_enter(session->call, set_breakpoints, &(struct request){session, triggers, NULL});
}

static bool go_back_to(sideport_session *session, ps_t time, enum stop stop)
{
    if (!session_replay(session, time, &session->run->debugger.set))
        return false;
    session->stop = stop;
    return true;
}

static bool step_back(sideport_session *session, const char *count)
{
    struct diag *diag = &session->call->diag;
    int64_t steps = 0;
    ps_t time = 0;
    if (!parse_integer(count, 1, MOST_STEPS_BACK, &steps, diag))
        return diag_prefix(diag, "back");
    if (computer_time(session->run->session.computer) == 0)
        return diag_fail(diag, "no instruction has run yet, so there is none to step back over");
    if (!session_find_step(session, (size_t)steps, &time) || !go_back_to(session, time, STOP_STEP))
        return false;
    debugger_leave_spot(&session->run->debugger);
    return true;
}

static bool move(void *data)
{
    const struct request *request = data;
    sideport_session *session = request->session;
    struct computer *computer = session->run->session.computer;
    struct debugger *debugger = &session->run->debugger;
    const char *where = request->where;
    if (strcmp(where, "restart") == 0)
        return go_back_to(session, BEFORE_ALL_INPUTS, STOP_TIME);
    if (strcmp(where, "back") == 0)
        return step_back(session, "1");
    if (text_starts_with(where, "back="))
        return step_back(session, where + strlen("back="));
    if (strcmp(where, "on") == 0) {
        debugger->goal.kind = GOAL_NONE;
        return true;
    }
    bool is_over = strcmp(where, "over") == 0;
    if (!is_over && strcmp(where, "out") != 0)
        return diag_fail(&session->call->diag,
                         "\"%s\" is no move; they are over, out, on, back, back=N and restart",
                         where);
    debugger->goal = is_over ? goal_over(computer) : goal_out(computer);
    debugger_leave_spot(debugger);
    return true;
}

bool sideport_session_move(sideport_session *session, const char *where)
{
    return session &&
           call_enter(session->call, move, &(struct request){session, NULL, or_empty(where)});
}
