import { commandLine, expect, nativeJson, panel, test } from './support/workbench';

test('a fix is shown as steps, is applied, and is undone at once', async ({ page }) => {
    const fix = panel(page, 'Fix');
    const verdicts = commandLine(panel(page, 'Verdicts')).first();
    const rings = panel(page, 'Schematic').getByRole('img', { name: /is ringed/ });
    await page.getByRole('button', { name: 'Fix', exact: true }).click();
    await expect(commandLine(fix)).toContainText('sideport fix');
    const { verdict, fixes } = nativeJson(await commandLine(fix).innerText());
    await expect(fix).toContainText(verdict.text);
    const steps = fix.getByRole('list', { name: 'Steps' }).getByRole('button');
    await expect(steps).toContainText(fixes[0].steps.map(({ text }: { text: string }) => text));

    await steps.filter({ hasText: 'from pin 4 of U2 to pin 12 of U1' }).click();
    await expect(rings).toHaveCount(2);
    await expect(rings.first()).toHaveAccessibleName('U2.4 is ringed');

    await fix.getByRole('button', { name: 'Apply' }).click();
    await expect(verdicts).toContainText('--cut U1.1 --jumper U1.1,GND --jumper U2.4,U1.12');
    await page.getByRole('button', { name: 'Undo', exact: true }).click();
    await expect(verdicts).not.toContainText('--cut');

    await page.getByRole('button', { name: 'Fix', exact: true }).click();
    await fix.getByText('Goal: pass every check').click();
    await fix.getByLabel('Answer only at ports').fill('50');
    await fix.getByRole('button', { name: 'Search', exact: true }).click();
    await expect(fix.getByRole('alert')).toHaveText('No fix was found.');
    await expect(fix).toContainText('The plan asks for other ports');
    await expect(fix.getByRole('button', { name: 'Apply' })).toHaveCount(0);
});

test('a range shows its limits, and a value can be tried', async ({ page }) => {
    const range = panel(page, 'Range');
    await page.getByRole('button', { name: 'Range', exact: true }).click();
    await range.getByText('Goal: pass every check').click();
    for (const slow of ['decode', 'fingers', 'timing', 'dial', 'ordinary', 'latches', 'presence'])
        await range.getByRole('checkbox', { name: slow }).uncheck();
    await range.getByLabel('Part or figure').selectOption('R1');
    await expect(commandLine(range)).toContainText('sideport range pcb42730 R1 --checks reset,');
    const found = nativeJson(await commandLine(range).innerText());
    expect([found.min, found.max]).toEqual([null, 1200]);
    await expect(range).toContainText(found.verdict.text);
    await expect(range.getByRole('definition')).toHaveText([
        'none found as far as 1 ohm',
        '1.2 kohm',
    ]);
    await expect(range.getByRole('group', { name: 'Too high' })).toContainText(found.upper.message);
    await expect(range.getByRole('group', { name: /^Warning below/ })).toContainText('overcurrent');

    // The scale runs from 1 ohm to 10 Mohm.
    const track = await range.locator('div.cures-track').boundingBox();
    const works = await range.locator('div.cures-works').boundingBox();
    expect(Number(works?.width) / Number(track?.width)).toBeCloseTo(Math.log10(1200) / 7, 2);

    const value = range.getByLabel('Try a value for R1');
    await value.fill('plenty');
    await value.press('Enter');
    await expect(range.getByRole('alert')).toContainText('plenty');
    await value.fill('1 kohm');
    await value.press('Enter');
    await expect(commandLine(panel(page, 'Verdicts')).first()).toContainText('--value R1=1kohm');
});
