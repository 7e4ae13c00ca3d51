/* sideport.h: sockets, for an emulator's own processor. */
#include "api/cards.h"
#include "api/guard.h"
#include "api/questions.h"
#include "api/sessions.h"

struct sideport_socket {
    struct call *call;
    struct session session;
};

static const struct command socket_command = {
    .name = "a socket",
    .min_operands = 1,
    .max_operands = 1,
    .options =
        OPTION_GROUPS(&waveform_options, &phone_options, &board_options, &simulation_options),
};

struct open_request {
    const sideport_card *card;
    const char *const *options;
    sideport_socket *socket;
};

static bool plug_in(struct session *session, struct call *call)
{
    if (!session_open(session, call))
        return false;
    /* The computer lends only its timing, buffers and latches, so it needs no ROMs. */
    session->program = must_alloc(1, sizeof *session->program);
    session->program->kind = PROGRAM_RAW;
    enum trace_extent extent = session->probes.count ? TRACE_PROBES : TRACE_EVERYTHING;
    return session_start(session, call, &(struct session_setup){.extent = extent});
}

static bool open_socket(void *data)
{
    struct open_request *request = data;
    sideport_socket *socket = must_alloc(1, sizeof *socket);
    struct call *call = socket->call = call_create(request->card->call->context);
    call->command = &socket_command;
    if (call_prepare(call, request->card, NULL, request->options) &&
        plug_in(&socket->session, call)) {
        request->socket = socket;
        return true;
    }
    call_fail(call);
    sideport_socket_close(socket);
    return false;
}

sideport_socket *sideport_socket_open(const sideport_card *card, const char *const *options)
{
    struct open_request request = {card, .options = options};
    api_enter(card->call->context, open_socket, &request);
    return request.socket;
}

struct cycle_request {
    sideport_socket *socket;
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
    struct session *session = &request->socket->session;
    sideport_context *context = request->socket->call->context;
    if ((size_t)cycle->kind >= ARRAY_LENGTH(kinds) || cycle->address > UINT16_MAX)
        return context_refuse(context, "this bus has no such kind of cycle, or no such address");
    if (cycle->clock > (uint64_t)(LONGEST_SESSION / session->card.host->clock_period))
        return context_refuse(context, "a socket's clock may count ten days at most");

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
           context_refuse(context,
                          "the card has stalled the processor; the socket's report says how");
}

bool sideport_socket_cycle(sideport_socket *socket, const struct sideport_cycle *cycle,
                           struct sideport_reply *reply)
{
    *reply = (struct sideport_reply){.data = cycle->data};
    return api_enter(socket->call->context, play, &(struct cycle_request){socket, cycle, reply});
}

char sideport_socket_level(sideport_socket *socket, const char *pin)
{
    return session_level(&socket->session, socket->call, pin);
}

bool sideport_socket_volts(sideport_socket *socket, const char *pin, double *volts)
{
    return session_volts(&socket->session, socket->call, pin, volts);
}

struct finish_request {
    sideport_socket *socket;
    sideport_result *result;
};

static bool conclude(void *data)
{
    struct finish_request *request = data;
    struct call *call = request->socket->call;
    struct session *session = &request->socket->session;
    computer_finish(session->computer);
    report_card(call->report, card_heading(&session->card));
    report_stop(call->report, session->computer, STOP_TIME);
    session_summarise_card(session, call, STOP_TIME);
    struct diagram_options view = {.to = computer_time(session->computer)};
    if (session->extent == TRACE_EVERYTHING)
        view.to = ps_min(view.to, DIAGRAM_MAX_CLOCKS * session->card.host->clock_period);
    request->result = result_create(call, session_conclude(session, call, view));
    request->socket->call = NULL;
    return true;
}

sideport_result *sideport_socket_finish(sideport_socket *socket)
{
    struct finish_request request = {.socket = socket};
    api_enter(socket->call->context, conclude, &request);
    sideport_socket_close(socket);
    return request.result;
}

void sideport_socket_close(sideport_socket *socket)
{
    if (!socket)
        return;
    session_close(&socket->session);
    call_release(socket->call);
    free(socket);
}
