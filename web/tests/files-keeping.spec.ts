// What survives a reload, and what Save makes.
import type { Page } from '@playwright/test';
import { unzipSync } from 'fflate';
import { copyFileSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { addChip, drop, scratch, standInRom } from './support/files';
import {
    commandLine,
    expect,
    native,
    openView,
    PAGE_URL,
    panel,
    ROOT,
    saved,
    settled,
    test,
} from './support/workbench';

const MARKUP = '</script><!--<img src=x onerror=alert(1)>';
const SECRET = 'the bytes of a ROM, which must stay at home';

const benchCommand = (page: Page) => commandLine(panel(page, 'Verdicts')).first();

async function save(page: Page, what: string, to: string) {
    await page.getByRole('button', { name: 'Save', exact: true }).click();
    const file = await saved(page, () => page.getByRole('button', { name: what }).click());
    copyFileSync(file.path, to);
    return readFileSync(to);
}

/** Sets a member of every stored head, and gives the values that it had. */
function tamper(page: Page, key: string, value: unknown) {
    return page.evaluate(
        ([key, value]) =>
            new Promise<unknown[]>((resolve) => {
                const opening = indexedDB.open('sideport');
                opening.onsuccess = () => {
                    const old: unknown[] = [];
                    const store = opening.result
                        .transaction('kept', 'readwrite')
                        .objectStore('kept');
                    const walk = store.openCursor(IDBKeyRange.lowerBound(['work']));
                    walk.onsuccess = () => {
                        old.push(...(walk.result ? [walk.result.value[key]] : []));
                        walk.result?.update({ ...walk.result.value, [key]: value });
                        walk.result?.continue();
                    };
                    store.transaction.oncomplete = () => resolve(old);
                };
            }),
        [key, value] as const,
    );
}

test('work survives a reload, another tab, and a later release', async ({ page, context }) => {
    const folder = scratch({ 'a.bin': standInRom() });
    await drop(page, `${folder}/a.bin`, `${ROOT}docs/examples/lamp.json`);
    await page.keyboard.press('Escape');
    await settled(page);
    const other = await context.newPage();
    await other.goto(PAGE_URL);
    await addChip(other, 'U88');
    await other.close();
    await addChip(page, 'U77');
    await expect(panel(page, 'Your kept work')).toContainText('Another tab');
    await page.reload();
    await expect(benchCommand(page)).toContainText(/ lamp.json --add U77=74LS04(?! --add)/);
    await openView(page, 'Files');
    await expect(panel(page, 'Overview')).toContainText('OS-7 is here');
    await page.getByRole('button', { name: 'Open it' }).click();
    await expect(benchCommand(page)).toContainText(/ lamp.json --add U88=74LS04(?! --add)/);

    await settled(page);
    await tamper(page, 'version', 2);
    await page.reload();
    await expect(panel(page, 'Your kept work')).toContainText('left as it is');
    await expect(benchCommand(page)).toContainText('pcb42730');
    await drop(page, `${ROOT}docs/examples/lamp.json`);
    await settled(page);
    expect((await tamper(page, 'version', 2)).sort()).toEqual([1, 2, 2]);

    await openView(page, 'Files');
    await page.getByRole('button', { name: 'Forget everything' }).click();
    await page.getByRole('button', { name: 'Yes, forget it' }).click();
    await expect(benchCommand(page)).toContainText('pcb42730');
    await openView(page, 'Files');
    await expect(panel(page, 'Overview')).toContainText('OS-7 is missing');
    expect(await tamper(page, 'version', 2)).toEqual([]);

    await page.evaluate(() => {
        IDBObjectStore.prototype.put = () => {
            throw new DOMException('', 'QuotaExceededError');
        };
    });
    await drop(page, `${folder}/a.bin`);
    await page.getByRole('button', { name: 'Work is not kept' }).click();
    await expect(panel(page, 'Overview').getByRole('alert')).toContainText('storage is full');
});

test('a saved copy of the page has the card, and no ROM', async ({ page }) => {
    const board = JSON.parse(readFileSync(`${ROOT}docs/examples/lamp.json`, 'utf8'));
    Object.assign(board, { name: MARKUP, title: MARKUP, note: MARKUP });
    board.parts.U9 = { type: '2764', contents: 'chips/u9.bin', note: MARKUP };
    const checks = {
        [MARKUP.replace('=x onerror=', '')]: { program: 'own.asm', expect: { halted: true } },
        game: { program: 'game.bin', expect: { halted: true } },
    };
    const folder = scratch({
        'card/board.json': JSON.stringify(board),
        'card/plan.json': JSON.stringify({ format: 'sideport-plan/1', checks }),
        'card/own.asm': ' org 8000h\n halt\n',
        'card/private.asm': `; ${SECRET}\n nop\n`,
        'card/chips/u9.bin': SECRET,
        'card/game.bin': `\x76${SECRET}`,
        'card/os7': standInRom(),
    });
    const account = await drop(page, `${folder}/card`);
    await expect(account).toContainText(`Board: ${MARKUP}`);
    await page.keyboard.press('Escape');
    await addChip(page, 'U77');

    const zip = unzipSync(await save(page, 'The board', `${folder}/card.zip`));
    const { stdout } = native('sideport copy card -o out --add U77=74LS04 --json', folder);
    const written: string[] = JSON.parse(stdout).files;
    expect(Object.keys(zip)).toHaveLength(written.length);
    for (const path of written)
        expect(Buffer.from(zip[path.replace('out', 'card')] ?? '')).toEqual(
            readFileSync(`${folder}/${path}`),
        );
    native('sideport check card/board.json --add U77=74LS04 --html native.html', folder);
    expect(String(await save(page, 'The report', `${folder}/report.html`))).toBe(
        readFileSync(`${folder}/native.html`, 'utf8'),
    );

    for (const name of ['copy.html', 'copy-of-copy.html']) {
        const html = String(await save(page, 'A copy of this page', `${folder}/${name}`));
        await expect(panel(page, 'Left out of the saved page')).toContainText('contents of U9');
        // It is the released page and one more element, so a ROM could be only in that.
        const element = /<script[^>]* id="carried-card"[^>]*>([^<]*)<\/script>/.exec(html);
        const scripts = (text: string) => text.match(/<script.*?<\/script>/gs);
        const released = readFileSync(new URL(PAGE_URL), 'utf8');
        const rest = html.replace(element?.[0] ?? '', '');
        expect(scripts(rest)?.join() === scripts(released)?.join()).toBe(true);
        expect(rest.length).toBeLessThanOrEqual(released.length);
        const carried = String(gunzipSync(Buffer.from(element?.[1] ?? '', 'base64')));
        expect(carried).toContain('U77');
        expect(carried).not.toContain(SECRET);
        expect(
            JSON.parse(carried)
                .files.map(([path]: string[]) => path)
                .sort(),
        ).toEqual(['card/board.json', 'card/own.asm', 'card/plan.json']);

        await settled(page);
        await page.goto(pathToFileURL(`${folder}/${name}`).href);
        await expect(benchCommand(page)).toContainText(/ card\/board.json(?! --add)/);
        await expect(panel(page, 'Left out of this copy of the page')).toContainText(
            /contents of U9.*not judged.*"game" is left out/,
        );
    }
    for (const view of ['Compare', 'Computer', 'Diagnose', 'Commands', 'Files']) {
        await openView(page, view);
        await settled(page);
        await expect(page.locator('img[src=x]')).toHaveCount(0);
    }
    await expect(panel(page, 'Files')).toContainText(MARKUP);
    await expect(panel(page, 'Overview')).toContainText('OS-7 is here');
    await page.getByRole('button', { name: 'Start the card' }).click();
    await expect(benchCommand(page)).toContainText('my-card');
    await settled(page);
    await page.goto(PAGE_URL);
    await expect(benchCommand(page)).toContainText(' card/board.json --add U77=74LS04');
});
