#include "cli/interrupt.h"

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <time.h>

/* A signal handler can reach nothing but globals. */
static atomic_bool interrupted;
static volatile time_t first_interrupt_second;

/* One request may arrive twice, as from timeout(1), so only a later one counts as impatience. */
static void note_interrupt(int signal_number)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    if (!interrupted) {
        first_interrupt_second = now.tv_sec;
        interrupted = 1;
    } else if (now.tv_sec - first_interrupt_second > 1) {
        signal(signal_number, SIG_DFL);
        raise(signal_number);
    }
}

const atomic_bool *catch_interrupt(void)
{
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    struct sigaction before;
    if (sigaction(SIGHUP, NULL, &before) == 0 && before.sa_handler != SIG_IGN) /* as under nohup */
        sigaction(SIGHUP, &action, NULL);
    /* Whoever started us may have left it blocked. */
    sigaddset(&action.sa_mask, SIGINT);
    sigprocmask(SIG_UNBLOCK, &action.sa_mask, NULL);
    return &interrupted;
}
