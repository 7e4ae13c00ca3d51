export function hex(value: number, digits: 2 | 4): string {
    return value.toString(16).toUpperCase().padStart(digits, '0');
}

/** Dashes stand where no memory answers. */
export function hexByte(byte: number | null): string {
    return byte === null ? '--' : hex(byte, 2);
}
