// The verdict that the user has clicked. Its waveform and lights go at once when the card changes,
// and come back from the new answer if that still has the verdict.
import { batch, effect, signal, untracked } from '@preact/signals';
import { createContext } from 'preact';
import { useContext, useEffect } from 'preact/hooks';
import { files } from '../../state/files';
import { lit, scene, showEvidence, view, type Scene } from '../../state/focus';
import { work } from '../../state/work';
import type { Evidence } from './answers';

const chosen = signal<string | null>(null);
let shown: { pins: readonly string[]; scene: Scene | null } | null = null;

function show({ title, pins, question, at_ns }: Evidence): void {
    shown = { pins, scene: question && { title, question, atNs: at_ns } };
    showEvidence(shown.pins, shown.scene);
}

function withdraw(): void {
    const ours = shown;
    shown = null;
    batch(() => {
        if (lit.peek() === ours?.pins) lit.value = [];
        if (scene.peek() === ours?.scene) scene.value = null;
    });
}

export function dropChoice(): void {
    chosen.value = null;
    withdraw();
}

let board = work.peek().board;
effect(() => {
    const [next] = [work.value.board, files.value];
    untracked(next === board ? withdraw : dropChoice);
    board = next;
});

// Another view has taken the waveform, or the lights of a verdict that has none.
effect(() => {
    const [pins, playing] = [lit.value, scene.value];
    if (playing !== (shown?.scene ?? null) || (shown && !playing && pins !== shown.pins))
        untracked(dropChoice);
});

/** `name` tells one section, of one card, from all others. */
export const Scope = createContext({ name: '', isCurrent: false });

export interface Choice {
    /** As given to `toggle`; null if nothing in this section is chosen. */
    id: string | null;
    toggle: (id: string, evidence: Evidence) => void;
}

export function useChoice(): Choice {
    const { name, isCurrent } = useContext(Scope);
    const own = chosen.value?.startsWith(name) ? chosen.value.slice(name.length) : null;
    const toggle = (id: string, evidence: Evidence): void => {
        dropChoice();
        if (id === own && view.peek() === 'card') return;
        chosen.value = name + id;
        if (isCurrent) show(evidence);
    };
    return { id: own, toggle };
}

/** For whatever draws the chosen verdict, with its evidence. */
export function useRenewal(evidence: Evidence | undefined): void {
    const { isCurrent } = useContext(Scope);
    const card = work.value;
    useEffect(() => {
        const isDue = isCurrent && !shown && card === work.peek() && chosen.peek() !== null;
        if (evidence && isDue && view.peek() === 'card') show(evidence);
    }, [evidence, isCurrent, card]);
}
