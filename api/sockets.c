/* sideport.h: sockets, for an emulator's own processor. */
#include "api/sessions.h"

static sideport_session *session_of(sideport_socket *socket)
{
    return (sideport_session *)socket;
}

static const struct command socket_command = {
    .name = "a socket",
    .min_operands = 1,
    .max_operands = 1,
    .options = OPTION_GROUPS(&waveform_options, &drawing_options, &phone_options, &board_options,
                             &simulation_options),
};

static bool plug_in(struct run *run, struct call *call)
{
    struct session *session = &run->session;
    if (!session_open(session, call))
        return false;
    /* The computer lends only its timing, buffers and latches, so it needs no ROMs. */
    static const struct program none = {.kind = PROGRAM_RAW};
    session->program = &none;
    enum trace_extent extent = session->probes.count ? TRACE_PROBES : TRACE_EVERYTHING;
    return session_start(session, call, &(struct session_setup){.extent = extent});
}

static bool conclude(struct run *run, struct call *call, enum stop stop)
{
    struct session *session = &run->session;
    computer_finish(session->computer);
    report_card(call->report, card_heading(call));
    report_stop(call->report, session->computer, stop);
    session_summarise_card(session, call, stop);
    struct diagram_options view = {.to = computer_time(session->computer)};
    if (session->extent == TRACE_EVERYTHING)
        view.to = ps_min(view.to, DIAGRAM_MAX_CLOCKS * call->card.host->clock_period);
    return session_conclude(session, call, view);
}

sideport_socket *sideport_socket_open(const sideport_card *card, const char *const *options)
{
    static const struct session_kind kind = {&socket_command, plug_in, conclude};
    return (sideport_socket *)session_of_kind(&kind, card, NULL, options);
}

struct cycle_request {
    sideport_session *socket;
    const struct sideport_cycle *cycle;
    struct sideport_reply *reply;
};

static bool play(void *data)
{
    static const uint8_t kinds[] = {
        [SIDEPORT_FETCH] = CYCLE_FETCH, [SIDEPORT_READ] = CYCLE_READ,
        [SIDEPORT_WRITE] = CYCLE_WRITE, [SIDEPORT_IN] = CYCLE_IN,
        [SIDEPORT_OUT] = CYCLE_OUT,     [SIDEPORT_ACKNOWLEDGE] = CYCLE_ACKNOWLEDGE,
        [SIDEPORT_IDLE] = CYCLE_IDLE,
    };
    const struct cycle_request *request = data;
    const struct sideport_cycle *cycle = request->cycle;
    struct session *session = &request->socket->run->session;
    struct diag *diag = &request->socket->call->diag;
    if ((size_t)cycle->kind >= ARRAY_LENGTH(kinds) || cycle->address > UINT16_MAX)
        return diag_fail(diag, "this bus has no such kind of cycle, or no such address");
    if (cycle->clock > (uint64_t)(LONGEST_SESSION / session->card->host->clock_period))
        return diag_fail(diag, "a socket's clock may count ten days at most");

    struct guest_cycle guest = {
        .request = {(uint16_t)cycle->address, cycle->refresh, kinds[cycle->kind],
                    .data = cycle->data},
        .clock = cycle->clock,
        .answered = cycle->answered,
    };
    computer_guest_cycle(session->computer, &guest);
    *request->reply = (struct sideport_reply){
        .data = guest.data,
        .driven = guest.card_drove,
        .waits = (uint32_t)guest.waits,
        .interrupt = guest.interrupt,
        .nmi = guest.nmi,
        .reset = guest.reset,
    };
    return !computer_stalled(session->computer) ||
           diag_fail(diag, "the card has stalled the processor; the socket's report says how");
}

bool sideport_socket_cycle(sideport_socket *socket, const struct sideport_cycle *cycle,
                           struct sideport_reply *reply)
{
    *reply = (struct sideport_reply){.data = cycle->data};
    return socket && call_enter(session_of(socket)->call, play,
                                &(struct cycle_request){session_of(socket), cycle, reply});
}

char sideport_socket_level(sideport_socket *socket, const char *pin)
{
    return sideport_session_level(session_of(socket), pin);
}

bool sideport_socket_volts(sideport_socket *socket, const char *pin, double *volts)
{
    return sideport_session_volts(session_of(socket), pin, volts);
}

sideport_result *sideport_socket_finish(sideport_socket *socket)
{
    return sideport_session_finish(session_of(socket));
}

void sideport_socket_close(sideport_socket *socket)
{
    sideport_session_close(session_of(socket));
}
