import { commandLine, expect, nativeJson, openView, panel, test } from './support/workbench';

test('two revisions stand side by side, with their differences first', async ({ page }) => {
    const [a, b, differences] = [panel(page, 'A'), panel(page, 'B'), panel(page, 'Differences')];
    const differing = differences
        .getByRole('table', { name: 'Checks that differ' })
        .getByRole('rowheader');
    const failing = (revision: string): string[] =>
        nativeJson(`sideport check pcb42730 --rev ${revision}`)
            .results.filter(({ status }: { status: string }) => status === 'fail')
            .map(({ check }: { check: string }) => check);
    await openView(page, 'Compare');
    await expect(commandLine(a)).toContainText('--rev uncut');
    await expect(differing).toHaveText(failing('C'));
    // Rev C has lost A7, A6, A5 and A0.
    await expect(
        differences
            .getByRole('table', { name: 'Addresses that differ' })
            .getByRole('row', { name: 'U4' }),
    ).toHaveText([/^U4, port write\s*A7-A0 00011110\s*A7-A0 xxx1111x$/]);

    const edits = differences.getByRole('group', { name: 'Edits only in B' }).getByRole('button');
    await expect(edits).toHaveCount(6);
    await edits.filter({ hasText: 'pin 4 of U2' }).click();
    for (const side of [a, b])
        await expect(side.getByRole('img', { name: /is ringed/ })).toHaveAccessibleName(
            'U2.4 is ringed',
        );

    const ring = b.getByRole('img', { name: 'U2.4 is ringed' });
    const before = await ring.boundingBox();
    await a.getByRole('button', { name: 'Zoom in' }).click();
    await expect.poll(async () => (await ring.boundingBox())?.x).not.toBe(before?.x);

    await page.getByRole('tab', { name: 'Ports' }).click();
    const ports = nativeJson('sideport ports pcb42730 --rev C').write;
    await expect(a.getByRole('gridcell', { name: /changed|differs/ })).toHaveCount(
        ports.length - 1,
    );

    await a.getByRole('combobox', { name: 'Card A' }).selectOption('Revision C');
    await expect(differences).toContainText('there is nothing to compare');
    await a.getByRole('combobox', { name: 'Computer A' }).selectOption('colecovision');
    await expect(differences).not.toContainText('there is nothing to compare');
    await a.getByRole('button', { name: 'Put on the bench' }).click();
    await expect(commandLine(panel(page, 'Verdicts')).first()).toContainText(
        '--rev C --host colecovision',
    );
});
