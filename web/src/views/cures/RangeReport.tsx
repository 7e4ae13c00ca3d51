import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../../ui/Button';
import { Assumptions, Disclosure } from '../../ui/Disclosure';
import { Field } from '../../ui/Field';
import { Badge, Notice, type Tone } from '../../ui/Notice';
import { Conclusion } from '../../ui/Sayings';
import { toastRefusal } from '../../ui/Toasts';
import { spellValue, type Range, type Stop, type Warning } from './range';
import { RangeScale } from './RangeScale';
import { applyEdits } from './state';

function TryValue({ range }: { range: Range }): JSX.Element {
    const { advised } = range.standard;
    const [text, setText] = useState(advised === null ? '' : spellValue(advised, range.unit));
    const [refusal, setRefusal] = useState<string | null>(null);
    const submit = (event: Event): void => {
        event.preventDefault();
        void applyEdits([`${range.edit} ${range.name}=${text.replaceAll(' ', '')}`]).then(
            setRefusal,
        );
    };
    return (
        <>
            <form class="cures-fields" onSubmit={submit}>
                <Field label={`Try a value for ${range.name}`}>
                    <input
                        required
                        value={text}
                        onInput={(event) => setText(event.currentTarget.value)}
                    />
                </Field>
                <Button type="submit" kind="primary">
                    Put it on the bench
                </Button>
            </form>
            {refusal && <Notice tone="bad">{refusal}</Notice>}
        </>
    );
}

function StopCard({ title, tone, stop }: { title: string; tone: Tone; stop: Stop }): JSX.Element {
    return (
        <div class="cures-card" role="group" aria-label={title}>
            <div class="row">
                <Badge tone={tone}>{title}</Badge>
                <span class="grow" />
                <Button
                    kind="quiet"
                    title={`Put on the bench: ${stop.edits.join('; ')}`}
                    onClick={() => toastRefusal(applyEdits(stop.edits))}
                >
                    Try this case
                </Button>
            </div>
            <p>{stop.message}</p>
        </div>
    );
}

function warningTitle({ below, above }: Warning, unit: string): string {
    if (above !== null) return `Warning above ${spellValue(above, unit)}`;
    return below === null ? 'Warning' : `Warning below ${spellValue(below, unit)}`;
}

function Tolerances({ tolerances }: Pick<Range, 'tolerances'>): JSX.Element {
    return (
        <Disclosure summary={`Tolerances (${tolerances.length})`}>
            <table class="cures-tolerances">
                <tr>
                    <th>Name</th>
                    <th>Low</th>
                    <th>High</th>
                    <th>From</th>
                </tr>
                {tolerances.map(({ name, low, high, assumed }) => (
                    <tr>
                        <td>{name}</td>
                        <td>{low}</td>
                        <td>{high}</td>
                        <td>{assumed ? 'assumed' : 'data sheet'}</td>
                    </tr>
                ))}
            </table>
        </Disclosure>
    );
}

export function RangeReport({ range }: { range: Range }): JSX.Element {
    const accepted = range.findings.filter((warning) => warning.accepted);
    return (
        <div class="stack padded">
            <Conclusion {...range.verdict} />
            <RangeScale range={range} />
            {range.advice.map(({ text }) => (
                <p>{text}</p>
            ))}
            {range.doubt && (
                <Notice tone="doubt">
                    {range.part}: {range.doubt}.
                </Notice>
            )}
            {Object.values(range.left_out).map((why) => (
                <Notice tone="doubt">{why}</Notice>
            ))}
            <TryValue key={`${range.name} ${range.standard.advised}`} range={range} />
            {range.lower && <StopCard title="Too low" tone="bad" stop={range.lower} />}
            {range.upper && <StopCard title="Too high" tone="bad" stop={range.upper} />}
            {range.failures.map((stop) => (
                <StopCard title="Fails" tone="bad" stop={stop} />
            ))}
            {range.findings
                .filter((warning) => !warning.accepted)
                .map((warning) => (
                    <StopCard
                        title={warningTitle(warning, range.unit)}
                        tone="warn"
                        stop={warning}
                    />
                ))}
            <p class="faint">Searched: {range.searched.text}</p>
            {accepted.length > 0 && (
                <Disclosure summary={`Warnings that the plan accepts (${accepted.length})`}>
                    {accepted.map((warning) => (
                        <p>
                            {warning.message} <span class="faint">{warning.accepted}.</span>
                        </p>
                    ))}
                </Disclosure>
            )}
            <Tolerances tolerances={range.tolerances} />
            <Assumptions sentences={range.assumptions} />
        </div>
    );
}
