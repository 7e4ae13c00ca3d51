// The recording on show, the stretch of it in view, and the cursors.
import { batch, computed, signal } from '@preact/signals';
import type { Question } from '../../engine/protocol';
import { formatTime } from './format';
import type { Mark } from './marks';
import type { Recording, Span } from './recording';

export interface Take {
    recording: Recording;
    /** Without the options that write files. */
    question: Question;
    marks: readonly Mark[];
    /** Stays the same when only the card is edited. */
    subject: string;
    /** The moment to open on, if it is not the recording's own. */
    moment: number | null;
}

/** A question about an edge. `name` is for the user, and `point` for --why, if that can follow it. */
export interface Edge {
    name: string;
    point: string | null;
    time: number;
}

/** What stands beside the lanes. */
export type Aside = { mark: Mark } | Edge;

const NARROWEST_PS = 100;
/** How much is shown on each side of a given moment, with the bus and without. */
const AROUND_CYCLE_PS = 4e6;
const AROUND_PULSE_PS = 25e6;
const LEAD = 0.015;
const MARGIN = 0.06;
/** Instructions that take less than this share of the rest of a `wave` are followed by a wait to be seen. */
const LEAST_SHARE = 0.01;

export const EVERYTHING: Span = { from: -Infinity, to: Infinity };

export const take = signal<Take | null>(null);
export const aside = signal<Aside | null>(null);
export const secondCursor = signal<number | null>(null);
/** Both are null until the user moves them. */
const chosenSpan = signal<Span | null>(null);
const chosenCursor = signal<number | null>(null);

export const whole = computed((): Span => {
    const { from = 0, to = 0 } = take.value?.recording ?? {};
    return { from, to: Math.max(to, from + NARROWEST_PS) };
});

/** A little room is left before the start, so that what happens there can be seen. */
function within(wanted: Span): Span {
    const { from, to } = whole.value;
    const length = Math.min(
        Math.max(wanted.to - wanted.from, NARROWEST_PS),
        (to - from) / (1 - LEAD),
    );
    const start = Math.min(Math.max(wanted.from, from - LEAD * length), to - length);
    return { from: start, to: start + length };
}

function openingSpan({ recording, question, moment }: Take): Span {
    const { from, to } = recording.view;
    if (moment !== null && question.command !== 'dial') {
        const reach = recording.lanes.has('instruction') ? AROUND_CYCLE_PS : AROUND_PULSE_PS;
        const isInView = from <= moment && moment <= to && to - from < 4 * reach;
        if (!isInView) return { from: moment - reach, to: moment + reach };
    } else if (question.command === 'wave' && to - from < LEAST_SHARE * (recording.to - from)) {
        return EVERYTHING;
    }
    return { from: from - LEAD * (to - from), to: to + MARGIN * (to - from) };
}

export const span = computed(() =>
    within(chosenSpan.value ?? (take.value ? openingSpan(take.value) : whole.value)),
);

function inside(time: number): number {
    return Math.round(Math.min(Math.max(time, whole.value.from), whole.value.to - 1));
}

export const openingCursor = computed(
    () => take.value?.moment ?? take.value?.recording.cursor ?? 0,
);
export const cursor = computed(() => inside(chosenCursor.value ?? openingCursor.value));

export function showTake(next: Take | null): void {
    const last = take.peek();
    batch(() => {
        take.value = next;
        if (next?.subject === last?.subject && next?.recording.zero === last?.recording.zero) {
            // The chain of causes is asked for again, but a marker's words would be stale.
            if ('mark' in (aside.peek() ?? {})) aside.value = null;
            return;
        }
        startAgain();
        aside.value = null;
    });
}

export function startAgain(): void {
    chosenSpan.value = chosenCursor.value = secondCursor.value = null;
}

export function setSpan(wanted: Span): void {
    chosenSpan.value = within(wanted);
}

/** By a share of the width. */
export function pan(share: number): void {
    const { from, to } = span.value;
    setSpan({ from: from + share * (to - from), to: to + share * (to - from) });
}

/** `about` keeps its place. Without it, so does the cursor if that is in view. */
export function zoom(factor: number, about?: number): void {
    const { from, to } = span.value;
    const fixed = about ?? (shareOf(cursor.value) === null ? (from + to) / 2 : cursor.value);
    const scale = Math.max(1 / factor, NARROWEST_PS / (to - from));
    setSpan({ from: fixed - (fixed - from) * scale, to: fixed + (to - fixed) * scale });
}

/** From 0 at the left to 1 at the right; null out of view. */
export function shareOf(time: number): number | null {
    const { from, to } = span.value;
    return time < from || time > to ? null : (time - from) / (to - from);
}

/** Brings it into view too. */
export function moveCursor(time: number, isSecond = false): void {
    const place = inside(time);
    batch(() => {
        (isSecond ? secondCursor : chosenCursor).value = place;
        const { from, to } = span.value;
        if (shareOf(place) === null) pan((place - (from + to) / 2) / (to - from));
    });
}

/** A tenth of a pixel or less, and a power of ten. */
export const grain = computed(() => {
    const { from, to } = span.value;
    return 10 ** Math.max(Math.floor(Math.log10(to - from)) - 5, 0);
});

/** As the axis counts. */
export function momentText(time: number): string {
    return formatTime(time - (take.value?.recording.zero ?? 0), grain.value);
}
