// What is shown of the running card.
import { computed, effect, signal } from '@preact/signals';
import { ask } from '../../../engine/ask';
import type { CardState } from '../../../engine/session-protocol';
import type { Scene } from '../../../state/focus';
import { moment, start } from '../../../state/session/connection';
import { hasEnded, isOutdated } from '../../../state/session/session';

/** Whether `run` can repeat the session. */
const repeats = computed(() => moment.value?.state.inputs === 0);

/** A session ends at the HALT, when a relay may still be on its way. `run` waits for it. */
const atRest = signal<CardState | null>(null);

effect(() => {
    atRest.value = null;
    const [now, files] = [moment.peek(), start.peek()?.files];
    if (!hasEnded.value || !repeats.value || !now || !files) return;
    const controller = new AbortController();
    ask<CardState>(now.state.question, files, { signal: controller.signal, urgent: true }).then(
        ({ json }) => (atRest.value = json ?? now.state),
        () => undefined,
    );
    return () => controller.abort();
});

export const isSettling = computed(() => hasEnded.value && repeats.value && !atRest.value);

export const shownCard = computed((): CardState | null => {
    const live = moment.value?.state ?? null;
    const last = atRest.value;
    if (!live || !last) return live;
    // Only a session says whether there is a line, and whether it was judged.
    const phone = live.phone && last.phone && { ...last.phone, not_judged: live.phone.not_judged };
    return { ...last, phone };
});

/** The waveform view works with the present card and files. */
export const canShowWaves = computed(() => repeats.value && !isOutdated.value);

export function sceneAt(title: string, ns: number, window: string): Scene | null {
    const question = moment.value?.state.question;
    if (!question || !canShowWaves.value) return null;
    const options = [...question.options, `when=time=${Math.floor(ns)}ns`, `window=${window}`];
    return { title, atNs: ns, question: { ...question, options } };
}
