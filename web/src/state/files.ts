// The user's files. The map is replaced, never changed, so that it can stand for its own version.
import { signal } from '@preact/signals';
import type { Files } from '../engine/protocol';

export const files = signal<Files>(new Map());

/** Null removes a file. */
export function withChanges(old: Files, changes: Iterable<[string, Uint8Array | null]>): Files {
    const next = new Map(old);
    for (const [path, bytes] of changes) {
        if (bytes) next.set(path, bytes);
        else next.delete(path);
    }
    return next;
}

export function changeFiles(changes: Iterable<[string, Uint8Array | null]>): void {
    files.value = withChanges(files.value, changes);
}
