// sideport.h, called from TypeScript. This runs only in a worker.
import { ConsoleStdout, WASI } from '@bjorn3/browser_wasi_shim';
import { Folder } from './folder';
import { ROM_FOLDER, STATUSES, type Progress, type Question, type Reply } from './protocol';

export type Pointer = number;

/** Text and lists of text are copied into the library's memory for the length of a call. */
type Argument = number | bigint | string | null | readonly string[];

interface Exports extends WebAssembly.Exports {
    memory: WebAssembly.Memory;
    malloc: (size: number) => Pointer;
    free: (pointer: Pointer) => void;
}

const POINTER_SIZE = 4;
const PROGRESS_EVERY_MS = 60;
const USUAL_FORMS = ['json', 'text', 'messages', 'command'];

export class Library {
    readonly folder = new Folder();
    readonly context: Pointer;
    private readonly exports: Exports;
    private hearProgress: ((progress: Progress) => void) | null = null;
    private lastProgressAt = 0;

    constructor(code: WebAssembly.Module) {
        const silent = new ConsoleStdout(() => undefined);
        const wasi = new WASI([], [], [silent, silent, silent, this.folder.root], { debug: false });
        const instance = new WebAssembly.Instance(code, {
            wasi_snapshot_preview1: wasi.wasiImport,
            page: { progress: this.passProgress.bind(this) },
        });
        this.exports = instance.exports as Exports;
        wasi.initialize({ exports: this.exports });
        this.context = this.call('sideport_context_create');
        this.call('sideport_context_set', this.context, 'rom-dir', ROM_FOLDER);
        this.call('sideport_context_set', this.context, 'temp-dir', '.');
        this.call('hear_progress', this.context);
    }

    /** Any function of sideport.h. An int64_t is passed as a bigint, and comes back as a number. */
    call(name: string, ...values: Argument[]): number {
        const copies: Pointer[] = [];
        const work = this.exports[name] as (...values: (number | bigint)[]) => number | bigint;
        const result = Number(work(...values.map((value) => this.pass(value, copies))));
        for (const copy of copies) this.exports.free(copy);
        return result;
    }

    /** For text that the library borrows for more than one call. */
    lend<Result>(value: readonly string[], use: (copy: Pointer) => Result): Result {
        const copies: Pointer[] = [];
        const result = use(Number(this.pass(value, copies)));
        for (const copy of copies) this.exports.free(copy);
        return result;
    }

    /** For a call that answers through a pointer. Gives its result, and what it left there. */
    filling(size: number, use: (place: Pointer) => number): [number, DataView] {
        const place = this.exports.malloc(size);
        if (!place) throw new RangeError('out of memory');
        const result = use(place);
        const filled = new DataView(this.bytes(place, size).slice().buffer);
        this.exports.free(place);
        return [result, filled];
    }

    /** A view of the library's memory, good until the next call. */
    bytes(pointer: Pointer, length?: number): Uint8Array {
        return new Uint8Array(this.exports.memory.buffer, pointer >>> 0, length);
    }

    text(pointer: Pointer): string | null {
        if (!pointer) return null;
        const bytes = this.bytes(pointer);
        return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
    }

    /** Why the last call failed. */
    error(): string {
        return this.text(this.call('sideport_error', this.context)) ?? '';
    }

    hearing<Result>(hear: (progress: Progress) => void, work: () => Result): Result {
        this.hearProgress = hear;
        const result = work();
        this.hearProgress = null;
        return result;
    }

    ask(question: Question, forms: readonly string[], hear: (progress: Progress) => void): Reply {
        const { command, operands, options } = question;
        const result = this.hearing(hear, () =>
            this.call('sideport_ask', this.context, command, null, operands, options),
        );
        return { ...this.takeResult(result, forms), written: this.folder.takeWritten() };
    }

    /** Reads a result that has just been made, and destroys it. */
    takeResult(result: Pointer, moreForms: readonly string[] = []): Omit<Reply, 'written'> {
        const error = this.error();
        const status = STATUSES[this.call('sideport_result_status', result)] ?? 'bad input';
        const forms: Reply['forms'] = {};
        for (const form of [...USUAL_FORMS, ...moreForms])
            forms[form] = this.text(this.call('sideport_result_report', result, form)) ?? undefined;
        this.call('sideport_result_destroy', result);
        return { status, error: status === 'bad input' ? error : null, forms };
    }

    /** Why a board does not open with these options, or null if it does. */
    refusal(board: string, options: readonly string[]): string | null {
        const card = this.call('sideport_card_open', this.context, board, options);
        const error = card ? null : this.error();
        this.call('sideport_card_close', card);
        return error;
    }

    private pass(value: Argument, copies: Pointer[]): number | bigint {
        if (value === null) return 0;
        if (typeof value === 'number' || typeof value === 'bigint') return value;
        let bytes: Uint8Array;
        if (typeof value === 'string') {
            // C would end the text at a NUL, and so ask about something else.
            bytes = new TextEncoder().encode(`${value.replaceAll('\0', '\uFFFD')}\0`);
        } else {
            const list = new DataView(new ArrayBuffer((value.length + 1) * POINTER_SIZE));
            value.forEach((text, i) => {
                list.setUint32(i * POINTER_SIZE, Number(this.pass(text, copies)), true);
            });
            bytes = new Uint8Array(list.buffer);
        }
        const copy = this.exports.malloc(bytes.length);
        if (!copy) throw new RangeError('out of memory');
        this.bytes(copy).set(bytes);
        copies.push(copy);
        return copy;
    }

    private passProgress(tasks: Pointer, done: number, total: number): void {
        if (!this.hearProgress || performance.now() - this.lastProgressAt < PROGRESS_EVERY_MS)
            return;
        this.lastProgressAt = performance.now();
        this.hearProgress({ tasks: this.text(tasks), done, total });
    }
}
