// Brings the user's work back when the page starts, and stores each change to it.
import { batch, effect, signal } from '@preact/signals';
import type { Files } from '../../engine/protocol';
import { files } from '../files';
import { keptStates } from '../keep';
import { work } from '../work';
import {
    deleteAll,
    deleteSlot,
    readFiles,
    readRoms,
    readSlots,
    write,
    type Head,
    type Slot,
    type Stored,
} from './database';
import { carriedCard, PAGE_NAME, type Carried } from './page-copy';

/** A store that has not answered by then is taken as refused, so that the page still starts. */
const PATIENCE_MS = 5000;
const SLOT_KEY = `sideport.slot.${PAGE_NAME}`;

export const keeping = signal<'kept' | 'refused' | 'full'>('kept');
export const isWriting = signal(false);

/** This page's work in the store, but for this tab's own. */
export const otherSlots = signal<readonly Slot[]>([]);

/** What the user should be told once. */
export const storageNews = signal<'unusable' | 'parted' | 'damaged copy' | null>(null);

/** The card that this page came with, if it is a saved copy. */
export const carried = signal<Carried | null>(null);

let stored: Stored | null = null;
let isStopped = false;
const lackingFiles = new Set<string>();

/** A reload then finds this tab's own work, and not that of a busier tab. */
function rememberSlot(slot: string): void {
    sessionStorage.setItem(SLOT_KEY, slot);
}

function noteOthers(slots: readonly Slot[]): void {
    otherSlots.value = slots
        .filter(({ name }) => name !== stored?.slot)
        .map((slot) =>
            lackingFiles.has(slot.name) ? { ...slot, head: null, trouble: 'broken' } : slot,
        );
}

export async function refreshSlots(): Promise<void> {
    if (keeping.peek() !== 'refused') noteOthers(await readSlots(PAGE_NAME));
}

interface Found {
    slots: Slot[];
    roms: Files;
    own?: { slot: string; head: Head; files: Files };
}

async function read(): Promise<Found> {
    const [slots, roms] = await Promise.all([readSlots(PAGE_NAME), readRoms()]);
    const tabs = slots.filter(({ name }) => name === sessionStorage.getItem(SLOT_KEY));
    for (const { name, head } of [...tabs, ...slots]) {
        if (!head) continue;
        const found = await readFiles(PAGE_NAME, name, head);
        if (found) return { slots, roms, own: { slot: name, head, files: found } };
        lackingFiles.add(name);
    }
    return { slots, roms };
}

function restore({ slots, roms, own }: Found): void {
    const card = own ? { work: own.head.work, files: own.files } : carried.value;
    files.value = new Map([...(card?.files ?? []), ...roms]);
    if (card) work.value = card.work;
    if (own) {
        for (const [name, { state, isValid }] of keptStates) {
            const value = own.head.states[name];
            if (value !== undefined && isValid(value)) state.value = value;
        }
        stored = { slot: own.slot, stamp: own.head.stamp, files: files.value };
        rememberSlot(own.slot);
    }
    noteOthers(slots);
    if (lackingFiles.size > 0 || (!own && slots.length > 0)) storageNews.value = 'unusable';
}

function snapshot(): Parameters<typeof write>[2] {
    const states = [...keptStates].map(([name, { state }]) => [name, state.value] as const);
    return { work: work.value, files: files.value, states: Object.fromEntries(states) };
}

async function store(): Promise<void> {
    const before = stored;
    stored = await write(PAGE_NAME, before, snapshot());
    rememberSlot(stored.slot);
    if (!before || before.slot === stored.slot) return;
    await refreshSlots();
    if (otherSlots.value.some(({ name }) => name === before.slot)) storageNews.value = 'parted';
}

let isBehind = false;

/** Changes that come during a write go into the next one. */
async function catchUp(): Promise<void> {
    isBehind = true;
    if (isWriting.peek()) return;
    isWriting.value = true;
    try {
        while (isBehind && !isStopped) {
            isBehind = false;
            await store();
        }
        keeping.value = 'kept';
    } catch (cause) {
        keeping.value = (cause as Error | null)?.name === 'QuotaExceededError' ? 'full' : 'refused';
    }
    isWriting.value = false;
}

/** Never rejects. Draw nothing until it has ended. */
export async function startKeeping(): Promise<void> {
    const late = new Promise<null>((resolve) => setTimeout(resolve, PATIENCE_MS, null));
    const [found, card] = await Promise.all([
        Promise.race([read().catch(() => null), late]),
        carriedCard().catch(() => ((storageNews.value = 'damaged copy'), null)),
    ]);
    batch(() => {
        carried.value = card;
        restore(found ?? { slots: [], roms: new Map() });
    });
    if (!found) {
        keeping.value = 'refused';
        return;
    }
    let isFirst = true;
    effect(() => {
        snapshot();
        if (!isFirst) queueMicrotask(() => void catchUp());
        isFirst = false;
    });
}

/** This tab's present work stays in its own slot. */
export function openSlot(slot: string): void {
    isStopped = true;
    rememberSlot(slot);
    location.reload();
}

export async function forgetSlot(slot: string): Promise<void> {
    await deleteSlot(PAGE_NAME, slot);
    await refreshSlots();
}

/** Of every page of sideport's in this browser. The page then starts afresh. */
export async function forgetEverything(): Promise<void> {
    isStopped = true;
    try {
        await deleteAll();
    } catch (cause) {
        isStopped = false;
        throw cause;
    }
    for (const key of Object.keys(localStorage))
        if (key.startsWith('sideport.')) localStorage.removeItem(key);
    location.reload();
}
