// A copy of this page that opens on the user's own card.
import { gzipSync, strFromU8, strToU8 } from 'fflate';
import { unpack } from '../../engine/packed';
import type { Files } from '../../engine/protocol';
import type { Work } from '../work';
import { randomName } from './database';

const ID = 'carried-card';

export interface Carried {
    work: Work;
    files: Files;
    /** Sentences on what the card came without. */
    leftOut: readonly string[];
}

/** With a character for each byte. */
type Packed = Omit<Carried, 'files'> & { files: [string, string][] };

/** Taken before anything is drawn. The policy allows the script by its hash, so it must not change. */
const pristine = document.documentElement.cloneNode(true) as HTMLElement;

/** Each copy keeps its work under a name of its own. */
export const PAGE_NAME = document.getElementById(ID)?.dataset.page ?? 'original';

/** Null in the page as it is released. */
export async function carriedCard(): Promise<Carried | null> {
    if (!document.getElementById(ID)) return null;
    const packed = JSON.parse(new TextDecoder().decode(await unpack(ID))) as Packed;
    const files = new Map(packed.files.map(([path, text]) => [path, strToU8(text, true)]));
    return { ...packed, files };
}

/** The card goes in as Base64, in which no text of the user's can end the element. */
export function pageCarrying(card: Carried): string {
    const files: Packed['files'] = [...card.files].map(([path, bytes]) => [
        path,
        strFromU8(bytes, true),
    ]);
    const data = Object.assign(document.createElement('script'), {
        type: 'application/gzip',
        id: ID,
    });
    data.dataset.page = randomName();
    data.textContent = btoa(strFromU8(gzipSync(strToU8(JSON.stringify({ ...card, files }))), true));
    const page = pristine.cloneNode(true) as HTMLElement;
    page.querySelector(`#${ID}`)?.remove();
    page.querySelector('#library')?.before(data);
    return `<!doctype html>\n${page.outerHTML}\n`;
}
