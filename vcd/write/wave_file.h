/* Where VCD text goes: to a plain file, through gzip, or through vcd2fst, as the path ends. */
#ifndef SIDEPORT_VCD_WRITE_WAVE_FILE_H
#define SIDEPORT_VCD_WRITE_WAVE_FILE_H

#include "base/core/core.h"

#include "os/os.h"

#include <stddef.h>

struct wave_file;

struct wave_file *wave_file_create(const char *path, const struct surroundings *surroundings,
                                   struct diag *diag);
void wave_file_destroy(struct wave_file *file); /* accepts NULL; discards what is not committed */

/* False once writing has failed; committing then says why. */
bool wave_file_write(struct wave_file *file, const char *text, size_t size);
bool wave_file_commit(struct wave_file *file, struct diag *diag);

#endif
