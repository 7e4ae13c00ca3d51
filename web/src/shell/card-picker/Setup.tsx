import { X } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Card } from '../../state/card';
import { changeWork } from '../../state/work';
import { submitting, useAttempt } from '../../ui/attempt';
import { Button } from '../../ui/Button';
import { Checkbox, Field } from '../../ui/Field';
import { settingsOf, useBoards, withSettings } from './choices';

/** The board options that are seldom changed. */
export function Setup({ card }: { card: Card }): JSX.Element {
    const [attempt, refusal] = useAttempt();
    const boards = useBoards();
    const set = (option: string, ...values: string[]): void =>
        attempt(changeWork((old) => withSettings(old, option, values.filter(Boolean))));
    const [clock = ''] = settingsOf('clock');
    const addOns = settingsOf('with');
    const others = settingsOf('card');
    return (
        <div class="picker-setup stack padded">
            <Field label="Delays of the chips">
                <select
                    value={settingsOf('corner')[0] === 'max' ? 'max' : ''}
                    onChange={(event) => set('corner', event.currentTarget.value)}
                >
                    <option value="">Typical</option>
                    <option value="max">The longest that the data sheets allow</option>
                </select>
            </Field>
            <form class="field-row" onSubmit={submitting((field) => set('clock', field('clock')))}>
                <Field label="Clock (leave empty for the computer's own)">
                    <input
                        key={clock}
                        name="clock"
                        defaultValue={clock}
                        placeholder={clock ? '' : `${card.clock_hz / 1e6}MHz`}
                        autocomplete="off"
                    />
                </Field>
                <Button type="submit">Set</Button>
            </form>
            {card.add_ons.length > 0 && (
                <div class="field" role="group" aria-label="Add-ons">
                    <span>Add-ons in the {card.host_title}</span>
                    {card.add_ons.map((name) => (
                        <Checkbox
                            key={name}
                            checked={addOns.includes(name)}
                            onChange={(isFitted) =>
                                set(
                                    'with',
                                    ...addOns.filter((other) => other !== name),
                                    isFitted ? name : '',
                                )
                            }
                        >
                            {name}
                        </Checkbox>
                    ))}
                </div>
            )}
            <form
                class="field-row"
                onSubmit={submitting((field) => set('card', ...others, field('card')))}
            >
                <Field label="Another card on the same bus">
                    <select name="card">
                        {boards.map(({ name }) => (
                            <option key={name}>{name}</option>
                        ))}
                    </select>
                </Field>
                <Button type="submit">Plug in</Button>
            </form>
            {others.map((name, index) => (
                <div class="row">
                    <p class="grow">
                        Card {String.fromCharCode('B'.charCodeAt(0) + index)}: {name}
                    </p>
                    <Button
                        icon={X}
                        label={`Unplug ${name}`}
                        onClick={() => set('card', ...others.filter((_, at) => at !== index))}
                    />
                </div>
            ))}
            {refusal}
        </div>
    );
}
