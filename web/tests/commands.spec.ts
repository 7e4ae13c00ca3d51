import type { Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { scratch } from './support/files';
import {
    button,
    commandLine,
    expect,
    native,
    openView,
    panel,
    savedText,
    test,
} from './support/workbench';

async function type(page: Page, line: string) {
    await page.getByRole('textbox', { name: 'Command line' }).fill(line);
    await page.keyboard.press('Enter');
}

test.beforeEach(({ page }) => openView(page, 'Commands'));

test("a typed line gives the program's JSON and exit status", async ({ page }) => {
    const result = panel(page, 'Result');
    for (const line of [
        'sideport wave pcb42730 "OUT (1E),A" --reg A=01 --host colecovision',
        'sideport dial pcb42730 12 --rev uncut',
        'sideport ports pcb42730',
        'sideport lint pcb42730 --cut U4.3',
        'sideport timing pcb42730 --clock 8MHz',
        'sideport faults pcb42730 --rev uncut --checks reset',
        'sideport parts 74LS74',
    ]) {
        await type(page, `${line} --json`);
        await expect(commandLine(result)).toHaveText(line);
        const { status, stdout } = native(`${line} --json`);
        expect(await savedText(page, button(result, /^Save \w+\.json/)), line).toBe(stdout);
        await expect(result).toContainText(`exit status ${status}`, { ignoreCase: true });
    }
    const bad = 'sideport ports pcb42730 --cut U9.1';
    await type(page, bad);
    await expect(result.getByRole('alert')).toHaveText(
        native(bad).stderr.replace('sideport: ', ''),
    );
    await type(page, 'sideport ports "pcb42730');
    await expect(result.getByRole('alert').first()).toContainText('is not closed');
});

test('a form runs on the card on the bench, and its files can be kept', async ({ page }) => {
    const [commands, result] = [panel(page, 'Commands'), panel(page, 'Result')];
    await commands.getByRole('button', { name: /^export/ }).click();
    await commands.getByLabel('--verilog').fill('card.v');
    await commands.getByRole('button', { name: 'Run export' }).click();
    await expect(commandLine(result)).toHaveText('sideport export pcb42730 --verilog card.v');
    const folder = scratch();
    native(await commandLine(result).innerText(), folder);
    expect(await savedText(page, button(result, 'card.v'))).toBe(
        readFileSync(`${folder}/card.v`, 'utf8'),
    );
    await result.getByRole('button', { name: 'Add to my files' }).click();
    await expect(result.getByRole('button', { name: 'Among my files' })).toBeDisabled();
    await page.getByRole('button', { name: 'Undo', exact: true }).click();
    await expect(result.getByRole('button', { name: 'Add to my files' })).toBeEnabled();
});

test('long work shows its progress, holds up nothing, and is cancelled', async ({ page }) => {
    const result = panel(page, 'Result');
    await type(page, 'sideport faults pcb42730 --no-skip');
    await expect(result).toContainText(/\d+ of \d+ /);
    await openView(page, 'Card');
    await page.getByRole('button', { name: /^Revision/ }).click();
    await page.getByRole('button', { name: /^uncut/ }).click();
    await expect(page.getByRole('tab', { name: 'Ports' })).toContainText('No conflicts');
    await openView(page, 'Commands');
    await result.getByRole('button', { name: 'Cancel' }).click();
    await expect(result).toContainText('You cancelled this, so it was not judged.');
    await type(page, 'sideport boards');
    await expect(result.getByRole('document', { name: 'Output' })).toContainText('pcb42730');
});
