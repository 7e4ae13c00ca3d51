// The user's answers, and the library's reply to them. An answer is an option: "saw=K1=fitted".
import { batch, signal } from '@preact/signals';
import { useLayoutEffect } from 'preact/hooks';
import type { Files, Question } from '../../engine/protocol';
import { files } from '../../state/files';
import { useInquiry, type Inquiry } from '../../state/inquiry';
import { kept } from '../../state/keep';
import { aboutCard, planOptions, type Work } from '../../state/work';
import type { Diagnosis } from './diagnosis';

export type Answers = readonly string[];

/** The answer that starts a search for two faults. It goes with the one that called for it. */
export const DOUBLE = 'double';

const MOST_CARDS_KEPT = 30;

interface Case {
    card: Work;
    answers: Answers;
}

function isCase(stored: unknown): boolean {
    const { card, answers } = (stored ?? {}) as Partial<Case>;
    const isText = (item: unknown): boolean => typeof item === 'string';
    return isText(card?.board) && Array.isArray(answers) && answers.every(isText);
}

/** The newest is last. */
const cases = kept<readonly Case[]>(
    'diagnose.cases',
    [],
    (stored) => Array.isArray(stored) && stored.every(isCase),
);

export const anyRevision = kept(
    'diagnose.anyRevision',
    false,
    (stored) => typeof stored === 'boolean',
);

/** Answers that the library has yet to accept. */
const trial = signal<Case | null>(null);

/** What the library has worked out for each question, so that one more answer is quick to judge. */
const progressOf = new WeakMap<Files, Map<string, string>>();

function isSame(one: Work, other: Work): boolean {
    const key = ({ board, revision, edits, settings, plan }: Work): string =>
        JSON.stringify([board, revision, edits, settings, plan]);
    return key(one) === key(other);
}

function questionFor(card: Work, answers: Answers): Question {
    const options = [...planOptions(card), 'interactive', ...answers];
    return aboutCard(
        'diagnose',
        { options },
        anyRevision.value ? { ...card, revision: null } : card,
    );
}

export function useDiagnosis(card: Work, answers: Answers | null): Inquiry<Diagnosis> {
    const known = progressOf.get(files.value) ?? new Map<string, string>();
    progressOf.set(files.value, known);
    const key = (given: Answers): string => JSON.stringify(questionFor(card, given));
    const resume = answers?.length ? known.get(key(answers.slice(0, -1))) : undefined;
    const inquiry = useInquiry<Diagnosis>(
        answers && questionFor(card, resume ? [...answers, `resume=${resume}`] : answers),
    );
    const progress = inquiry.stale ? null : inquiry.answer?.json?.progress;
    if (answers && progress) known.set(key(answers), progress);
    return inquiry;
}

export interface Interview {
    card: Work;
    /** Null until the user has begun. */
    answers: Answers | null;
    /** The latest given for another state of the same board. */
    elsewhere: Answers | null;
    inquiry: Inquiry<Diagnosis>;
    /** Of the answer just given: its progress, or why it was refused. */
    attempt: Inquiry;
    give: (...answers: string[]) => void;
    /** Null starts again. */
    replace: (answers: Answers | null) => void;
    back: () => void;
}

/** `card` names its revision, even if that is the default. */
export function useInterview(card: Work): Interview {
    const answers = cases.value.find((known) => isSame(known.card, card))?.answers ?? null;
    const tried = trial.value && isSame(trial.value.card, card) ? trial.value.answers : null;
    const inquiry = useDiagnosis(card, answers ?? []);
    const attempt = useDiagnosis(card, tried);
    const replace = (next: Answers | null): void =>
        batch(() => {
            const others = cases.value.filter((known) => !isSame(known.card, card));
            cases.value = next
                ? [...others, { card, answers: next }].slice(-MOST_CARDS_KEPT)
                : others;
            trial.value = null;
        });
    const isAccepted = !attempt.stale && Boolean(attempt.answer?.json);
    useLayoutEffect(() => {
        if (isAccepted) replace(tried);
    }, [isAccepted, tried]);
    const kin = cases.value.filter(
        (known) => known.card.board === card.board && known.answers.length > 0,
    );
    return {
        card,
        answers,
        elsewhere: kin.at(-1)?.answers ?? null,
        inquiry,
        attempt: { ...attempt, cancel: () => (trial.value = null) },
        give: (...more) => (trial.value = { card, answers: [...(answers ?? []), ...more] }),
        replace,
        back: () =>
            replace(answers?.length ? answers.slice(0, answers.at(-1) === DOUBLE ? -2 : -1) : null),
    };
}

/** As the list of answers shows it. */
export function spellAnswer(answer: string): string {
    if (answer === DOUBLE) return 'Try two faults together';
    return answer
        .replace(/^saw=/, '')
        .replace(/^cannot=/, 'Left out: ')
        .replace(/^capture=/, 'Capture: ');
}
