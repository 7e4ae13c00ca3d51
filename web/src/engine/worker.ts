// A worker's entry: one copy of the library, and what the page may ask of it.
import { expose, proxy, transfer } from 'comlink';
import { Library } from './library';
import type { Progress, Question, Reply } from './protocol';
import { Session } from './session';
import { readWords, type Typed } from './words';

let started: Library | undefined;

function library(): Library {
    if (!started) throw new Error('the worker was asked before it was started');
    return started;
}

/** Progress goes beside the replies, as the library does not return while it works. */
function tellProgress(progress: Progress): void {
    self.postMessage({ progress });
}

const service = {
    session: proxy(new Session(library, tellProgress)),
    start(code: WebAssembly.Module): void {
        started = new Library(code);
    },
    updateFiles(changes: ReadonlyMap<string, Uint8Array | null>): void {
        library().folder.update(changes);
    },
    ask(question: Question, forms: readonly string[]): Reply {
        const reply = library().ask(question, forms, tellProgress);
        // The folder has let go of these, so they need not be copied.
        return transfer(
            reply,
            [...reply.written.values()].map(({ buffer }) => buffer as ArrayBuffer),
        );
    },
    readWords(words: readonly string[]): Typed {
        return readWords(library(), words);
    },
    refusal(board: string, options: readonly string[]): string | null {
        return library().refusal(board, options);
    },
};

export type Service = typeof service;

expose(service);
