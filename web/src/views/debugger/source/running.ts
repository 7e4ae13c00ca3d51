// Whether the editor's text is that of the running program, and which line runs next.
import { computed, signal } from '@preact/signals';
import type { Start } from '../../../state/session/connection';
import { loaded, moment, phase } from '../../../state/session/session';
import { assemble, firmwareOf, haveSameCode, isSource, spanAt, type Assembly } from './library';
import { assembly } from './program';

const ran = signal<Assembly | null>(null);

/** Assembles what the computer is being switched on with. Null if that is no source. */
export async function learnStart({ software, card, files }: Start): Promise<Assembly | null> {
    const path = software.program;
    ran.value = null;
    if (!isSource(path)) return null;
    const folder = files.has(path) ? files : await firmwareOf(card.operands[0] ?? '');
    const { json } = await assemble(path, folder);
    if (loaded.value === software) ran.value = json;
    return json;
}

/** The editor's assembly, if it gives the code that the computer was switched on with. */
export const liveAssembly = computed(() => {
    const now = assembly.value;
    return loaded.value && now && ran.value && haveSameCode(now, ran.value) ? now : null;
});

/** Null while the computer runs, or is off. */
export const paused = computed(() => (phase.value === 'running' ? null : moment.value));

/** The address of the next instruction. A halted Z80's PC is already past its HALT. */
export const here = computed(() => {
    const state = paused.value?.state;
    return state ? ((state.registers.pc ?? 0) - Number(state.halted)) & 0xffff : null;
});

export const currentSpan = computed(() =>
    liveAssembly.value && here.value !== null ? spanAt(liveAssembly.value, here.value) : undefined,
);
