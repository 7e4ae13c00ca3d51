// The card on the bench, and the history of changes to it.
import { batch, computed, signal } from '@preact/signals';
import { runJob } from '../engine/pool';
import type { Question } from '../engine/protocol';
import { files, withChanges } from './files';

export interface Work {
    /** A shipped board's name, or the path of one of the user's files. */
    board: string;
    /** Null for the board's default. */
    revision: string | null;
    /** As in a board file: "cut U1.1". */
    edits: readonly string[];
    /** The other board options, such as "host=colecovision" and "corner=max". */
    settings: readonly string[];
    /** The path of a plan that replaces the board's own. */
    plan: string | null;
}

export function freshWork(board: string): Work {
    return { board, revision: null, edits: [], settings: [], plan: null };
}

export const work = signal<Work>(freshWork('pcb42730'));

const past = signal<readonly Work[]>([]);
const future = signal<readonly Work[]>([]);
export const canUndo = computed(() => past.value.length > 0);
export const canRedo = computed(() => future.value.length > 0);

export function cardOptions({ revision, edits, settings }: Work): string[] {
    const editOptions = edits.map((edit) => edit.trim().replace(/\s+/, '='));
    return [...(revision === null ? [] : [`rev=${revision}`]), ...editOptions, ...settings];
}

/** A question about the card on the bench, or about another. */
export function aboutCard(
    command: string,
    { operands = [], options = [] }: Partial<Question> = {},
    card: Work = work.value,
): Question {
    return {
        command,
        operands: [card.board, ...operands],
        options: [...cardOptions(card), ...options],
    };
}

let lastChange: Promise<unknown> = Promise.resolve();

/**
 * Makes a change if the card still opens with it, and with these changes to the files. If not,
 * nothing changes, and this gives the library's message. Changes are made in the order asked.
 */
export function changeWork(
    change: (old: Work) => Work,
    fileChanges: readonly [string, Uint8Array | null][] = [],
): Promise<string | null> {
    const attempt = async (): Promise<string | null> => {
        const next = change(work.value);
        const refusal = await runJob({
            files: fileChanges.length > 0 ? withChanges(files.value, fileChanges) : files.value,
            urgent: true,
            work: (service) => service.refusal(next.board, cardOptions(next)),
        });
        if (refusal !== null) return refusal;
        batch(() => {
            if (fileChanges.length > 0) files.value = withChanges(files.value, fileChanges);
            past.value = [...past.value, work.value];
            future.value = [];
            work.value = next;
        });
        return null;
    };
    const outcome = lastChange.then(attempt).catch((cause: unknown) => String(cause));
    lastChange = outcome;
    return outcome;
}

/** These are undone together. */
export function addEdits(...edits: string[]): Promise<string | null> {
    return changeWork((old) => ({ ...old, edits: [...old.edits, ...edits] }));
}

function travel(from: typeof past, to: typeof past): void {
    const next = from.value.at(-1);
    if (!next) return;
    batch(() => {
        from.value = from.value.slice(0, -1);
        to.value = [...to.value, work.value];
        work.value = next;
    });
}

export function undo(): void {
    travel(past, future);
}

export function redo(): void {
    travel(future, past);
}
