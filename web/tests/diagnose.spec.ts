import { readFileSync } from 'node:fs';
import { scratch } from './support/files';
import {
    button,
    commandLine,
    expect,
    native,
    nativeJson,
    openView,
    panel,
    saved,
    test,
} from './support/workbench';

test('questions lead to a fault, and the answers stay with their card', async ({ page }) => {
    const view = panel(page, 'Diagnose');
    const suspects = panel(page, 'Suspects');
    const ring = (name: string) => page.getByRole('img', { name: `${name} is ringed` }).first();
    /** Once the session ends with these words, the page must show what the program says. */
    const turn = async (ending: string) => {
        await expect(commandLine(view)).toHaveText(new RegExp(`${ending}$`));
        const json = nativeJson(await commandLine(view).innerText());
        await expect(view.getByRole('heading', { level: 3 })).toHaveText(
            json.next?.text ?? json.verdict.text,
        );
        await expect(suspects.getByRole('status')).toHaveText(json.verdict.text);
        return json;
    };
    await openView(page, 'Diagnose');
    await view
        .getByRole('group', { name: 'presence' })
        .getByRole('button', { name: 'Fails' })
        .click();
    await button(page, 'Start the questions').click();
    await turn('--rev C --saw presence=fail');

    const folder = scratch();
    native(await view.getByText('sideport selftest').innerText(), folder);
    await button(page, 'Self-test cartridge').click();
    await expect(view).toContainText('never on real hardware');
    const image = await saved(page, () => button(page, 'Save test.rom').click());
    expect(readFileSync(image.path)).toEqual(readFileSync(`${folder}/test.rom`));
    await page.keyboard.press('Escape');

    await button(page, 'Leave out more').click();
    await button(page, 'Every test that needs the computer').click();
    const { next } = await turn('--cannot power');
    expect(next.places).toEqual(['J1.16', 'U1.9']);
    for (const place of next.places) await expect(ring(place)).toBeAttached();
    await button(page, 'I cannot measure this').click();
    await turn(`--cannot ${next.name}`);
    await button(page, 'Back').click();
    await button(page, 'open').click();
    await turn('=open');

    await page.reload();
    await openView(page, 'Diagnose');
    await turn('=open');
    await button(page, 'U1.9 is cut off from BD7').click();
    await expect(ring('U1.9')).toBeAttached();
    await expect(ring('J1.16')).toHaveCount(0);

    await button(page, 'Put it on the bench').click();
    await expect(commandLine(panel(page, 'Verdicts')).first()).toContainText('--cut U1.9');
    await openView(page, 'Diagnose');
    await expect(view).toContainText('What have you seen');
    await button(page, 'Undo').click();
    await turn('=open');
});

test('a bad reading loses nothing, and a contradiction is explained', async ({ page }) => {
    const view = panel(page, 'Diagnose');
    const readings = view.getByLabel('Readings that you have taken');
    await openView(page, 'Diagnose');
    await readings.fill('U9.9=1V');
    await readings.press('Enter');
    await expect(view.getByRole('alert')).toContainText('U9');
    await readings.fill('U4.9,R1.1=open; U1.9,J1.16=open');
    await readings.press('Enter');

    await expect(view).toContainText('No single fault surely gives all that you saw');
    await view.getByText('Which answer does not fit?').click();
    const culprit = 'One explanation is left: the trace from R1.1 to U4.9 is open.';
    await expect(view).toContainText(`Without U1.9,J1.16=open:${culprit}`);
    await button(page, 'Try two faults').click();
    await expect(panel(page, 'Suspects')).toContainText('open, and U1.9 is cut off from BD7');

    await button(page, 'Back').click();
    await expect(view.getByRole('heading', { level: 3 })).toHaveText(culprit);
    await expect(view).toContainText('do not prove that the telephone line is isolated');
    await button(page, 'Start again').click();
    await expect(view).toContainText('What have you seen');
});
