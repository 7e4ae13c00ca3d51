import { ListChecks, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Card, Step } from '../../state/card';
import { work } from '../../state/work';
import { Button } from '../../ui/Button';
import { Disclosure } from '../../ui/Disclosure';
import { Popover } from '../../ui/Popover';
import { useAttempt } from '../../ui/attempt';
import { pointedOut, showRefusal, takeOutEdits } from './bench';
import { KeepRevision } from './KeepRevision';

const MOST_ON_SHEET = 3;

function ownSteps(card: Card): Step[] {
    return card.steps.filter((step) => !step.of_revision);
}

/** The list may be a moment behind the work, so the edit must be the one that it names. */
function takeOut(step: Step, index: number): Promise<string | null> {
    return takeOutEdits((edit, at) => at === index && edit === step.edit);
}

function Item({ step, onTakeOut }: { step: Step; onTakeOut?: () => void }): JSX.Element {
    const point = (): void => void (pointedOut.value = step.names);
    const leave = (): void => void (pointedOut.value = []);
    useEffect(() => leave, [step]);
    return (
        <li onPointerEnter={point} onPointerLeave={leave} onFocusIn={point} onFocusOut={leave}>
            <div class="row">
                <span class="grow" title={step.edit}>
                    {step.words}
                </span>
                {onTakeOut && (
                    <Button icon={X} label={`Take back: ${step.words}`} onClick={onTakeOut} />
                )}
            </div>
        </li>
    );
}

/** The last few, in a corner of the sheet. */
export function LatestEdits({ card }: { card: Card }): JSX.Element {
    const items = ownSteps(card).map((step, index) => (
        <Item key={index} step={step} onTakeOut={() => void showRefusal(takeOut(step, index))} />
    ));
    if (items.length === 0) return <p class="schematic-hint">Click a wire, a pin or a part</p>;
    return (
        <ul class="schematic-latest" aria-label="Your latest edits">
            {items.slice(-MOST_ON_SHEET)}
        </ul>
    );
}

function AllEdits({ card, close }: { card: Card; close: () => void }): JSX.Element {
    const [attempt, refusal] = useAttempt();
    const own = ownSteps(card);
    const inherited = card.steps.filter((step) => step.of_revision);
    return (
        <div class="schematic-popover stack padded">
            {inherited.length > 0 && (
                <Disclosure
                    summary={`Already made by revision ${card.revision} (${inherited.length})`}
                >
                    <ol class="schematic-steps faint">
                        {inherited.map((step) => (
                            <Item step={step} />
                        ))}
                    </ol>
                </Disclosure>
            )}
            {own.length === 0 ? (
                <p>
                    You have made no edits. Click a pin on the drawing to cut or bridge it, or a
                    part to change it. The verdicts follow at once, and all can be undone.
                </p>
            ) : (
                <>
                    <div class="row">
                        <h3 class="grow">Your edits, in order</h3>
                        <Button kind="quiet" onClick={() => attempt(takeOutEdits(() => true))}>
                            Take all back
                        </Button>
                    </div>
                    <ol class="schematic-steps" aria-label="Your edits">
                        {own.map((step, index) => (
                            <Item
                                key={index}
                                step={step}
                                onTakeOut={() => attempt(takeOut(step, index))}
                            />
                        ))}
                    </ol>
                    {refusal}
                    <KeepRevision card={card} close={close} />
                </>
            )}
        </div>
    );
}

export function Edits({ card }: { card: Card | null }): JSX.Element {
    const count = work.value.edits.length;
    return (
        <Popover
            icon={ListChecks}
            kind={count > 0 ? 'plain' : 'quiet'}
            text={count > 0 ? `Edits (${count})` : 'Edits'}
            disabled={!card}
        >
            {(close) => card && <AllEdits card={card} close={close} />}
        </Popover>
    );
}
