// What the user says without being asked.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { filesOfKind } from '../../state/kinds';
import { Button } from '../../ui/Button';
import { Field } from '../../ui/Field';
import type { Diagnosis } from './diagnosis';

interface Props extends Pick<Diagnosis, 'symptoms'> {
    /** The button's words. */
    action: string;
    onGive: (...answers: string[]) => void;
}

const RESULTS = [
    ['pass', 'Works'],
    ['fail', 'Fails'],
] as const;

export function Evidence({ symptoms, action, onGive }: Props): JSX.Element {
    const [results, setResults] = useState<Record<string, string>>({});
    const [typed, setTyped] = useState('');
    const [capture, setCapture] = useState('');
    const captures = filesOfKind('capture');
    const submit = (event: Event): void => {
        event.preventDefault();
        const checks = Object.entries(results).flatMap(([name, result]) =>
            result ? [`${name}=${result}`] : [],
        );
        const seen = [...checks, ...typed.split(/--saw[ =]|;/).map((text) => text.trim())];
        onGive(
            ...seen.filter(Boolean).map((text) => `saw=${text}`),
            ...(capture ? [`capture=${capture}`] : []),
        );
    };
    return (
        <form class="stack" onSubmit={submit}>
            <div>
                {symptoms.map(({ name, note }) => (
                    <div class="diagnose-symptom row" role="group" aria-label={name}>
                        <p class="grow">
                            <strong>
                                {name}
                                {note && ':'}
                            </strong>{' '}
                            <span class="faint">{note}</span>
                        </p>
                        {RESULTS.map(([result, words]) => (
                            <Button
                                aria-pressed={results[name] === result}
                                onClick={() =>
                                    setResults({
                                        ...results,
                                        [name]: results[name] === result ? '' : result,
                                    })
                                }
                            >
                                {words}
                            </Button>
                        ))}
                    </div>
                ))}
            </div>
            <Field label="Readings that you have taken, with ; between them (Help lists every kind)">
                <input
                    placeholder="U4.9=0.2V; U1.9,J1.16=open; R1=3.9k"
                    spellcheck={false}
                    value={typed}
                    onInput={(event) => setTyped(event.currentTarget.value)}
                />
            </Field>
            {captures.length > 0 && (
                <Field label="A logic analyser's capture of this card">
                    <select
                        value={capture}
                        onChange={(event) => setCapture(event.currentTarget.value)}
                    >
                        <option value="">None</option>
                        {captures.map(({ path }) => (
                            <option>{path}</option>
                        ))}
                    </select>
                </Field>
            )}
            <div class="diagnose-answers">
                <Button type="submit" kind="primary">
                    {action}
                </Button>
            </div>
        </form>
    );
}
