// The user's files. The map is replaced, never changed, so that it can stand for its own version.
import { signal } from '@preact/signals';
import type { Files } from '../engine/protocol';

export const files = signal<Files>(new Map());

/** Null removes a file. */
export type FileChange = readonly [path: string, bytes: Uint8Array | null];

export function withChanges(old: Files, changes: Iterable<FileChange>): Files {
    const next = new Map(old);
    for (const [path, bytes] of changes) {
        if (bytes) next.set(path, bytes);
        else next.delete(path);
    }
    return next;
}

/** Not undone: give the changes to changeWork for that. */
export function changeFiles(changes: Iterable<FileChange>): void {
    files.value = withChanges(files.value, changes);
}
