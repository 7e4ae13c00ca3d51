import type { JSX } from 'preact';
import { view } from '../../state/focus';
import { changeWork } from '../../state/work';
import { Button } from '../../ui/Button';
import { Assumptions, Disclosure } from '../../ui/Disclosure';
import { Notice } from '../../ui/Notice';
import { Advice, Conclusion } from '../../ui/Sayings';
import { toast } from '../../ui/Toasts';
import type { Diagnosis, Suspect, SuspectList } from './diagnosis';

interface Props {
    diagnosis: Diagnosis;
    chosen: Suspect | null;
    onChoose: (suspect: Suspect | null) => void;
}

const TITLES: Record<SuspectList['standing'], string> = {
    likely: 'Would do what you saw',
    unsure: 'Cannot be ruled out',
    needless: 'Would explain nothing more',
};

async function simulate({ candidates, unnoticed }: Diagnosis, suspect: Suspect): Promise<void> {
    const candidate = [...candidates, ...unnoticed].find(({ group }) => group === suspect.group);
    if (!candidate) return;
    const { revision, edits } = candidate;
    const refusal = await changeWork((old) => ({ ...old, revision, edits }));
    if (refusal === null) view.value = 'card';
    toast(
        refusal ? 'bad' : 'good',
        refusal ??
            'The card on the bench now has this fault. Undo takes it out, and brings your answers back.',
    );
}

function Rows({ list, diagnosis, chosen, onChoose }: Props & { list: SuspectList }): JSX.Element {
    return (
        <ul class="diagnose-suspects" aria-label={TITLES[list.standing]}>
            {list.rows.map((row) => (
                <li>
                    <button
                        type="button"
                        class="pickable"
                        aria-pressed={row === chosen}
                        onClick={() => onChoose(row === chosen ? null : row)}
                    >
                        {row.text}
                        {row.revisions && <span class="faint"> (revision: {row.revisions})</span>}
                    </button>
                    {row === chosen && (
                        <Button kind="quiet" onClick={() => void simulate(diagnosis, row)}>
                            Put it on the bench
                        </Button>
                    )}
                </li>
            ))}
            {list.count > list.rows.length && (
                <li class="faint">There are {list.count - list.rows.length} more.</li>
            )}
        </ul>
    );
}

export function Suspects(props: Props): JSX.Element {
    const { verdict, suspects, findings, advice, assumptions } = props.diagnosis;
    return (
        <div class="stack padded">
            <div role="status">
                <Conclusion {...verdict} />
            </div>
            {findings.map(({ severity, message }) => (
                <Notice tone={severity === 'error' ? 'bad' : 'warn'}>{message}</Notice>
            ))}
            {suspects
                .filter(({ count }) => count > 0)
                .map((list) => (
                    <Disclosure
                        key={`${list.standing} ${list.listed}`}
                        summary={`${TITLES[list.standing]} (${list.count})`}
                        open={list.listed}
                    >
                        {list.standing !== 'likely' && <p class="faint">{list.text}</p>}
                        <Rows {...props} list={list} />
                    </Disclosure>
                ))}
            <Disclosure summary="What was searched, and what was not">
                <Advice advice={advice} />
            </Disclosure>
            <Assumptions sentences={assumptions} />
        </div>
    );
}
