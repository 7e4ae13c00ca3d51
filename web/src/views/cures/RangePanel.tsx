import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { useCard } from '../../state/card';
import { lit } from '../../state/focus';
import { useInquiry } from '../../state/inquiry';
import { Answered } from '../../ui/Answered';
import { Disclosure } from '../../ui/Disclosure';
import { Field } from '../../ui/Field';
import { CheckChoice, checkOptions } from './CheckChoice';
import { CurePanel } from './CurePanel';
import type { Range } from './range';
import { RangeReport } from './RangeReport';
import { aboutPlan } from './state';

const KINDS_WITH_VALUE = ['resistor', 'resistor-network', 'capacitor', 'inductor'];

function PartChoice(props: { part: string | null; onChoose: (part: string) => void }): JSX.Element {
    const parts = useCard().card?.parts ?? [];
    const valued = parts.filter(({ kind }) => KINDS_WITH_VALUE.includes(kind));
    const figured = parts.filter((part) => !part.left_out && part.figures.length > 0);
    return (
        <Field label="Part or figure">
            <select
                value={props.part ?? ''}
                onChange={(event) => props.onChoose(event.currentTarget.value)}
            >
                <option value="" disabled>
                    Choose one
                </option>
                {valued.map(({ ref, looks }) => (
                    <option value={ref}>
                        {ref}: {looks}
                    </option>
                ))}
                {figured.map(({ ref, type, figures }) => (
                    <optgroup label={`Figures of ${ref} (${type})`}>
                        {figures.map(({ name }) => (
                            <option>{`${ref}.${name}`}</option>
                        ))}
                    </optgroup>
                ))}
            </select>
        </Field>
    );
}

export function RangePanel(props: { part: string | null }): JSX.Element {
    const [checks, setChecks] = useState<readonly string[] | null>(null);
    const [part, setPart] = useState(props.part);
    const inquiry = useInquiry<Range>(
        part === null ? null : aboutPlan('range', checkOptions(checks), part),
    );
    useEffect(() => {
        if (part) lit.value = part.split('.', 1);
    }, [part]);
    return (
        <CurePanel title="Range" inquiry={inquiry}>
            <div class="cures-goal stack">
                <PartChoice part={part} onChoose={setPart} />
                <Disclosure summary={`Goal: pass ${checks?.join(', ') ?? 'every check'}`}>
                    <CheckChoice chosen={checks} onChoose={setChecks} />
                </Disclosure>
            </div>
            {part === null && (
                <p class="padded faint">
                    Choose a part. sideport finds the values with which the card still passes its
                    checks, even when every tolerance is against it.
                </p>
            )}
            <Answered inquiry={inquiry}>{(range) => <RangeReport range={range} />}</Answered>
        </CurePanel>
    );
}
