/* sideport.h: sessions. */
#include "api/sessions.h"

#include "api/cards.h"
#include "api/questions.h"

#include <string.h>

/* The arguments of most functions here, and what they give. */
struct request {
    sideport_session *session;
    const char *text;
    int64_t number;
    uint8_t byte;
    double *volts;
    sideport_result *result;
};

static struct computer *computer_of(const sideport_session *session)
{
    return session->run.session.computer;
}

static bool enter(bool (*work)(void *), struct request *request)
{
    request->text = or_empty(request->text);
    return request->session && call_enter(request->session->call, work, request);
}

struct open_request {
    const struct session_kind *kind;
    const sideport_card *card;
    const char *program;
    const char *const *options;
    sideport_session *session;
};

static bool open_session(void *data)
{
    struct open_request *request = data;
    sideport_session *session = must_alloc(1, sizeof *session);
    session->kind = request->kind;
    struct call *call = session->call =
        call_create(request->card->call->context, request->kind->command);
    if (!call_prepare(call, request->card, SIDEPORT_LIST(request->program), request->options) ||
        !request->kind->open(&session->run, call)) {
        call_fail(call);
        sideport_session_close(session);
        return false;
    }
    request->session = session;
    return true;
}

sideport_session *session_of_kind(const struct session_kind *kind, const sideport_card *card,
                                  const char *program, const char *const *options)
{
    struct open_request request = {kind, card, program, .options = options};
    return card && context_enter(card->call->context, open_session, &request) ? request.session
                                                                              : NULL;
}

static bool switch_on(struct run *run, struct call *call)
{
    bool opened = run_open(run, call, LONGEST_SESSION);
    /* No twin can go ahead to see how large a waveform will be, as its caller decides. */
    run->session.waveform.size.find_end = NULL;
    run->session.waveform.size.end = 0;
    return opened;
}

sideport_session *sideport_session_open(const sideport_card *card, const char *program,
                                        const char *const *options)
{
    static const struct session_kind kind = {&run_command, switch_on, run_conclude};
    return session_of_kind(&kind, card, program, options);
}

static bool run_for(void *data)
{
    const struct request *request = data;
    sideport_session *session = request->session;
    ps_t span = ps_min(request->number, LONGEST_SESSION / PS_PER_NS) * PS_PER_NS;
    session->stop =
        run_until(&session->run, session->call, computer_time(computer_of(session)) + span);
    return true;
}

enum sideport_stop sideport_session_run(sideport_session *session, int64_t ns)
{
    static const enum sideport_stop stops[] = {
        [STOP_TIME] = SIDEPORT_RUNNING,
        [STOP_HALT] = SIDEPORT_HALTED,
        [STOP_EXIT] = SIDEPORT_EXITED,
        [STOP_TEXT] = SIDEPORT_TEXT_SEEN,
        [STOP_INTERRUPTED] = SIDEPORT_INTERRUPTED,
    };
    if (!enter(run_for, &(struct request){session, .number = ps_max(ns, 1)}))
        return SIDEPORT_INTERRUPTED;
    if (computer_stalled(computer_of(session)))
        return SIDEPORT_STALLED;
    bool is_over =
        session->stop == STOP_TIME && computer_time(computer_of(session)) >= session->run.until;
    return is_over ? SIDEPORT_TIME_UP : stops[session->stop];
}

/* A run ends at the first instruction boundary after its time. */
enum sideport_stop sideport_session_step(sideport_session *session)
{
    return sideport_session_run(session, 1);
}

int64_t sideport_session_time(const sideport_session *session)
{
    return session ? computer_time(computer_of(session)) / PS_PER_NS : 0;
}

/* Windows are traced by a twin, which only repeats a run that was left alone. */
static bool may_be_changed(const sideport_session *session)
{
    return !session->run.session.follower ||
           diag_fail(&session->call->diag,
                     "a session that keeps waveforms under --when cannot be changed");
}

static bool type(void *data)
{
    const struct request *request = data;
    sideport_session *session = request->session;
    return may_be_changed(session) && software_type(&session->run.software, &session->run.session,
                                                    request->text, &session->call->diag);
}

bool sideport_session_type(sideport_session *session, const char *keys)
{
    return enter(type, &(struct request){session, .text = keys});
}

int sideport_session_peek(const sideport_session *session, uint32_t address)
{
    return !session || address > UINT16_MAX
               ? -1
               : machine_peek(computer_machine(computer_of(session)), (uint16_t)address);
}

static bool poke(void *data)
{
    const struct request *request = data;
    struct computer *computer = computer_of(request->session);
    uint32_t address = (uint32_t)request->number;
    if (!may_be_changed(request->session))
        return false;
    if (sideport_session_peek(request->session, address) >= 0)
        machine_write(computer_machine(computer), CYCLE_WRITE, (uint16_t)address, request->byte,
                      computer_clocks(computer));
    return sideport_session_peek(request->session, address) == request->byte ||
           diag_fail(&request->session->call->diag, "the computer has no RAM at %04X",
                     (unsigned)address);
}

bool sideport_session_poke(sideport_session *session, uint32_t address, uint8_t byte)
{
    return enter(poke, &(struct request){session, .number = address, .byte = byte});
}

static bool read_register(void *data)
{
    struct request *request = data;
    uint32_t value = 0;
    bool known = z80_get_register(request->text, computer_registers(computer_of(request->session)),
                                  &value, &request->session->call->diag);
    request->number = value;
    return known;
}

int64_t sideport_session_register(sideport_session *session, const char *name)
{
    struct request request = {session, .text = name};
    return enter(read_register, &request) ? request.number : -1;
}

static bool set_registers(void *data)
{
    const struct request *request = data;
    struct call *call = request->session->call;
    struct z80_registers *registers = computer_registers(computer_of(request->session));
    struct z80_registers changed = *registers;
    if (!may_be_changed(request->session) ||
        !z80_set_registers(request->text, &changed, &call->diag))
        return false;
    *registers = changed;
    return true;
}

bool sideport_session_set_registers(sideport_session *session, const char *settings)
{
    return enter(set_registers, &(struct request){session, .text = settings});
}

static bool read_pin(void *data)
{
    struct request *request = data;
    struct call *call = request->session->call;
    struct netlist_point point;
    if (!netlist_find_point(call->card.netlist, request->text, &point, &call->diag))
        return false;
    computer_catch_up(computer_of(request->session));
    const struct sim *sim = computer_sim(computer_of(request->session));
    request->byte = (uint8_t)level_char(sim_level(sim, point));
    return !request->volts || analog_volts(sim, point.net, request->volts) ||
           diag_fail(&call->diag, "the voltage at %s is not known", request->text);
}

char sideport_session_level(sideport_session *session, const char *pin)
{
    struct request request = {session, .text = pin};
    enter(read_pin, &request);
    return (char)request.byte;
}

bool sideport_session_volts(sideport_session *session, const char *pin, double *volts)
{
    return enter(read_pin, &(struct request){session, pin, .volts = volts});
}

static bool read_screen(void *data)
{
    sideport_session *session = ((struct request *)data)->session;
    char *text = machine_screen_text(computer_machine(computer_of(session)));
    free(session->screen_text);
    session->screen_text = text;
    return true;
}

const char *sideport_session_screen_text(sideport_session *session)
{
    return enter(read_screen, &(struct request){.session = session}) ? session->screen_text : NULL;
}

static bool draw_picture(void *data)
{
    sideport_session *session = ((struct request *)data)->session;
    const struct vdp *vdp = machine_vdp(computer_machine(computer_of(session)));
    if (!vdp)
        return diag_fail(&session->call->diag, "this computer has no video chip");
    if (!session->picture)
        session->picture = must_alloc(VDP_WIDTH * VDP_HEIGHT, sizeof *vdp_palette);
    vdp_draw(vdp, session->picture);
    /* From the end, so that no colour overwrites an index that is yet to be read. */
    for (size_t i = VDP_WIDTH * VDP_HEIGHT; i-- > 0;)
        memcpy(session->picture + i * sizeof *vdp_palette, vdp_palette[session->picture[i]],
               sizeof *vdp_palette);
    return true;
}

const uint8_t *sideport_session_picture(sideport_session *session, unsigned *width,
                                        unsigned *height)
{
    bool drawn = enter(draw_picture, &(struct request){.session = session});
    if (width)
        *width = drawn ? VDP_WIDTH : 0;
    if (height)
        *height = drawn ? VDP_HEIGHT : 0;
    return drawn ? session->picture : NULL;
}

static bool conclude(void *data)
{
    struct request *request = data;
    sideport_session *session = request->session;
    call_route_report(session->call);
    request->result = result_create(
        session->call, session->kind->conclude(&session->run, session->call, session->stop));
    session->call = NULL;
    return true;
}

sideport_result *sideport_session_finish(sideport_session *session)
{
    struct request request = {.session = session};
    enter(conclude, &request);
    sideport_session_close(session);
    return request.result;
}

void sideport_session_close(sideport_session *session)
{
    if (!session)
        return;
    run_close(&session->run);
    call_destroy(session->call);
    free(session->screen_text);
    free(session->picture);
    free(session);
}
