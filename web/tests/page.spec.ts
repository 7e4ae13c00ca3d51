import { commandLine, expect, native, panel, settled, test } from './support/workbench';

test('it opens on an answer', async ({ page }) => {
    const verdicts = panel(page, 'Verdicts');
    await expect(commandLine(verdicts).first()).toContainText('pcb42730');
    await settled(page);
    expect(native(await commandLine(verdicts).first().innerText()).status).not.toBe(2);
});
