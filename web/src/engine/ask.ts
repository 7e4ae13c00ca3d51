// Asking the library a question. Views use state/inquiry.ts, which follows the user's work.
import { runJob, type Job } from './pool';
import type { Files, Question, Reply } from './protocol';

export interface Answer<Json = unknown> extends Reply {
    question: Question;
    /** As under --json. Null after bad input, when `error` says why. */
    json: Json | null;
}

export interface AskOptions extends Pick<Job<Reply>, 'urgent' | 'signal' | 'onProgress'> {
    /** Forms beyond json, text, messages and command, such as "html". */
    forms?: readonly string[];
}

function replyToTrap(cause: unknown): Reply {
    const error =
        `sideport could not finish this (${cause instanceof Error ? cause.message : 'no cause given'}). ` +
        'Your work is safe. The browser may have run out of memory; the sideport program can use more.';
    return { status: 'bad input', error, forms: {}, written: new Map() };
}

/** Rejects only if it is cancelled. */
export async function ask<Json>(
    question: Question,
    files: Files,
    { forms = [], ...job }: AskOptions = {},
): Promise<Answer<Json>> {
    const work: Job<Reply>['work'] = (service) => service.ask(question, forms);
    const reply = await runJob({ ...job, files, work }).catch((cause: unknown) => {
        job.signal?.throwIfAborted();
        return replyToTrap(cause);
    });
    const text = reply.error === null ? reply.forms.json : undefined;
    return { ...reply, question, json: text ? (JSON.parse(text) as Json) : null };
}

/** A text file that the command wrote. */
export function writtenText(answer: Reply | null, path: string): string | null {
    const bytes = answer?.written.get(path);
    return bytes ? new TextDecoder().decode(bytes) : null;
}
