/* sideport.h: sessions. */
#include "api/sessions.h"

#include "api/call/command_list.h"
#include "api/cards.h"
#include "api/guard.h"
#include "api/questions.h"
#include "api/run/run.h"
#include "host/devices/vdp_picture.h"
#include "verify/common/voltmeter.h"

#include <string.h>

struct sideport_session {
    struct call *call;
    struct run run;
    enum stop stop; /* of the last stretch that it ran */
    char *screen_text;
    uint8_t *picture;
};

/* The arguments of most functions here, and what they give. */
struct request {
    sideport_session *session;
    const char *text;
    int64_t number;
    uint8_t byte;
    sideport_result *result;
};

static struct computer *computer_of(const sideport_session *session)
{
    return session->run.session.computer;
}

static bool enter(bool (*work)(void *), struct request *request)
{
    return api_enter(request->session->call->context, work, request);
}

struct open_request {
    const sideport_card *card;
    const char *program;
    const char *const *options;
    sideport_session *session;
};

static bool open_session(void *data)
{
    struct open_request *request = data;
    sideport_session *session = must_alloc(1, sizeof *session);
    struct call *call = session->call = call_create(request->card->call->context);
    call->command = command_named("run");
    if (!call_prepare(call, request->card, SIDEPORT_LIST(request->program), request->options) ||
        !run_open(&session->run, call, LONGEST_SESSION)) {
        call_fail(call);
        sideport_session_close(session);
        return false;
    }
    /* No twin can go ahead to see how large a waveform will be, as its caller decides. */
    session->run.session.waveform.size.find_end = NULL;
    session->run.session.waveform.size.end = 0;
    request->session = session;
    return true;
}

sideport_session *sideport_session_open(const sideport_card *card, const char *program,
                                        const char *const *options)
{
    struct open_request request = {card, program, .options = options};
    api_enter(card->call->context, open_session, &request);
    return request.session;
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
    return computer_time(computer_of(session)) / PS_PER_NS;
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
    struct call *call = session->call;
    return (may_be_changed(session) && software_type(&session->run.software, &session->run.session,
                                                     request->text, &call->diag)) ||
           call_fail(call);
}

bool sideport_session_type(sideport_session *session, const char *keys)
{
    return enter(type, &(struct request){session, .text = keys});
}

int sideport_session_peek(const sideport_session *session, uint32_t address)
{
    return address > UINT16_MAX
               ? -1
               : machine_peek(computer_machine(computer_of(session)), (uint16_t)address);
}

static bool poke(void *data)
{
    const struct request *request = data;
    struct call *call = request->session->call;
    struct computer *computer = computer_of(request->session);
    uint32_t address = (uint32_t)request->number;
    if (!may_be_changed(request->session))
        return call_fail(call);
    if (sideport_session_peek(request->session, address) >= 0)
        machine_write(computer_machine(computer), CYCLE_WRITE, (uint16_t)address, request->byte,
                      computer_clocks(computer));
    if (sideport_session_peek(request->session, address) == request->byte)
        return true;
    diag_fail(&call->diag, "the computer has no RAM at %04X", (unsigned)address);
    return call_fail(call);
}

bool sideport_session_poke(sideport_session *session, uint32_t address, uint8_t byte)
{
    return enter(poke, &(struct request){session, .number = address, .byte = byte});
}

static bool read_register(void *data)
{
    struct request *request = data;
    struct call *call = request->session->call;
    uint32_t value = 0;
    if (!z80_get_register(request->text, computer_registers(computer_of(request->session)), &value,
                          &call->diag))
        return call_fail(call);
    request->number = value;
    return true;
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
        return call_fail(call);
    *registers = changed;
    return true;
}

bool sideport_session_set_registers(sideport_session *session, const char *settings)
{
    return enter(set_registers, &(struct request){session, .text = settings});
}

struct pin_request {
    struct session *session;
    struct call *call;
    const char *pin;
    double *volts; /* NULL for the level alone */
    char level;
};

static bool read_pin(void *data)
{
    struct pin_request *request = data;
    struct call *call = request->call;
    struct netlist_point point;
    if (!netlist_find_point(request->session->card.netlist, request->pin, &point, &call->diag))
        return call_fail(call);
    computer_catch_up(request->session->computer);
    const struct sim *sim = computer_sim(request->session->computer);
    request->level = level_char(sim_level(sim, point));
    if (!request->volts || voltmeter_read(sim, point.net, request->volts))
        return true;
    diag_fail(&call->diag, "the voltage at %s is not known", request->pin);
    return call_fail(call);
}

char session_level(struct session *session, struct call *call, const char *pin)
{
    struct pin_request request = {session, call, .pin = pin};
    api_enter(call->context, read_pin, &request);
    return request.level;
}

bool session_volts(struct session *session, struct call *call, const char *pin, double *volts)
{
    return api_enter(call->context, read_pin,
                     &(struct pin_request){session, call, pin, .volts = volts});
}

char sideport_session_level(sideport_session *session, const char *pin)
{
    return session_level(&session->run.session, session->call, pin);
}

bool sideport_session_volts(sideport_session *session, const char *pin, double *volts)
{
    return session_volts(&session->run.session, session->call, pin, volts);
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
        return context_refuse(session->call->context, "this computer has no video chip");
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
    *width = drawn ? VDP_WIDTH : 0;
    *height = drawn ? VDP_HEIGHT : 0;
    return drawn ? session->picture : NULL;
}

static bool conclude(void *data)
{
    struct request *request = data;
    sideport_session *session = request->session;
    request->result =
        result_create(session->call, run_conclude(&session->run, session->call, session->stop));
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
    call_release(session->call);
    free(session->screen_text);
    free(session->picture);
    free(session);
}
