// What every browser test starts from: the built page, opened from its file.
import { test as base, expect, type Locator, type Page } from '@playwright/test';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';

export { expect };

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
export const PAGE_URL = pathToFileURL(`${ROOT}build/sideport.html`).href;

/** `page` is open already. Any request, script error or breach of the page's policy fails the test. */
export const test = base.extend({
    page: async ({ page, context }, use) => {
        const faults: string[] = [];
        context.on('request', (request) => {
            const isOwn = /^(blob|data):/.test(request.url()) || request.isNavigationRequest();
            if (!isOwn) faults.push(`request for ${request.url()}`);
        });
        context.on('weberror', (error) => faults.push(String(error.error().stack)));
        context.on('console', (line) => line.type() === 'error' && faults.push(line.text()));
        await page.goto(PAGE_URL);
        await use(page);
        expect(faults).toEqual([]);
    },
});

export function panel(page: Page, title: string) {
    return page.getByRole('region', { name: title, exact: true });
}

export function button(within: Page | Locator, name: string | RegExp) {
    return within.getByRole('button', { name, exact: true });
}

export function press(page: Page, name: string) {
    return button(page, name).click();
}

export async function openView(page: Page, name: string) {
    await page.getByRole('tablist', { name: 'Views' }).getByRole('tab', { name }).click();
}

/** Waits until nothing on the page is being worked out. */
export async function settled(page: Page) {
    await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
}

/** The command that a view says does the same. */
export function commandLine(view: Locator) {
    return view.getByRole('group', { name: 'The same on the command line' }).locator('code');
}

/** Types a line that starts with "sideport" into a shell, for the native program. */
export function native(line: string, cwd = ROOT) {
    const env = { PATH: `${ROOT}build:${process.env.PATH}` };
    const run = spawnSync('sh', ['-c', line], { cwd, env, encoding: 'utf8', maxBuffer: 1 << 28 });
    return { status: run.status, stdout: run.stdout, stderr: run.stderr };
}

export function nativeJson(line: string, cwd = ROOT) {
    return JSON.parse(native(`${line} --json`, cwd).stdout);
}

/** Does something that saves a file, and gives that file. */
export async function saved(page: Page, action: () => Promise<unknown>) {
    const [download] = await Promise.all([page.waitForEvent('download'), action()]);
    return { name: download.suggestedFilename(), path: await download.path() };
}

export async function savedText(page: Page, saveButton: Locator) {
    return readFileSync((await saved(page, () => saveButton.click())).path, 'utf8');
}
