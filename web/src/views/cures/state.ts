// Which search is open in the place of the verdicts.
import { batch, signal } from '@preact/signals';
import type { Question } from '../../engine/protocol';
import { lit, view } from '../../state/focus';
import { aboutCard, addEdits, planOptions, work } from '../../state/work';
import { toast } from '../../ui/Toasts';

export type Cure = { command: 'fix' } | { command: 'range'; part: string | null };

export const cure = signal<Cure | null>(null);

export function openCure(wanted: Cure): void {
    batch(() => {
        cure.value = wanted;
        view.value = 'card';
    });
}

export function closeCure(): void {
    batch(() => {
        cure.value = null;
        lit.value = [];
    });
}

/** The verdicts then come back, to judge the card as it now is. Gives the library's refusal. */
export async function applyEdits(edits: readonly string[]): Promise<string | null> {
    const refusal = await addEdits(...edits);
    if (refusal !== null) return refusal;
    closeCure();
    toast('good', `Now on the bench: ${edits.join('; ')}. Undo takes this back.`);
    return null;
}

export function aboutPlan(command: string, options: string[], ...operands: string[]): Question {
    return aboutCard(command, { operands, options: [...planOptions(work.value), ...options] });
}
