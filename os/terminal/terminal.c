#include "os/terminal/terminal.h"

#include "os/system/system.h"

char terminal_list_separator(void)
{
    return *PATH_LIST_SEPARATOR;
}

double terminal_seconds(void)
{
    return (double)system_milliseconds() / 1000;
}
