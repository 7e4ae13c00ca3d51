// What is run: a scene, a call or the typed instructions; and the recording that comes of it.
import { signal, useSignalEffect } from '@preact/signals';
import { useLayoutEffect } from 'preact/hooks';
import type { Answer } from '../../engine/ask';
import type { Question } from '../../engine/protocol';
import { useCard, type Card } from '../../state/card';
import { probes, readings, scene } from '../../state/focus';
import { useInquiry, type Inquiry } from '../../state/inquiry';
import { kept } from '../../state/keep';
import { aboutCard, work } from '../../state/work';
import { PS_PER_NS } from './format';
import { marksOf, type RunJson } from './marks';
import { parseRecording, readingsAt, type Recording } from './recording';
import { lanesOf } from './rows';
import { cursor, showTake, take } from './view';

export interface Code {
    instructions: string;
    registers: string;
}

const FILE = 'waves.rec';
/** Options of a scene that the panel gives itself when it needs them. */
const OWN_OPTIONS = /^(recording|vcd|scalar|view|svg|span|lane|why)(=|$)/;

function isTyped(stored: unknown): boolean {
    const { board, instructions, registers } = (stored ?? {}) as Record<string, unknown>;
    return [board, instructions, registers].every((text) => typeof text === 'string');
}

/** For another board, the library's suggestion is used. */
export const typed = kept<(Code & { board: string }) | null>('waves.code', null, isTyped);
export const call = signal<{ board: string; number: string } | null>(null);

/** Whether the recording on show is current, and of the card that the schematic draws. */
const isOfSchematic = signal(false);

/** It goes by the card without the user's edits, so that a cut shows what it does to this cycle. */
function useSuggestion(wanted: boolean): Inquiry & { code: Code | null } {
    const question = aboutCard('ports', { options: ['memory'] }, { ...work.value, edits: [] });
    const inquiry = useInquiry<{
        exercise: { instructions: string[]; registers: string[] } | null;
    }>(wanted ? question : null, { urgent: true });
    const { instructions = ['NOP'], registers = [] } = inquiry.answer?.json?.exercise ?? {};
    const code = { instructions: instructions.join('; '), registers: registers.join(',') };
    return { ...inquiry, code: inquiry.answer && code };
}

function askWave({ instructions, registers }: Code): Question {
    const operands = instructions
        .split(';')
        .map((text) => text.trim())
        .filter(Boolean);
    const settings = registers
        .trim()
        .replace(/\s*=\s*/g, '=')
        .replace(/[\s,]+/g, ',');
    return aboutCard('wave', { operands, options: settings ? [`reg=${settings}`] : [] });
}

const recordings = new WeakMap<Answer, Recording>();

function useRecording(question: Question | null): Inquiry<RunJson> & { recording?: Recording } {
    const options = [...(question?.options ?? []), `recording=${FILE}`];
    const inquiry = useInquiry<RunJson>(question && { ...question, options }, { urgent: true });
    const { answer } = inquiry;
    const file = answer?.json && answer.written.get(FILE);
    if (file && !recordings.has(answer)) recordings.set(answer, parseRecording(file));
    return { ...inquiry, recording: answer ? recordings.get(answer) : undefined };
}

/** A long run records only what moves seldom, and is run again for a probe on anything else. */
function useRecordingWithProbes(question: Question | null): ReturnType<typeof useRecording> {
    const plain = useRecording(question);
    const { recording } = plain;
    const lacking = probes.value.filter(
        (name) => recording?.netOf.has(name) && lanesOf(recording, name).length === 0,
    );
    const options = [...(question?.options ?? []), ...lacking.map((name) => `probe=${name}`)];
    const probed = useRecording(question && lacking.length > 0 ? { ...question, options } : null);
    if (probed.state === 'idle') return plain;
    return probed.answer ? probed : { ...probed, answer: plain.answer, recording, stale: true };
}

function withoutOwnOptions(question: Question): Question {
    return { ...question, options: question.options.filter((option) => !OWN_OPTIONS.test(option)) };
}

function isSameCard(json: RunJson, card: Card): boolean {
    const [a, b] = [
        [json.board, json.revision, json.edits],
        [card.name, card.revision, card.edits],
    ];
    return JSON.stringify(a) === JSON.stringify(b);
}

export interface Source {
    inquiry: Inquiry<RunJson>;
    card: Card | null;
    /** Null until the library has suggested some. */
    code: Code | null;
    /** Of the call on show. */
    number: string | null;
    isOfOtherCard: boolean;
}

/** Asks, puts the answer on show, and keeps the schematic's readings true. */
export function useSource(): Source {
    const { board } = work.value;
    const bench = useCard();
    const own = typed.value?.board === board ? typed.value : null;
    const suggestion = useSuggestion(!own);
    const code = own ?? suggestion.code;
    const number = call.value?.board === board ? call.value.number : null;
    const shown = scene.value;
    const question = shown
        ? withoutOwnOptions(shown.question)
        : number === null
          ? code && askWave(code)
          : aboutCard('dial', { operands: [number] });
    const { recording, ...asked } = useRecordingWithProbes(question);
    const inquiry: Inquiry<RunJson> = question ? asked : { ...suggestion, answer: null };
    const { answer, stale } = inquiry;

    const atNs = shown?.atNs ?? null;
    const subject = JSON.stringify([shown?.title, atNs, question?.command, question?.operands]);
    useLayoutEffect(() => {
        if (stale || !answer?.json || !recording) return;
        showTake({
            recording,
            question: withoutOwnOptions(answer.question),
            marks: marksOf(answer.json, recording),
            subject,
            moment: atNs === null ? null : Math.round(atNs * PS_PER_NS),
        });
    }, [answer, stale, subject]);

    const json = stale ? null : answer?.json;
    const card = bench.stale ? null : bench.card;
    const isOfOtherCard = !!shown && !!json && !!card && !isSameCard(json, card);
    useLayoutEffect(() => {
        isOfSchematic.value = !!json && (!shown || (!!card && !isOfOtherCard));
        return () => {
            isOfSchematic.value = false;
            readings.value = new Map();
        };
    }, [json, shown, card]);
    useSignalEffect(() => {
        if (isOfSchematic.value && take.value)
            readings.value = readingsAt(take.value.recording, cursor.value);
    });
    return { inquiry, card: bench.card, code, number, isOfOtherCard };
}
