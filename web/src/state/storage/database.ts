// The layout of the browser's store. Pages opened from files may all share one, so work is kept by
// page, and within a page by slot: a tab that finds its slot changed by another tab takes a new one.
//
//     ['work', page, slot]         a Head
//     ['file', page, slot, path]   bytes
//     ['rom', path]                bytes, for every page
import { clear, createStore, promisifyRequest as done, type UseStore } from 'idb-keyval';
import { ROM_FOLDER, type Files } from '../../engine/protocol';
import { isTexts } from '../keep';
import { isWork, type Work } from '../work';

const VERSION = 1;

export interface Head {
    version: number;
    /** Changes with each write. */
    stamp: string;
    time: number;
    work: Work;
    states: Record<string, unknown>;
    paths: string[];
}

export type Slot =
    { name: string; head: Head } | { name: string; head: null; trouble: 'later' | 'broken' };

/** What a slot held when this tab last read or wrote it. */
export interface Stored {
    slot: string;
    stamp: string;
    files: Files;
}

let opened: UseStore | undefined;
const database: UseStore = async (mode, use) =>
    (opened ??= createStore('sideport', 'kept'))(mode, use);

export function randomName(): string {
    return crypto.getRandomValues(new Uint32Array(2)).join('-');
}

function below(...key: string[]): IDBKeyRange {
    return IDBKeyRange.bound(key, [...key, []]);
}

/** By the last word of each key. */
async function readAll(store: IDBObjectStore, ...key: string[]): Promise<[string, unknown][]> {
    const [keys, values] = await Promise.all([
        done(store.getAllKeys(below(...key))),
        done<unknown[]>(store.getAll(below(...key))),
    ]);
    return keys.map((whole, i) => [String((whole as unknown[]).at(-1)), values[i]]);
}

function onlyBytes(entries: [string, unknown][]): Files {
    return new Map(
        entries.filter((entry): entry is [string, Uint8Array] => entry[1] instanceof Uint8Array),
    );
}

function asSlot([name, stored]: [string, unknown]): Slot {
    const head = Object(stored) as Partial<Record<keyof Head, unknown>>;
    if (Number(head.version) > VERSION) return { name, head: null, trouble: 'later' };
    const isSound =
        head.version === VERSION &&
        typeof head.stamp === 'string' &&
        typeof head.time === 'number' &&
        head.states instanceof Object &&
        isWork(head.work) &&
        isTexts(head.paths);
    return isSound ? { name, head: head as Head } : { name, head: null, trouble: 'broken' };
}

/** The newest first. */
export async function readSlots(page: string): Promise<Slot[]> {
    const slots = (await database('readonly', (store) => readAll(store, 'work', page))).map(asSlot);
    return slots.sort((a, b) => (b.head?.time ?? 0) - (a.head?.time ?? 0));
}

/** Null if one is missing. */
export async function readFiles(page: string, slot: string, head: Head): Promise<Files | null> {
    const found = onlyBytes(
        await database('readonly', (store) => readAll(store, 'file', page, slot)),
    );
    return head.paths.every((path) => found.has(path)) ? found : null;
}

export async function readRoms(): Promise<Files> {
    return onlyBytes(await database('readonly', (store) => readAll(store, 'rom')));
}

function isRom(path: string): boolean {
    return path.startsWith(`${ROM_FOLDER}/`);
}

/** All or nothing, and only the files that changed. `last` is null for a new slot. */
export function write(
    page: string,
    last: Stored | null,
    now: Pick<Head, 'work' | 'states'> & { files: Files },
): Promise<Stored> {
    return database('readwrite', async (store) => {
        const finished = done(store.transaction);
        const found = last && (await done<unknown>(store.get(['work', page, last.slot])));
        const isOwn = last && (found as Head | undefined)?.stamp === last.stamp;
        const slot = isOwn ? last.slot : randomName();
        const { files, ...rest } = now;
        for (const path of new Set([...files.keys(), ...(last?.files.keys() ?? [])])) {
            const bytes = files.get(path);
            if (isOwn && bytes === last.files.get(path)) continue;
            const key = isRom(path) ? ['rom', path] : ['file', page, slot, path];
            if (bytes) store.put(bytes, key);
            else store.delete(key);
        }
        const paths = [...files.keys()].filter((path) => !isRom(path));
        const head: Head = {
            ...rest,
            version: VERSION,
            stamp: randomName(),
            time: Date.now(),
            paths,
        };
        store.put(head, ['work', page, slot]);
        await finished;
        return { slot, stamp: head.stamp, files };
    });
}

export function deleteSlot(page: string, slot: string): Promise<void> {
    return database('readwrite', (store) => {
        store.delete(['work', page, slot]);
        store.delete(below('file', page, slot));
        return done(store.transaction);
    });
}

export function deleteAll(): Promise<void> {
    return clear(database);
}
