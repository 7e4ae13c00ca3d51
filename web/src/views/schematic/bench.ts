// The tool in the user's hand, and what it does to the thing that is chosen.
import { batch, signal } from '@preact/signals';
import { toggleProbe } from '../../state/focus';
import { addEdits, changeWork } from '../../state/work';
import { Camera } from '../../ui/sheet/camera';
import type { Figure } from '../../ui/sheet/drawing';
import type { Point } from '../../ui/sheet/geometry';

export interface Thing extends Pick<Figure, 'kind' | 'name'> {
    /** Which of the places that show it is meant. */
    near?: Point;
    /** A part whose pins are being wired, one after another. */
    isBeingWired?: boolean;
}

/** With no tool a click changes nothing on the card, so nothing is cut by accident. */
export type Tool = 'cut' | 'bridge' | null;

export const camera = new Camera();
export const tool = signal<Tool>(null);
/** The thing whose details are open. */
export const inspected = signal<Thing | null>(null);
/** A wire that has one end soldered on, and what to inspect once it has both. */
export const looseWire = signal<{ from: Thing; next?: Thing } | null>(null);
/** Why the library did not take what was last done on the sheet itself. */
export const refusal = signal<string | null>(null);
/** What a list beside the sheet is pointing at. */
export const pointedOut = signal<readonly string[]>([]);

export function takeTool(next: Tool): void {
    batch(() => {
        tool.value = next;
        inspected.value = looseWire.value = refusal.value = null;
    });
}

export async function showRefusal(change: Promise<string | null>): Promise<boolean> {
    refusal.value = await change;
    return refusal.value === null;
}

export function startWire(from: Thing, next?: Thing): void {
    batch(() => {
        inspected.value = refusal.value = null;
        looseWire.value = { from, next };
    });
}

export async function endWire(to: string): Promise<void> {
    const wire = looseWire.value;
    looseWire.value = null;
    if (!wire || wire.from.name === to) return;
    if (await showRefusal(addEdits(`jumper ${wire.from.name},${to}`)))
        inspected.value = wire.next ?? null;
}

export function click(thing: Thing): void {
    if (looseWire.value) void endWire(thing.name);
    else if (tool.value === 'bridge') startWire(thing);
    else if (tool.value === 'cut') void showRefusal(addEdits(`cut ${thing.name}`));
    else if (thing.kind === 'net') toggleProbe(thing.name);
    else inspected.value = thing;
}

export function takeOutEdits(
    isUnwanted: (edit: string, index: number) => boolean,
): Promise<string | null> {
    return changeWork((old) => ({
        ...old,
        edits: old.edits.filter((edit, index) => !isUnwanted(edit, index)),
    }));
}

/** For `value` and `set`. Trying one figure after another leaves one edit, and not a trail. */
export function assign(edit: string): Promise<string | null> {
    const subject = edit.slice(0, edit.indexOf('=') + 1);
    return changeWork((old) => {
        const others = old.edits.at(-1)?.startsWith(subject) ? old.edits.slice(0, -1) : old.edits;
        return { ...old, edits: [...others, edit] };
    });
}
