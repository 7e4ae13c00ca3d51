/* Where this system's users type commands. */
#ifndef SIDEPORT_OS_SHELL_H
#define SIDEPORT_OS_SHELL_H

enum shell {
    SHELL_POSIX,
    SHELL_CMD, /* Windows's cmd.exe */
};

#ifdef _WIN32
#define SYSTEM_SHELL SHELL_CMD
#else
#define SYSTEM_SHELL SHELL_POSIX
#endif

#endif
