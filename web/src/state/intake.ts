// Taking in the files that the user drops or picks.
import { signal } from '@preact/signals';
import { changeFiles, files } from './files';
import { identify, type Identity } from './kinds';

/** A program, source, cartridge, disk or pack that the user wants to run. The Computer view takes it. */
export const offered = signal<Identity | null>(null);

/** Opens the browser's picker, and treats the files as if they were dropped. Gives those taken in. */
export async function pickFiles(): Promise<Identity[]> {
    const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
    await new Promise((resolve) => {
        input.onchange = input.oncancel = resolve;
        input.click();
    });
    const picked = [...(input.files ?? [])];
    for (const file of picked) changeFiles([[file.name, new Uint8Array(await file.arrayBuffer())]]);
    const names = picked.map(({ name }) => name);
    return (await identify(names, files.value)).identified;
}
