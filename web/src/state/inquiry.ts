// A question that a view shows the answer to. Views that ask the same thing share one inquiry.
import { signal } from '@preact/signals';
import { useEffect, useRef } from 'preact/hooks';
import { ask, type Answer, type AskOptions } from '../engine/ask';
import type { Files, Progress, Question } from '../engine/protocol';
import { files } from './files';

export type InquiryOptions = Pick<AskOptions, 'forms' | 'urgent'>;

export interface Inquiry<Json = unknown> {
    /** While `stale`, this answers the question before, and must not be shown as the truth. */
    answer: Answer<Json> | null;
    stale: boolean;
    state: 'idle' | 'working' | 'cancelled' | 'answered';
    /** A signal, so that only the progress bar is drawn again. */
    progress: { readonly value: Progress | null };
    cancel: () => void;
    retry: () => void;
}

const MOST_KEPT = 48;
/** Of the files that they wrote: one long recording has tens of megabytes. */
const MOST_KEPT_BYTES = 100e6;

/** One asking of a question, among these files. A view that keeps one itself starts and stops it. */
export class Asking {
    readonly answer = signal<Answer | null>(null);
    readonly progress = signal<Progress | null>(null);
    readonly cancelled = signal(false);
    users = 0;
    ended: Promise<unknown> = Promise.resolve();
    private controller: AbortController | null = null;

    constructor(
        private readonly question: Question,
        readonly files: Files,
        private readonly options: InquiryOptions,
    ) {}

    get bytes(): number {
        const written = this.answer.peek()?.written.values() ?? [];
        return [...written].reduce((sum, file) => sum + file.length, 0);
    }

    start = (): void => {
        if (this.controller || this.answer.peek()) return;
        const { signal } = (this.controller = new AbortController());
        const onProgress = (progress: Progress): void => void (this.progress.value = progress);
        this.cancelled.value = false;
        this.progress.value = null;
        this.ended = ask(this.question, this.files, { ...this.options, signal, onProgress }).then(
            (answer) => (this.answer.value = answer),
            () => undefined,
        );
    };

    stop(): void {
        this.controller?.abort();
        this.controller = null;
    }

    cancel = (): void => {
        this.stop();
        this.cancelled.value = true;
    };
}

/** In the order of their last use. Keeping answers makes an undo, or a change of view, instant. */
const kept = new Map<string, Asking>();

function askingFor(question: Question, options: InquiryOptions): Asking {
    const key = JSON.stringify([
        question.command,
        question.operands,
        question.options,
        options.forms,
    ]);
    const known = kept.get(key);
    const asking =
        known?.files === files.value ? known : new Asking(question, files.value, options);
    kept.delete(key);
    kept.set(key, asking);
    let bytes = [...kept.values()].reduce((sum, each) => sum + each.bytes, 0);
    for (const [oldKey, old] of kept) {
        if (kept.size <= MOST_KEPT && bytes <= MOST_KEPT_BYTES) break;
        if (old.users > 0 || old === asking) continue;
        kept.delete(oldKey);
        bytes -= old.bytes;
    }
    return asking;
}

/** Starts on what a view is about to ask. Ends when that is answered. */
export function askAhead(question: Question, options: InquiryOptions): Promise<unknown> {
    const asking = askingFor(question, options);
    asking.start();
    return asking.ended;
}

const NO_PROGRESS = { value: null };
const nothing = (): void => undefined;

/** Asks again whenever the question or the user's files change. Null asks nothing. */
export function useInquiry<Json>(
    question: Question | null,
    options: InquiryOptions = {},
): Inquiry<Json> {
    const asking = question && askingFor(question, options);
    const shown = useRef<Answer | null>(null);
    // After the frame, which would otherwise have to share the processor with the workers.
    useEffect(() => {
        if (!asking) return;
        asking.users++;
        asking.start();
        return () => {
            if (--asking.users === 0) asking.stop();
        };
    }, [asking]);

    const fresh = asking?.answer.value ?? null;
    // An answer about another board would only mislead, even dimmed.
    const isAlike = question?.operands[0] === shown.current?.question.operands[0];
    if (fresh || !asking || !isAlike) shown.current = fresh;
    const waiting = asking?.cancelled.value ? 'cancelled' : 'working';
    return {
        answer: shown.current as Answer<Json> | null,
        stale: shown.current !== fresh,
        state: !asking ? 'idle' : fresh ? 'answered' : waiting,
        progress: asking?.progress ?? NO_PROGRESS,
        cancel: asking?.cancel ?? nothing,
        retry: asking?.start ?? nothing,
    };
}
