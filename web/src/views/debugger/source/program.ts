// The program in the editor. The library lends a first one, and a shipped board's firmware; such a
// source joins the user's files when it is changed, so that looking at it changes nothing.
import { batch, computed, effect, signal, untracked } from '@preact/signals';
import { ask, type Answer } from '../../../engine/ask';
import type { Files } from '../../../engine/protocol';
import { changeFiles, files } from '../../../state/files';
import { offered } from '../../../state/intake';
import { kept } from '../../../state/keep';
import { restart } from '../../../state/session/session';
import { software } from '../../../state/session/software';
import { decodeText, drafts, editText, saveDrafts, textOf } from '../../../state/text';
import { aboutCard, work } from '../../../state/work';
import { assemble, firmwareOf, isSource, type Assembly, type Place } from './library';

const NO_FILES: Files = new Map();

const opened = kept('editor.program', '', (stored) => typeof stored === 'string');

/** Null until the library has given it. */
export const firmware = signal<Files | null>(null);

const board = computed(() => work.value.board);

export const starterPath = computed(() => {
    const name = board.value.replace(/\/board\.json$|\.[^./]*$/, '').replace(/^.*\//, '');
    return `try-${name.replace(/[^\w-]+/g, '-')}.asm`;
});

/** The main source. */
export const program = computed(() => {
    const mayBeThere = files.value.has(opened.value) || (firmware.value?.has(opened.value) ?? true);
    return opened.value && mayBeThere ? opened.value : starterPath.value;
});

export const isOwn = computed(() => files.value.has(program.value));
const wantsStarter = computed(() => !isOwn.value && program.value === starterPath.value);

/** The answer that holds the first program for the card on the bench. */
export const starter = signal<Answer | null>(null);

const lent = computed(() => {
    if (isOwn.value) return NO_FILES;
    return (wantsStarter.value ? starter.value?.written : firmware.value) ?? NO_FILES;
});

/** What the program is assembled in. */
export const folder = computed((): Files =>
    isOwn.value ? files.value : new Map([...lent.value, ...files.value]),
);

const latest = signal<{ answer: Answer<Assembly>; folder: Files } | null>(null);

/** The last word on this program, which may be about an earlier text. */
export const assembled = computed(() => {
    const answer = latest.value?.answer;
    return answer?.question.operands[0] === program.value ? answer : null;
});

export const isFresh = computed(
    () => !!assembled.value && latest.value?.folder === folder.value && drafts.value.size === 0,
);

/** Null unless it is of the text as it now stands. */
export const assembly = computed(() => (isFresh.value ? assembled.value?.json : null) ?? null);

/** A source with a mistake names none, so these are from the last time that it had no mistake. */
export const includes = signal<readonly string[]>([]);

const chosen = signal<string | null>(null);

/** The main source, or a file that it includes. */
export const shown = computed(() =>
    chosen.value !== null && folder.value.has(chosen.value) ? chosen.value : program.value,
);

/** Where the editor is asked to put its cursor. */
export const wanted = signal<(Place & { column?: number | null }) | null>(null);

export function showFile(path: string): void {
    chosen.value = path;
}

export function showPlace(place: NonNullable<typeof wanted.value>): void {
    if (!folder.value.has(place.file)) return;
    batch(() => {
        showFile(place.file);
        wanted.value = place;
    });
}

export function openProgram(path: string): void {
    if (path === opened.peek()) return;
    batch(() => {
        if (path !== program.peek()) includes.value = [];
        opened.value = path;
        chosen.value = null;
    });
}

/** Null while it is on its way. */
export function sourceText(path: string): string | null {
    const bytes = lent.value.get(path);
    return textOf(path) ?? (bytes ? decodeText(bytes) : null);
}

function makeOwn(): void {
    if (isOwn.value) return;
    const isUsed = (path: string): boolean =>
        !assembly.value || [program.value, ...includes.value].includes(path);
    const copies = [...lent.value].filter(([path]) => isUsed(path) && !files.value.has(path));
    batch(() => {
        opened.value = program.value;
        changeFiles(copies);
    });
}

export function editSource(path: string, text: string): void {
    batch(() => {
        makeOwn();
        editText(path, text);
    });
}

export function newProgram(): void {
    let number = 1;
    while (files.value.has(`program-${number}.asm`)) number++;
    const path = `program-${number}.asm`;
    editText(path, '        org 8000h\nstart:\n        halt\n');
    saveDrafts();
    openProgram(path);
}

/** Switches the computer on with the very text that the editor holds. */
export async function startProgram(then: 'run' | 'pause'): Promise<void> {
    if (sourceText(program.value) === null) return;
    // Shipped firmware would include the shipped files, and not the user's of the same names.
    if (wantsStarter.value || includes.value.some((path) => files.value.has(path))) makeOwn();
    // The drives keep their disks, but what was typed for other software is not for this.
    const options = software.value.options.filter((option) => option.startsWith('media='));
    await restart(then, { program: program.value, options });
}

/** An effect whose question is cancelled when what it has read changes. */
function follow(work: (signal: AbortSignal) => Promise<void>): () => void {
    return effect(() => {
        const controller = new AbortController();
        work(controller.signal).catch((cause: unknown) => {
            if (!controller.signal.aborted) throw cause;
        });
        return () => controller.abort();
    });
}

/** Keeps all of the above up to date, until the function that it gives is called. */
export function watchProgram(): () => void {
    const ends = [
        follow(async (signal) => {
            const sources = await firmwareOf(board.value);
            if (!signal.aborted) firmware.value = sources;
        }),
        follow(async (signal) => {
            starter.value = null;
            if (!wantsStarter.value) return;
            const question = aboutCard('ports', { options: [`starter=${starterPath.value}`] });
            starter.value = await ask(question, files.peek(), { signal });
        }),
        follow(async (signal) => {
            const asked = folder.value;
            if (!asked.has(program.value)) return;
            const answer = await assemble(program.value, asked, signal);
            batch(() => {
                latest.value = { answer, folder: asked };
                if (answer.json) includes.value = answer.json.includes;
            });
        }),
    ];
    return () => ends.forEach((end) => end());
}

effect(() => {
    const path = software.value.program;
    if (isSource(path)) untracked(() => openProgram(path));
});

effect(() => {
    const file = offered.value;
    if (file?.kind !== 'source') return;
    offered.value = null;
    untracked(() => openProgram(file.path));
});
