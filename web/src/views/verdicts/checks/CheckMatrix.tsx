import type { JSX, TargetedKeyboardEvent } from 'preact';
import type { Cell, Revision } from '../answers';
import { EvidenceButton } from '../EvidenceButton';
import { OUTCOMES } from './outcomes';

export function choiceOf(revision: Revision, cell: Cell): string {
    return `${revision.name}\n${cell.check}\n`;
}

interface Props {
    revisions: readonly Revision[];
    own: Revision | undefined;
    /** Whether `own` is on the bench, among others. */
    marksOwn: boolean;
    /** The revision that one of these is set against. */
    before: (revision: Revision) => Revision | undefined;
}

function step(event: TargetedKeyboardEvent<HTMLElement>, columns: number): void {
    const moves: Partial<Record<string, number>> = {
        ArrowLeft: -1,
        ArrowRight: 1,
        ArrowUp: -columns,
        ArrowDown: columns,
    };
    const by = moves[event.key];
    if (!by) return;
    const buttons = [...event.currentTarget.querySelectorAll('button')];
    buttons[buttons.indexOf(event.target as HTMLButtonElement) + by]?.focus();
    event.preventDefault();
}

function Key({ revisions }: Pick<Props, 'revisions'>): JSX.Element {
    const marks = new Map(
        revisions.flatMap(({ cells }) => cells.map((cell) => [cell.outcome, cell.mark] as const)),
    );
    marks.delete('pass');
    marks.delete('failure');
    return (
        <ul class="checks-key" aria-label="Key">
            {[...marks].map(([outcome, mark]) => (
                <li key={outcome}>
                    <b>{mark}</b> {OUTCOMES[outcome].words}
                </li>
            ))}
        </ul>
    );
}

/** A row for each check, and a column for each revision. */
export function CheckMatrix({ revisions, own, marksOwn, before }: Props): JSX.Element {
    const look = (revision: Revision): string | undefined =>
        marksOwn && revision === own ? 'checks-own' : undefined;
    const show = (revision: Revision, row: number): JSX.Element | undefined => {
        const cell = revision.cells[row];
        if (!cell) return undefined;
        const { tone, words, result } = OUTCOMES[cell.outcome];
        const other = before(revision)?.cells.find(({ check }) => check === cell.check);
        const was =
            other && OUTCOMES[other.outcome].result !== result
                ? `; was ${OUTCOMES[other.outcome].result}`
                : '';
        const name = `${cell.check} on ${revision.name}: ${cell.mark}, ${words}${was}`;
        return (
            <td key={revision.name} class={look(revision)}>
                <EvidenceButton
                    class={`checks-cell ${cell.outcome} tone-${tone}${was && ' changed'}`}
                    tabIndex={row === 0 && revision === (own ?? revisions[0]) ? 0 : -1}
                    aria-label={name}
                    title={name}
                    choice={choiceOf(revision, cell)}
                    evidence={cell.evidence}
                >
                    {cell.mark}
                </EvidenceButton>
            </td>
        );
    };
    return (
        <div class="checks-frame">
            <table
                class="checks-matrix"
                role="grid"
                aria-label="Checks by revision"
                onKeyDown={(event) => step(event, revisions.length)}
            >
                <thead>
                    <tr>
                        <th scope="col">Check</th>
                        {revisions.map((revision) => (
                            <th key={revision.name} scope="col" class={look(revision)}>
                                {revision.name}
                                {look(revision) && <small>on the bench</small>}
                            </th>
                        ))}
                    </tr>
                </thead>
                <tbody>
                    {revisions[0]?.cells.map(({ check, note }, row) => (
                        <tr key={check}>
                            <th scope="row" title={note ?? undefined}>
                                {check}
                            </th>
                            {revisions.map((revision) => show(revision, row))}
                        </tr>
                    ))}
                </tbody>
            </table>
            <Key revisions={revisions} />
        </div>
    );
}
