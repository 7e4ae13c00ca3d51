/* Lets a long run end in good order when the user has had enough. */
#ifndef SIDEPORT_CLI_INTERRUPT_H
#define SIDEPORT_CLI_INTERRUPT_H

#include <stdatomic.h>

/* From now on Ctrl-C, SIGTERM or SIGHUP only sets this flag. Another, 2 s later, ends us. */
const atomic_bool *catch_interrupt(void);

#endif
