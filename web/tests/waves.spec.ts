import type { Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { scratch } from './support/files';
import {
    commandLine,
    expect,
    native,
    nativeJson,
    panel,
    saved,
    settled,
    test,
} from './support/workbench';

/** A clock of the ADAM is 279.36 ns. */
const HALF_CLOCK = '139.68 ns';

function waves(page: Page) {
    return panel(page, 'Waveform');
}

function button(page: Page, name: string) {
    return waves(page).getByRole('button', { name, exact: true });
}

function lane(page: Page, name: string) {
    return waves(page)
        .getByRole('row')
        .filter({ has: page.getByRole('rowheader', { name, exact: true }) });
}

function value(page: Page, name: string) {
    return lane(page, name).getByRole('gridcell').first();
}

function readout(page: Page, name: string) {
    return waves(page).getByRole('status', { name, exact: true });
}

function axis(page: Page) {
    return waves(page).getByRole('img', { name: /^Time from/ });
}

function why(page: Page) {
    return page.getByRole('region', { name: /^Why did/ });
}

async function press(page: Page, ...keys: string[]) {
    for (const key of keys) await page.keyboard.press(key);
}

async function type(page: Page, instructions: string) {
    await waves(page).getByRole('textbox', { name: 'Instructions' }).fill(instructions);
    await press(page, 'Enter');
    await expect(commandLine(waves(page))).toContainText(instructions.split('; ').at(-1) ?? '');
    await settled(page);
}

/** The ends of the axis, in nanoseconds. */
async function span(page: Page) {
    const units: Record<string, number> = { ns: 1, µs: 1e3, ms: 1e6, s: 1e9 };
    const label = (await axis(page).getAttribute('aria-label')) ?? '';
    const [from = NaN, to = NaN] = [...label.matchAll(/(-?[\d.]+) (\S*s)\b/g)].map(
        ([, digits, unit = '']) => Number(digits) * (units[unit] ?? NaN),
    );
    return { from, to, length: to - from };
}

/** The place of a moment in a lane. */
async function place(page: Page, name: string, ns: number): Promise<[number, number]> {
    await lane(page, name).scrollIntoViewIfNeeded();
    const { from, length } = await span(page);
    const [row, ruler] = [await lane(page, name).boundingBox(), await axis(page).boundingBox()];
    if (!row || !ruler) throw new Error(`${name} is not shown`);
    return [ruler.x + ((ns - from) / length) * ruler.width, row.y + row.height / 2];
}

/** The chain on show is the one that the native program gives for the command beneath it. */
async function expectNativeCauses(page: Page, title: string) {
    await expect(why(page).getByRole('heading')).toHaveText(`Why did ${title} change?`);
    await expect(commandLine(why(page))).toContainText('--why');
    const [answer] = nativeJson(await commandLine(why(page)).innerText()).why;
    const { chain, source } = answer.feed ?? answer;
    const links = chain.map(({ net, value }: Record<string, string>) =>
        RegExp(`^${net}.* ${{ 0: 'went low', 1: 'went high', z: 'began to float' }[value ?? '']} `),
    );
    await expect(why(page).getByRole('listitem')).toHaveText([...links, source]);
    await expect(why(page)).toContainText(answer.note ?? source);
    return answer;
}

/** What a VCD says of its first signal of that name, at a time in picoseconds. */
function readVcd(vcd: string, name: string, ps: number) {
    const id = RegExp(`^\\$var \\w+ \\d+ (\\S+) ${name} `, 'm').exec(vcd)?.[1];
    let found = '';
    for (const line of vcd.split('\n')) {
        if (line.startsWith('#') && Number(line.slice(1)) > ps) break;
        const [, word, bit, of] = /^(?:[br](\S+) |([01xz]))(\S+)$/.exec(line) ?? [];
        if (of && of === id) found = word ?? bit ?? '';
    }
    return found;
}

test('the pointer reads, measures and zooms, and the view is saved', async ({ page }) => {
    await expect(value(page, 'instruction')).toHaveText('8000 OUT (1E),A');
    const folder = scratch();
    const line = (await commandLine(waves(page)).innerText()).replace(/ --recording.*/, '');
    const zero = nativeJson(`${line} --vcd native.vcd`, folder).origin_ns;
    const vcd = readFileSync(`${folder}/native.vcd`, 'utf8');

    // The Z80's manual: D3 is fetched, then the port is read, and then A goes out on both buses.
    for (const [ns, cycle, state, address, data] of [
        [-1500, 'fetch', 'Tw', '8000', 'D3'],
        [-200, 'read', 'T3', '8001', '1E'],
        [200, 'out', 'T1', '011E', 'ZZ'],
        [950, 'out', 'T3', '011E', '01'],
    ] as const) {
        await page.mouse.click(...(await place(page, 'BIT7 U4.5', ns)));
        const shown = { cycle, 'T-state': state, A: address, D: data };
        for (const [name, text] of Object.entries(shown))
            await expect(value(page, name)).toHaveText(text);
        for (const [net, pin] of [
            ['MATCH', 'U2.8'],
            ['WRITE', 'U3.11'],
        ]) {
            const level = readVcd(vcd, `${net}_n`, (zero + ns) * 1000);
            await expect(value(page, `/${net} ${pin}`)).toHaveText(level);
            await expect(page.locator(`.wire[data-net="/${net}"]`).first()).toHaveAttribute(
                'data-level',
                level,
            );
        }
    }

    // A click near an edge lands on it. /IORQ is low for two and a half clocks, and 10 ns of delay.
    await page.mouse.click(...(await place(page, '/IORQ', 370)));
    await page.keyboard.down('Shift');
    await page.mouse.click(...(await place(page, '/IORQ', 1050)));
    await page.keyboard.up('Shift');
    await expect(readout(page, 'Distance')).toHaveText('708.4 ns');
    await expect(readout(page, 'Frequency')).toHaveText('1.412 MHz');
    await button(page, 'Measure').click();
    await expect(readout(page, 'Distance')).toBeHidden();

    const opening = await span(page);
    await button(page, 'Zoom in').click();
    await expect.poll(async () => (await span(page)).length).toBeCloseTo(opening.length / 2, 0);
    const [x, y] = await place(page, '/IORQ', 0);
    await page.mouse.move(x, y);
    await page.mouse.wheel(0, -100);
    await expect.poll(async () => (await span(page)).length).toBeLessThan(opening.length / 2.2);
    await page.mouse.down();
    await page.mouse.move(x - 100, y);
    await page.mouse.up();
    await expect.poll(async () => (await place(page, '/IORQ', 0))[0]).toBeCloseTo(x - 100, -1);

    await button(page, 'Remove CLK').click();
    const save = async (choice: string) => {
        await button(page, 'Save the waveform').click();
        return readFileSync((await saved(page, () => button(page, choice).click())).path);
    };
    expect(String(await save('The whole run as VCD'))).toBe(vcd);
    const svg = String(await save('This view as SVG'));
    expect(svg).toMatch(/>011E<.*>\/IORQ<.*>354\.36</s);
    expect(svg).not.toMatch(/>CLK<|>D3</);
    const png = await save('This view as PNG');
    expect(png.toString('latin1', 1, 4)).toBe('PNG');
    expect(png.readUInt32BE(16)).toBe(2 * Number(/width="(\d+)"/.exec(svg)?.[1]));
});

test('any edge tells why it came, and the answer follows an edit', async ({ page }) => {
    // At this height the lane is at the foot of the panel, and must not slide between the clicks.
    await page.setViewportSize({ width: 1280, height: 690 });
    await settled(page);
    await page.mouse.dblclick(...(await place(page, 'BIT0 U4.9', 1090)));
    const { ns } = await expectNativeCauses(page, 'BIT0 (U4.9)');
    await expect(readout(page, 'Cursor')).toHaveText(`${ns} ns`);
    // The data sheet gives a 74LS32 14 ns.
    await why(page).getByRole('button', { name: '/BWR went high 14 ns before' }).click();
    await expect(value(page, '/BWR')).toHaveText('1');
    await expect(value(page, 'BIT0 U4.9')).toHaveText('0');

    await page.getByRole('combobox', { name: 'Find a part, pin or net' }).fill('U4.11');
    await page.getByRole('option', { name: 'U4.11' }).first().click();
    await page.getByRole('dialog').getByRole('button', { name: 'Cut', exact: true }).click();
    await expect(commandLine(why(page))).toContainText('--cut U4.11');
    await expect(why(page)).toContainText('U4.9 kept its logic level');
    await expect(why(page).getByRole('listitem')).toHaveCount(0);
    await page.getByRole('button', { name: 'Undo' }).click();
    await expect(why(page).getByRole('listitem')).toHaveCount(4);

    // From 0000 to 8001, A0 is the first line that moves.
    await page.mouse.dblclick(...(await place(page, 'A', -718)));
    expect((await expectNativeCauses(page, 'A0')).value).toBe('1');
    await page.mouse.dblclick(...(await place(page, 'CLK', 0)));
    await expect(why(page)).toContainText('The connector does not carry this line');

    await page.getByRole('tab', { name: /^Checks/ }).click();
    await page.getByRole('button', { name: /^presence on C-no-readback/ }).click();
    await expect(waves(page)).toContainText('The schematic is of another card');
    await expect(why(page)).toBeHidden();
    await expect(page.locator('.wire[data-level]')).toHaveCount(0);
    await button(page, 'Why?').click();
    await expectNativeCauses(page, '/READ (U3.6)');
    await expect(commandLine(why(page))).toContainText('--rev C-no-readback');
});

test('typed instructions run, and keys reach any of a million changes', async ({ page }) => {
    await settled(page);
    await type(page, 'OUT (1E),Q');
    const refused = native('sideport wave pcb42730 "OUT (1E),Q"').stderr;
    await expect(waves(page).getByRole('alert')).toHaveText(refused.replace('sideport: ', ''));
    await expect(waves(page).getByRole('row')).toHaveCount(0);
    await expect(page.locator('.wire[data-level]')).toHaveCount(0);

    await type(page, 'JR 8000');
    await expect(waves(page)).toContainText('they were cut short');

    // The clock alone has 150 ms / 139.68 ns = 1.07 million edges.
    await type(page, 'LD A,81; OUT (1E),A; wait 150ms');
    expect((await span(page)).to).toBeGreaterThan(150e6);
    await expect(value(page, 'D')).toHaveText('81');
    await waves(page)
        .getByRole('button', { name: /^\d+ more lanes?$/ })
        .click();
    await expect(lane(page, 'LINE current')).toBeInViewport();

    await button(page, 'Add a lane').focus();
    await press(page, 'Tab');
    await expect(waves(page).getByRole('grid', { name: 'Lanes' })).toBeFocused();
    const chosen = waves(page).getByRole('row', { selected: true }).getByRole('rowheader');
    await expect(chosen).toHaveText('/WRITE U3.11');
    await press(page, 'ArrowRight', 'w');
    await expectNativeCauses(page, '/WRITE (U3.11)');
    await press(page, 'Escape', ...Array<string>(5).fill('ArrowUp'), 'Enter');
    await expect(why(page)).toBeHidden();
    await expect(waves(page).getByRole('row', { name: /^D\d/ })).toHaveText(
        [...'10000001'].map((bit, index) => `D${7 - index}${bit}`),
    );
    await press(page, 'Enter', 'Delete');
    await expect(lane(page, 'D')).toBeHidden();

    await press(page, 'ArrowUp', 'ArrowUp', '+', '+', ...Array<string>(7).fill('PageDown'));
    await expect(chosen).toHaveText('CLK');
    await press(page, ...Array<string>(15).fill('+'));
    await page.mouse.click(...(await place(page, 'CLK', (await span(page)).from + 200)));
    await press(page, 'ArrowRight', 'b');
    await expect(readout(page, 'Cursor')).toHaveText(/^1[2-4]\d\.\d+ ms$/);
    await expect(readout(page, 'Distance')).toHaveText(HALF_CLOCK);
    await press(page, 'Home');
    await expect(value(page, 'cycle')).toHaveText('out');
});

test('a call shows its digits and its currents', async ({ page }) => {
    await button(page, 'Dial a number').click();
    await page.getByRole('textbox', { name: 'Number to dial' }).fill('21');
    await press(page, 'Enter');
    await expect(waves(page).getByText('The exchange heard 21')).toBeVisible();
    const markers = waves(page).getByRole('group', { name: 'Markers' }).getByRole('button');
    await expect(markers).toHaveText(['off-hook', '2', '1', 'hang-up']);
    // 12 V, less the 0.11 V across Q1, drives the coil's 360 ohms.
    await expect(value(page, 'K1 coil')).toHaveText('33 mA');
    await expect(page.getByRole('img', { name: 'COLLECTOR is at 0.11 V' })).toBeVisible();

    // A click just before a step asks about that step, and not about the one before.
    const { events } = nativeJson('sideport dial pcb42730 21').phone;
    await page.mouse.dblclick(...(await place(page, 'K1 coil', events.at(-1).ns - 20e6)));
    expect((await expectNativeCauses(page, 'K1 coil')).feed.value).toBe('0');
    await page.mouse.click(...(await place(page, 'K1 coil', events.at(-1).ns + 100e6)));
    await expect(value(page, 'LINE current')).toHaveText('0 A');
    await expect(page.getByRole('img', { name: 'COLLECTOR is at 12.00 V' })).toBeVisible();

    // A call records only the nets that move seldom, so this one needs a second run.
    await button(page, 'Add a lane').click();
    await waves(page).getByRole('searchbox').fill('/WRITE');
    await press(page, 'Enter');
    await expect(value(page, '/WRITE')).toHaveText('1');
    await button(page, 'Back to the instructions').click();
    await expect(value(page, '/WRITE')).toHaveText('0');
});
