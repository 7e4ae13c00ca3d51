import type { Page } from '@playwright/test';
import { readFileSync, writeFileSync } from 'node:fs';
import { drop } from './support/files';
import { commandLine, expect, native, nativeJson, openView } from './support/workbench';
import { panel, press, ROOT, saved, settled, test } from './support/workbench';

const hex = (value: number, digits = 4) => value.toString(16).toUpperCase().padStart(digits, '0');

const editor = (page: Page) => panel(page, 'Program').getByRole('textbox', { name: /\.asm$/ });
const line = (page: Page, text: string) => editor(page).locator('.cm-line', { hasText: text });
const nextLine = (page: Page) => editor(page).locator('[aria-current=step]');
const assembler = (page: Page) => page.getByRole('status', { name: 'Assembler' });
const where = (page: Page) => page.getByRole('status', { name: 'Where the program is' });
const register = (page: Page, name: string) =>
    page.getByRole('group', { name: 'Registers' }).getByRole('textbox', { name, exact: true });

async function savedSource(page: Page) {
    return readFileSync((await saved(page, () => press(page, 'Save this file'))).path);
}

async function openSources(page: Page, sources: Record<string, Buffer | string>) {
    const chooser = page.waitForEvent('filechooser');
    await press(page, 'Open');
    const files = Object.entries(sources).map(([name, content]) => {
        writeFileSync(test.info().outputPath(name), content);
        return test.info().outputPath(name);
    });
    await (await chooser).setFiles(files);
    await settled(page);
    await openView(page, 'Computer');
    await page.getByRole('button', { name: /^Open a program/ }).click();
    await panel(page, 'Program').getByRole('button', { name: 'main.asm', exact: true }).click();
}

async function addBreakpoint(page: Page, kind: string, which: string) {
    await page.getByRole('combobox', { name: 'Stop at' }).selectOption(kind);
    await page.getByRole('textbox', { name: 'Which' }).fill(which);
    await press(page, 'Add this breakpoint');
}

test('a first program is debugged, and the command line ends in the same place', async ({
    page,
}) => {
    const folder = test.info().outputPath();
    native('sideport ports pcb42730 --starter try-pcb42730.asm', folder);
    await openView(page, 'Computer');
    await expect(assembler(page)).toContainText('It assembles');
    expect(await savedSource(page)).toEqual(readFileSync(`${folder}/try-pcb42730.asm`));

    await line(page, 'ld b,TURNS').click();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('F9');
    await page.keyboard.press('Control+Enter');
    await expect(nextLine(page)).toContainText('ld c,0FFh');
    await expect(where(page)).toContainText('8005');
    await page.keyboard.press('F7');
    await expect(register(page, 'BC')).toHaveValue('06FF');
    await expect(register(page, 'BC')).toHaveAttribute('title', 'Was 0600');
    await expect(register(page, 'HL')).not.toHaveAttribute('title', /Was/);
    await page.keyboard.press('Shift+F7');
    await expect(register(page, 'BC')).toHaveValue('0600');

    // A click in Code sets a breakpoint too.
    await page.getByRole('button', { name: /^800E .* CALL 8017 pause/ }).click();
    await page.keyboard.press('F10');
    await expect(nextLine(page)).toContainText('call pause');
    await page.getByRole('button', { name: 'Step', exact: true }).click();
    await expect(nextLine(page)).toContainText('ld de,32000');
    const command = (await commandLine(panel(page, 'Computer')).textContent()) ?? '';
    const { registers } = nativeJson(`${command} --cpu-log log.txt`, folder);
    await expect(register(page, 'PC')).toHaveValue(hex(registers.pc));
    await expect(register(page, 'SP')).toHaveValue(hex(registers.sp));
    await press(page, 'Save from this run');
    const log = await saved(page, () => page.getByRole('button', { name: /CPU log/ }).click());
    expect(readFileSync(log.path, 'utf8')).toBe(readFileSync(`${folder}/log.txt`, 'utf8'));
    await press(page, 'Back');
    await expect(nextLine(page)).toContainText('call pause');
    await press(page, 'Over');
    await expect(register(page, 'PC')).toHaveValue('8011');
    await press(page, 'Back');
    await expect(nextLine(page)).toHaveText(/^\s*ret/);
    await press(page, 'Out');
    await expect(register(page, 'PC')).toHaveValue('8011');
});

test('mistakes show in place, and breakpoints follow their lines', async ({ page }) => {
    await openSources(page, {
        'main.asm': Buffer.from(
            '\ufeff; 5 Ω\r\n org 8000h\r\n call send\r\n halt\r\n include lib.asm\r\n',
            'utf16le',
        ),
        'lib.asm': Buffer.from('send: ld a,1 ; 5 \xb5s\n out (1Eh),a\n ret\n', 'latin1'),
    });
    await expect(line(page, '; 5 Ω')).toBeVisible();
    await page.getByRole('tab', { name: 'lib.asm' }).click();
    await line(page, 'out (1Eh)').click();
    await page.keyboard.press('F9');
    await line(page, '5 µs').click();
    await page.keyboard.press('End');
    await page.keyboard.insertText('\n ld b,oops');
    await page.getByRole('tab', { name: 'main.asm' }).click();
    await expect(assembler(page)).toContainText('lib.asm, line 2 oops is not defined');
    await press(page, 'lib.asm, line 2');
    await expect(editor(page).locator('.cm-lintRange-error')).toHaveText('ld b,oops');

    // Started at once, before the page has assembled the change.
    await page.keyboard.press('Shift+End');
    await page.keyboard.insertText('ld b,-1+2');
    await page.keyboard.press('Control+Enter');
    await expect(nextLine(page)).toContainText('out (1Eh),a');
    await expect(register(page, 'PC')).toHaveValue('8008');
    await expect(assembler(page)).toContainText(/warning Line 2/);
    await expect(panel(page, 'Program').locator('.code-notes')).toHaveText('800480068008800A');

    // A comment changes no code, but an instruction does.
    await page.keyboard.insertText('\n; remark');
    await settled(page);
    await expect(nextLine(page)).toContainText('out (1Eh),a');
    await page.keyboard.insertText('\n nop');
    await settled(page);
    await expect(nextLine(page)).toHaveCount(0);

    await page.getByRole('tab', { name: 'main.asm' }).click();
    await line(page, '; 5 Ω').click();
    await page.keyboard.insertText('!');
    await page.keyboard.press('Tab');
    await expect(editor(page)).not.toBeFocused();
    await openView(page, 'Card');
    await openView(page, 'Computer');
    expect((await savedSource(page)).toString()).toMatch(/^; 5 Ω!\r\n org/);
    await settled(page);
    await page.reload();
    await openView(page, 'Computer');
    await expect(line(page, '; 5 Ω!')).toBeVisible();
    await page.getByRole('tab', { name: 'Breakpoints (1)' }).click();
    await expect(page.getByRole('checkbox', { name: 'Line 5 of lib.asm' })).toBeChecked();
});

test('ports, pins and findings stop it, and registers and memory can be changed', async ({
    page,
}) => {
    const source =
        ' org 8000h\n ld a,(cell)\n out (1Eh),a\n in a,(40h)\n out (41h),a\n halt\ncell: db 0';
    await openSources(page, { 'main.asm': source });
    await page.getByRole('tab', { name: 'Breakpoints' }).click();
    await addBreakpoint(page, 'Rise of pin', 'U4.99');
    const { error } = nativeJson('sideport run pcb42730 presence.asm --when rise=U4.99');
    await expect(panel(page, 'Debugger').getByRole('alert')).toHaveText(error);
    const wanted = { 'Rise of pin': 'U4.9', Finding: 'floating_read', 'OUT to port': '41' };
    for (const [kind, which] of Object.entries(wanted)) {
        await addBreakpoint(page, kind, which);
        await expect(page.getByRole('checkbox', { name: `${kind} ${which}` })).toBeChecked();
    }

    await press(page, 'Step');
    await page.getByRole('tab', { name: 'Memory' }).click();
    await expect(page.getByRole('row', { name: /^8000 3A 0A 80/ })).toBeVisible();
    await page.getByRole('textbox', { name: 'Show the memory at' }).fill('cell');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('rowheader').first()).toHaveText('800A');
    await page.getByRole('grid').focus();
    await page.keyboard.type('41');
    await expect(page.getByRole('row', { name: /^800A 41 00.* A·/ })).toBeVisible();
    await register(page, 'DE').fill('beef');
    await page.keyboard.press('Enter');
    await expect(register(page, 'DE')).toHaveValue('BEEF');
    await press(page, 'C: Carry');
    await expect(page.getByRole('button', { name: 'C: Carry', pressed: false })).toBeVisible();

    await page.keyboard.press('F10');
    await expect(where(page)).toContainText('U4.9 rose');
    await expect(register(page, 'A')).toHaveValue('41');
    await page.keyboard.press('F10');
    await expect(where(page)).toContainText('nothing drives');
    await page.getByRole('tab', { name: 'Breakpoints' }).click();
    await press(page, 'Remove: Finding floating_read');
    await expect(page.getByRole('checkbox', { name: /Finding/ })).toHaveCount(0);
    await page.keyboard.press('F10');
    await expect(where(page)).toContainText('port 41');
    await page.getByRole('checkbox', { name: 'OUT to port 41' }).uncheck();
    await page.keyboard.press('Control+Enter');
    await expect(where(page)).toContainText('HALT at 8009');

    // It does not run past a breakpoint that the new card cannot have.
    await addBreakpoint(page, 'Fall of pin', 'BASE');
    const onBase = page.getByRole('checkbox', { name: 'Fall of pin BASE' });
    await expect(onBase).toBeChecked();
    await drop(page, `${ROOT}docs/examples/lamp.json`);
    await press(page, 'Close');
    await openView(page, 'Computer');
    await press(page, 'Restart with the new');
    const warnings = page.getByRole('status', { name: 'Warnings' });
    await expect(warnings).toContainText(/breakpoints will not work.*BASE/);
    await expect(where(page)).toContainText('Next is 8000');
    await onBase.uncheck();
    await expect(warnings).toBeEmpty();
});

test('shipped firmware is shown as it is, and a change makes a copy that runs', async ({
    page,
}) => {
    await openView(page, 'Computer');
    await page.getByRole('button', { name: /^Open a program/ }).click();
    await press(page, 'presence.asm');
    await expect(assembler(page)).toContainText('It comes with the board');
    expect(await savedSource(page)).toEqual(readFileSync(`${ROOT}boards/pcb42730/presence.asm`));
    await press(page, 'Start');
    await expect(register(page, 'A')).toHaveValue('55');
    await expect(nextLine(page)).toContainText('halt');

    await press(page, 'Find (Ctrl+F)');
    await page.getByRole('textbox', { name: 'Find' }).fill('equ 55h');
    await page.getByRole('textbox', { name: 'Replace' }).fill('equ 66h');
    await press(page, 'replace all');
    await press(page, 'Start');
    await expect(register(page, 'A')).toHaveValue('66');
    await expect(assembler(page)).not.toContainText('It comes with the board');
});
