// usage: node workbench.js [REPEATS]     (through ./dev bench)
// Uses build/sideport.html in Chromium, and prints how long a user waits, as Markdown.
// docs/performance.md gives the method.
/* global console, document, performance, requestAnimationFrame, setTimeout, KeyboardEvent */
import { chromium } from '@playwright/test';
import { readFileSync, statSync } from 'node:fs';
import process from 'node:process';
import { URL } from 'node:url';
import { chromiumPath } from '../tests/support/browser.js';

const PAGE = new URL('../../build/sideport.html', import.meta.url);
/** Each edit is of another pin, as the page keeps the answers that it has had. */
const MAP_PINS = ['U2.1', 'U2.2', 'U2.3', 'U2.12', 'U3.13'];
const MATRIX_PINS = ['U4.2', 'U4.3', 'U4.11', 'U4.12', 'U3.4'];
const WATCHED_MS = 5000;
const TYPED = 'the quick brown fox';

const repeats = Number(process.argv[2] ?? 5);
let requests = 0;

/** @typedef {import('@playwright/test').Page} Page */

/**
 * A browser that has just been started, with nothing in its caches.
 * @template Result
 * @param {(page: Page) => Promise<Result>} use
 * @returns {Promise<Result>}
 */
async function inNewBrowser(use) {
    const browser = await chromium.launch({ executablePath: chromiumPath() });
    try {
        const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
        page.context().on('request', (request) => {
            if (!request.isNavigationRequest() && !/^(blob|data):/.test(request.url())) requests++;
        });
        await page.goto(PAGE.href, { waitUntil: 'commit' });
        return await use(page);
    } finally {
        await browser.close();
    }
}

/**
 * Runs in the page. The time by its clock at which these regions have been painted, at rest, with
 * a command line that holds this text.
 * @param {{ regions: string[], text: string }} wanted
 * @returns {Promise<number>}
 */
async function painted({ regions, text }) {
    const isReady = (/** @type {string} */ name) => {
        const region = document.querySelector(`section[aria-label="${name}"]`);
        const command = region?.querySelector('.command-line')?.textContent ?? '';
        return command.includes(text) && !region?.querySelector('[aria-busy=true]');
    };
    do await new Promise(requestAnimationFrame);
    while (!regions.every(isReady));
    // A task runs only after the frame has been drawn.
    await new Promise((resolve) => setTimeout(resolve));
    return performance.now();
}

/** @param {Page} page */
function firstAnswer(page) {
    const regions = ['Schematic', 'Waveform', 'Verdicts'];
    return page.evaluate(painted, { regions, text: 'pcb42730' });
}

/**
 * @param {Page} page
 * @param {string} region
 * @param {string[]} pins
 */
async function cuts(page, region, pins) {
    const times = [];
    await page.getByRole('tab', { name: region }).click();
    for (const pin of pins) {
        const search = page.getByRole('combobox', { name: 'Find a part, pin or net' });
        await search.fill(pin);
        await search.press('Enter');
        const cut = page.getByRole('dialog', { name: pin }).getByRole('button', { name: 'Cut' });
        await cut.waitFor();
        await firstAnswer(page);
        const shown = page.evaluate(painted, { regions: [region], text: `--cut ${pin}` });
        const clicked = await cut.evaluate((/** @type {HTMLElement} */ button) => {
            const now = performance.now();
            button.click();
            return now;
        });
        times.push((await shown) - clicked);
        await firstAnswer(page);
        await page.getByRole('banner').getByRole('button', { name: 'Undo' }).click();
    }
    return times;
}

/** @param {Page} page */
async function framesOfAMillionChanges(page) {
    const instructions = page.getByRole('textbox', { name: 'Instructions' });
    await instructions.fill('OUT (1E),A; wait 150ms');
    await instructions.press('Enter');
    await page.evaluate(painted, { regions: ['Waveform'], text: 'wait 150ms' });
    await page.getByRole('button', { name: 'Show the whole run' }).click();
    return page.getByRole('grid', { name: 'Lanes' }).evaluate(async (lanes) => {
        const times = [];
        let before = await new Promise(requestAnimationFrame);
        for (const key of [...'+'.repeat(20), ...'-'.repeat(20)]) {
            const press = new KeyboardEvent('keydown', { key, bubbles: true, cancelable: true });
            if (lanes.dispatchEvent(press)) throw new Error('the waveform did not take the key');
            const now = await new Promise(requestAnimationFrame);
            times.push(now - before);
            before = now;
        }
        return times;
    });
}

/** @param {Page} page */
function speedOfComputer(page) {
    return page.getByRole('timer', { name: 'Simulated time' }).evaluate(async (timer, ms) => {
        const start = performance.now();
        const before = parseFloat(timer.textContent);
        await new Promise((resolve) => setTimeout(resolve, ms));
        return (1000 * (parseFloat(timer.textContent) - before)) / (performance.now() - start);
    }, WATCHED_MS);
}

/** @param {Page} page */
async function printed(page) {
    const download = page.waitForEvent('download');
    const computer = page.getByRole('region', { name: 'Computer', exact: true });
    await computer.getByRole('button', { name: /^Save/ }).click();
    await computer.getByRole('button', { name: 'What was printed' }).click();
    return readFileSync(await (await download).path(), 'utf8');
}

/** @param {Page} page */
async function smartWriter(page) {
    const roms = process.env.SIDEPORT_ROMS;
    if (!roms) return 'skipped: SIDEPORT_ROMS names no folder with OS7.rom, EOS.rom and WP.rom';
    const chooser = page.waitForEvent('filechooser');
    await page.getByRole('button', { name: 'Open', exact: true }).click();
    await (await chooser).setFiles(['OS7', 'EOS', 'WP'].map((name) => `${roms}/${name}.rom`));
    await page.getByRole('tab', { name: 'Computer' }).click();
    await page.getByRole('button', { name: 'Start the system ROMs' }).click();
    await page.getByRole('timer', { name: 'Simulated time' }).getByText(/^3\./).waitFor();
    await page.getByRole('application', { name: 'Screen' }).focus();
    const [paced] = await Promise.all([
        speedOfComputer(page),
        page.keyboard.type(TYPED, { delay: WATCHED_MS / TYPED.length }),
    ]);
    await page.getByRole('button', { name: 'Run as fast as possible' }).click();
    const unpaced = await speedOfComputer(page);
    if (!(await printed(page)).includes(TYPED))
        throw new Error('SmartWRITER did not print the keys');
    return `${paced.toFixed(2)}; ${unpaced.toFixed(0)} when let go`;
}

/**
 * @param {string} name
 * @param {number[]} times
 * @param {number} aim
 */
function printTimes(name, times, aim) {
    const sorted = [...times].sort((a, b) => a - b);
    const [median = NaN, worst = NaN] = [sorted[sorted.length >> 1], sorted.at(-1)];
    const figure = `${median.toFixed(0)} ms; ${worst.toFixed(0)} ms at worst`;
    console.log(`| ${name} | ${figure} | ${aim} ms | ${(median / aim).toFixed(2)} |`);
}

console.log('| The workbench | Figure | Aim | Share of the aim |\n|---|--:|--:|--:|');
const megabytes = statSync(PAGE).size / 1e6;
console.log(`| The file | ${megabytes.toFixed(2)} MB | 3 MB | ${(megabytes / 3).toFixed(2)} |`);
const starts = [];
for (let i = 0; i < repeats; i++) starts.push(await inNewBrowser(firstAnswer));
printTimes('From opening to the whole first screen', starts, 1500);
await inNewBrowser(async (page) => {
    printTimes('From a cut to the port map', await cuts(page, 'Ports', MAP_PINS), 100);
    printTimes('From a cut to the matrix', await cuts(page, 'Checks', MATRIX_PINS), 1000);
    printTimes('A frame, zooming a million changes', await framesOfAMillionChanges(page), 33);
    console.log(`| SmartWRITER, times real time | ${await smartWriter(page)} | 1 | |`);
});
console.log(`| Requests | ${requests} | 0 | |`);
