#define _GNU_SOURCE 1
#include "os/processes/processes.h"

#if defined _WIN32 || defined __wasi__
bool plugin_possible(struct diag *diag)
{
    return diag_fail(diag, "a card that Verilator compiles can be run only by sideport for Linux");
}

char *plugin_processor(void)
{
    return must_strdup("");
}

const void *plugin_load(const char *path, const char *symbol, struct diag *diag)
{
    (void)path;
    (void)symbol;
    plugin_possible(diag);
    return NULL;
}
#else
#include <dlfcn.h>
#include <sys/utsname.h>

bool plugin_possible(struct diag *diag)
{
    (void)diag;
    return true;
}

char *plugin_processor(void)
{
    struct utsname system = {0};
    uname(&system);
    return must_strdup(system.machine);
}

const void *plugin_load(const char *path, const char *symbol, struct diag *diag)
{
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    const void *address = library ? dlsym(library, symbol) : NULL;
    if (!address)
        diag_fail(diag, "%s", dlerror());
    if (library)
        dlclose(library);
    return address;
}
#endif
