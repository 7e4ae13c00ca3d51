import type { JSX } from 'preact';
import { changeWork } from '../../../state/work';
import { Button } from '../../../ui/Button';
import { Checkbox } from '../../../ui/Field';
import { Notice } from '../../../ui/Notice';
import { toastRefusal } from '../../../ui/Toasts';
import type { Matrix, Revision } from '../answers';
import { CheckDetail } from './CheckDetail';
import { CheckMatrix, choiceOf } from './CheckMatrix';
import { useChoice } from '../choice';
import { NoWaveform } from '../EvidenceButton';
import { ifCurrent, strict, useChecks } from '../questions';
import { Section, type SectionProps } from '../Section';
import './checks.css';

function OtherRevision({ name }: { name: string }): JSX.Element {
    const put = (): void => toastRefusal(changeWork((old) => ({ ...old, revision: name })));
    return (
        <Notice tone="plain">
            <div class="row">
                <p class="grow">This is revision {name}, and not the one drawn.</p>
                <Button onClick={put}>Put it on the bench</Button>
            </div>
        </Notice>
    );
}

/** The chosen cell; until there is one, all that did not pass on the card's own revision. */
function Details({
    revisions,
    own,
}: {
    revisions: Revision[];
    own: Revision | undefined;
}): JSX.Element {
    const { id } = useChoice();
    const cells = revisions.flatMap((revision) =>
        revision.cells.map((cell) => ({ revision, cell, choice: choiceOf(revision, cell) })),
    );
    const chosen = cells.find(({ choice }) => id?.startsWith(choice));
    const others = cells.filter((entry) => entry.revision === own && entry.cell.outcome !== 'pass');
    others.sort((a, b) => Math.sign(b.cell.failures.length) - Math.sign(a.cell.failures.length));
    // A click on one of the failures that are listed must not move it.
    const isListed = chosen && others.includes(chosen) && id !== chosen.choice;
    return (
        <>
            {chosen && chosen.revision !== own && <OtherRevision name={chosen.revision.name} />}
            {id === chosen?.choice && <NoWaveform evidence={chosen.cell.evidence} />}
            {(chosen && !isListed ? [chosen] : others).map(({ cell, choice }) => (
                <CheckDetail key={choice} cell={cell} choice={choice} />
            ))}
        </>
    );
}

function Setting({ plan, edits, revisions }: Matrix): JSX.Element {
    return (
        <>
            {plan === null && (
                <Notice tone="doubt">
                    The board has no plan, so these are the default checks. They do not test what
                    the card is for. To test that, write a plan (see Help) and drop it on this page.
                </Notice>
            )}
            {edits.length > 0 && (
                <p class="faint">
                    {revisions.length > 1 ? 'Each revision has' : 'The card has'} your edits (
                    <code>{edits.join('; ')}</code>)
                    {plan === null
                        ? '.'
                        : ', so every failure counts, even one that the plan expects.'}
                </p>
            )}
        </>
    );
}

interface Props extends SectionProps {
    /** Shows the other revisions beside the card's own, which is then the one on the bench. */
    everyRevision?: boolean;
}

export function ChecksSection({ card, against = null, everyRevision = false }: Props): JSX.Element {
    const inquiry = useChecks(card);
    const other = useChecks(against);
    const { own } = inquiry;
    const before = (revision: Revision): Revision | undefined =>
        ifCurrent(
            revision === own
                ? other.own
                : other.answer?.json?.revisions.find(({ name }) => name === revision.name),
            inquiry,
            other,
        );
    return (
        <Section title="Checks" card={card} inquiry={inquiry} verdict={own?.verdict}>
            {(matrix) => {
                const revisions = matrix.revisions.filter(
                    (revision) => everyRevision || revision === own,
                );
                return (
                    <>
                        <Setting {...matrix} revisions={revisions} />
                        <CheckMatrix
                            revisions={revisions}
                            own={own}
                            marksOwn={revisions.length > 1}
                            before={before}
                        />
                        <Checkbox checked={strict.value} onChange={(on) => (strict.value = on)}>
                            Strict: a warning fails its check
                        </Checkbox>
                        <Details revisions={revisions} own={own} />
                    </>
                );
            }}
        </Section>
    );
}
