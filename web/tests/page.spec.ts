// The page as a whole: its first screen, its size, its help, and who can use it.
import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { statSync } from 'node:fs';
import { drop, scratch } from './support/files';
import { commandLine, expect, openView, panel, ROOT, settled, test } from './support/workbench';

const VIEWS = ['Card', 'Compare', 'Computer', 'Diagnose', 'Commands', 'Files'];

function overflow(page: Page) {
    return page.evaluate(() => {
        const { scrollWidth, scrollHeight } = document.documentElement;
        return { across: scrollWidth - innerWidth, down: scrollHeight - innerHeight };
    });
}

async function obstacles(page: Page) {
    await settled(page);
    const { violations } = await new AxeBuilder({ page })
        .setLegacyMode()
        .withTags(['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'])
        .analyze();
    return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

test('one small file opens on the answer, and holds its own manual', async ({ page }) => {
    expect(statSync(`${ROOT}build/sideport.html`).size).toBeLessThan(3e6);
    const [schematic, waveform] = [panel(page, 'Schematic'), panel(page, 'Waveform')];
    await expect(schematic.getByText('U4A')).toBeInViewport();
    await expect(waveform.getByRole('textbox', { name: 'Instructions' })).toHaveValue('OUT (1E),A');
    await expect(waveform.getByRole('rowheader', { name: '/WRITE' })).toBeInViewport();
    await expect(page.getByRole('gridcell', { name: 'Port BE: conflict' })).toBeInViewport();
    expect((await page.getByRole('banner').boundingBox())?.height).toBeLessThan(50);
    const [drawn, below, beside] = await Promise.all(
        [schematic, waveform, panel(page, 'Verdicts')].map((region) => region.boundingBox()),
    );
    expect(below?.y).toBeGreaterThan(Number(drawn?.y) + Number(drawn?.height));
    expect(beside?.x).toBeGreaterThan(Number(drawn?.x) + Number(drawn?.width));

    const help = page.getByRole('dialog', { name: 'Help' });
    for (const view of VIEWS) {
        await openView(page, view);
        await page.getByRole('button', { name: 'Help', exact: true }).click();
        await expect(help.getByRole('heading', { level: 1 })).toContainText(
            view === 'Card' ? 'The workbench' : view,
            { ignoreCase: true },
        );
        await page.keyboard.press('Escape');
    }
    await page.getByRole('button', { name: 'Help', exact: true }).click();
    await help.getByRole('link', { name: 'identify' }).click();
    await expect(help.getByRole('article')).toContainText('sideport identify');
    await help.getByRole('button', { name: 'Licences' }).click();
    await expect(help.getByRole('article')).toContainText(/preact.*zlib|zlib.*preact/is);
});

test('each view fits a laptop and a phone, and passes axe in light and dark', async ({ page }) => {
    for (const view of VIEWS) {
        await openView(page, view);
        for (const colorScheme of ['light', 'dark'] as const) {
            await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
            expect.soft(await obstacles(page), `${view}, ${colorScheme}`).toEqual([]);
        }
        expect.soft(await overflow(page), view).toEqual({ across: 0, down: 0 });
    }
    const paper = () => panel(page, 'Files').evaluate((it) => getComputedStyle(it).backgroundColor);
    const dark = await paper();
    await page.getByRole('button', { name: 'Use light colours' }).click();
    await expect.poll(paper).toBe('rgb(255, 255, 255)');
    expect(dark).not.toBe(await paper());

    await page.setViewportSize({ width: 375, height: 667 });
    for (const view of VIEWS) {
        await openView(page, view);
        await settled(page);
        expect.soft((await overflow(page)).across, `${view} on a phone`).toBe(0);
    }
});

test('a pin is cut, judged and mended with the keyboard alone', async ({ page }) => {
    const tabTo = async (role: 'button' | 'combobox' | 'tab', name: string) => {
        const focused = page.getByRole(role, { name, exact: true }).and(page.locator(':focus'));
        for (let presses = 0; (await focused.count()) === 0; presses++) {
            expect(presses, `Tab never reaches ${name}`).toBeLessThan(60);
            await page.keyboard.press('Tab');
        }
    };
    await expect(commandLine(panel(page, 'Ports'))).toContainText('ports');
    await settled(page);
    await tabTo('combobox', 'Find a part, pin or net');
    await page.keyboard.type('U2.2');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('dialog', { name: 'U2.2' })).toBeFocused();
    await tabTo('button', 'Cut');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('tab', { name: 'Ports' })).toContainText('24 in conflict');
    await page.keyboard.press('Control+z');
    await expect(page.getByRole('tab', { name: 'Ports' })).toHaveText('Ports 12 in conflict');
    await tabTo('tab', 'Card');
    await page.keyboard.press('ArrowRight');
    await expect(panel(page, 'Differences')).toBeVisible();
});

test("a user's text stays text in every view", async ({ page }) => {
    const markup = '<img src=x id=made>';
    const board = {
        format: 'sideport-board/1',
        name: markup,
        title: markup,
        note: markup,
        parts: { J1: { type: 'coleco-edge' }, U1: { type: '74LS04', note: markup } },
        nets: { GND: ['J1.1', 'U1.7'], '+5V': ['J1.58', 'U1.14'], '<b>&amp': ['J1.55', 'U1.1'] },
        revisions: { A: { note: markup, edits: [] } },
    };
    await drop(page, `${scratch({ 'card.json': JSON.stringify(board) })}/card.json`);
    await expect(panel(page, 'Schematic')).toContainText('<b>&amp');
    await page.getByRole('button', { name: /^Revision/ }).click();
    await expect(page.getByRole('group', { name: 'Revision' })).toContainText(markup);
    await page.keyboard.press('Escape');
    for (const view of VIEWS) {
        await openView(page, view);
        await settled(page);
        await expect(page.locator('#made')).toHaveCount(0);
    }
    await expect(panel(page, 'Files')).toContainText(markup);
});
