import type { JSX } from 'preact';
import type { Card } from '../../state/card';
import { view } from '../../state/focus';
import { changeWork, work } from '../../state/work';
import { Button } from '../../ui/Button';
import { toast } from '../../ui/Toasts';
import { BENCH, chosen, plain, workOf, type Side } from './sides';

interface Props {
    letter: string;
    side: Side;
    /** What is on the bench. */
    card: Card;
    onChange: (side: Side) => void;
}

async function putOnBench(side: Side): Promise<void> {
    const refusal = await changeWork((old) => workOf(side, old));
    if (refusal !== null) return toast('bad', refusal);
    chosen.value = null;
    view.value = 'card';
    toast('good', 'It is on the bench now. Undo brings back what was there.');
}

function spellBench({ revision, edits: { length } }: Card): string {
    const edits = length === 1 ? '1 edit' : `${length} edits`;
    return `The bench: ${[revision, length > 0 && edits].filter(Boolean).join(', ') || 'no edits'}`;
}

export function SideTools({ letter, side, card, onChange }: Props): JSX.Element {
    const revisions: (string | null)[] =
        card.revisions.length > 0 ? card.revisions.map(({ name }) => name) : [null];
    const choices = [BENCH, ...revisions.map(plain)];
    const index = side.onBench ? 0 : 1 + revisions.indexOf(side.revision);
    const spell = ({ onBench, revision }: Side): string =>
        onBench ? spellBench(card) : revision === null ? 'Without edits' : `Revision ${revision}`;
    const isOnBench = workOf(side, work.value) === work.value;
    return (
        <>
            <select
                aria-label={`Card ${letter}`}
                value={index}
                onChange={({ currentTarget }) =>
                    onChange({
                        ...(choices[currentTarget.selectedIndex] ?? BENCH),
                        host: side.host,
                    })
                }
            >
                {choices.map((choice, i) => (
                    <option value={i}>{spell(choice)}</option>
                ))}
            </select>
            {card.has_bus && (
                <select
                    aria-label={`Computer ${letter}`}
                    value={side.host ?? ''}
                    onChange={({ currentTarget }) =>
                        onChange({ ...side, host: currentTarget.value || null })
                    }
                >
                    <option value="">{card.host_title}</option>
                    {card.hosts
                        .filter(({ name }) => name !== card.host || name === side.host)
                        .map(({ name, title }) => (
                            <option value={name}>{title}</option>
                        ))}
                </select>
            )}
            <span class="grow" />
            {!isOnBench && (
                <Button kind="quiet" onClick={() => void putOnBench(side)}>
                    Put on the bench
                </Button>
            )}
        </>
    );
}
