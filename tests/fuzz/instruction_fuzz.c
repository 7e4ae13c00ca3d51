/* Instructions and register settings as typed. What assembles must disassemble. */
#include "tests/fuzz/fuzz.h"

#include "host/assembler/assembler.h"
#include "host/cpu/z80/z80.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct diag diag;
    char *text = must_strndup((const char *)data, size);
    struct z80_code code = {0};
    if (z80_assemble(text, 0x8000, &code, &diag) &&
        z80_disassemble(code.bytes, 0x8000).length > Z80_LONGEST_INSTRUCTION)
        abort();
    struct z80_registers registers = {0};
    z80_set_registers(text, &registers, &diag);
    free(text);
    return 0;
}
