// The words after "sideport", sorted by the program's own code: cli/arguments.c.
import type { Library, Pointer } from './library';
import type { Question } from './protocol';

export interface Typed {
    question: Question;
    /** The line has --json. */
    json: boolean;
}

/** Where the members of `struct arguments` lie. */
const [QUESTION, OPERANDS, OPTIONS, JSON_FLAG] = [0, 4, 8, 12];

export function readWords(library: Library, words: readonly string[]): Typed {
    const pointerAt = (at: Pointer): Pointer =>
        new DataView(library.bytes(0).buffer).getUint32(at, true);
    const listAt = (at: Pointer): string[] => {
        const texts: string[] = [];
        for (let item = pointerAt(at); pointerAt(item); item += Uint32Array.BYTES_PER_ELEMENT)
            texts.push(library.text(pointerAt(item)) ?? '');
        return texts;
    };
    // The result borrows the words, so it is read while the call's copies of them last.
    return library.lend(words, (list) => {
        const read = library.call('read_words', list) >>> 0;
        if (!read) throw new RangeError('out of memory');
        const question = {
            command: library.text(pointerAt(read + QUESTION)) ?? 'help',
            operands: listAt(read + OPERANDS),
            options: listAt(read + OPTIONS),
        };
        const json = library.bytes(read)[JSON_FLAG] === 1;
        library.call('forget_words', read);
        return { question, json };
    });
}
