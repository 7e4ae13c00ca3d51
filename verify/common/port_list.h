/* Ports and ranges of memory, as people write them. */
#ifndef SIDEPORT_VERIFY_COMMON_PORT_LIST_H
#define SIDEPORT_VERIFY_COMMON_PORT_LIST_H

#include "verify/common/byte_set.h"

/* Adds "1E, 80-9F", "xxx1111x" or "none" to the set. The message has no place. */
bool port_list_parse(const char *text, struct byte_set *set, struct diag *diag);
/* Likewise "2000-3FFF, 8000-80FF" or "none", as the high bytes of whole pages. */
bool page_list_parse(const char *text, struct byte_set *set, struct diag *diag);

#endif
