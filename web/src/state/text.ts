// The user's files as text to edit. What is typed is a draft, until it joins `files` a moment later.
import { batch, signal } from '@preact/signals';
import { changeFiles, files } from './files';

const QUIET_MS = 350;

/** As the library tells them apart: by a byte order mark, or by where the zeros are. */
function encodingOf(bytes: Uint8Array): string {
    if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
    if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
    if (bytes[0] === 0) return 'utf-16be';
    return bytes[1] === 0 ? 'utf-16le' : 'utf-8';
}

interface Decoded {
    text: string;
    lineEnd: string;
}

const decoded = new WeakMap<Uint8Array, Decoded>();

function decode(bytes: Uint8Array): Decoded {
    let known = decoded.get(bytes);
    if (known) return known;
    let raw: string;
    try {
        raw = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
    } catch {
        raw = new TextDecoder('windows-1252').decode(bytes);
    }
    known = { text: raw.replace(/\r\n?/g, '\n'), lineEnd: raw.includes('\r\n') ? '\r\n' : '\n' };
    decoded.set(bytes, known);
    return known;
}

/** From UTF-8, UTF-16 or Windows-1252, with \n line ends. */
export function decodeText(bytes: Uint8Array): string {
    return decode(bytes).text;
}

/** By path. An answer about `files` is stale while there are any. */
export const drafts = signal<ReadonlyMap<string, string>>(new Map());

/** Null if there is no such file. */
export function textOf(path: string): string | null {
    const bytes = files.value.get(path);
    return drafts.value.get(path) ?? (bytes ? decodeText(bytes) : null);
}

let timer: ReturnType<typeof setTimeout> | undefined;

export function editText(path: string, text: string): void {
    drafts.value = new Map(drafts.value).set(path, text);
    clearTimeout(timer);
    timer = setTimeout(saveDrafts, QUIET_MS);
}

/** Each is written as UTF-8, with the line ends that its file had. */
export function saveDrafts(): void {
    if (drafts.value.size === 0) return;
    const changes = [...drafts.value].map(([path, text]): [string, Uint8Array] => {
        const old = files.value.get(path);
        const lineEnd = old ? decode(old).lineEnd : '\n';
        return [path, new TextEncoder().encode(text.replaceAll('\n', lineEnd))];
    });
    batch(() => {
        changeFiles(changes);
        drafts.value = new Map();
    });
}

document.addEventListener('visibilitychange', saveDrafts);
