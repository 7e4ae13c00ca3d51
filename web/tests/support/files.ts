// Handing files to the page, as a user does.
import { test, type Page } from '@playwright/test';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { panel, settled } from './workbench';

/** Writes files into this test's own folder, and gives that folder. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
    const folder = test.info().outputPath('files');
    mkdirSync(folder, { recursive: true });
    for (const [name, content] of Object.entries(files)) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), content);
    }
    return folder;
}

/** Drags files or folders from the disk onto the page, and gives the page's account of them. */
export async function drop(page: Page, ...paths: string[]) {
    const account = panel(page, 'What came in');
    const old = await account.elementHandles();
    const browser = await page.context().newCDPSession(page);
    const data = { items: [], files: paths, dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
        await browser.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
    await old[0]?.waitForElementState('hidden');
    await account.waitFor();
    return account;
}

/** 8K of zeros that end so as to have the checksum of OS-7. It is no part of that ROM. */
export function standInRom() {
    const rom = Buffer.alloc(8192);
    rom.set([0xe0, 0x35, 0x02, 0xf3], rom.length - 4);
    return rom;
}

export async function addChip(page: Page, ref: string) {
    await page.getByRole('button', { name: 'Add a part' }).click();
    await page.getByRole('combobox', { name: 'Find a type of part' }).fill('74LS04');
    await page.getByRole('listbox', { name: 'Matches' }).getByRole('option').first().click();
    await page.getByLabel('Reference').fill(ref);
    await page.getByRole('button', { name: 'Add', exact: true }).click();
    await page.getByRole('list', { name: 'Your latest edits' }).getByText(ref).waitFor();
    await settled(page);
}
