import type { JSX } from 'preact';
import { Checkbox, Field } from '../../ui/Field';
import { isSpellingOf, splitOption, type OptionHelp } from './help';

/** The id of the list of the user's files, which fields offer. */
export const FILE_LIST = 'commands-files';

interface Props {
    option: OptionHelp;
    /** All of the command's. Their order is kept, as edits are made in it. */
    given: readonly string[];
    onChange: (given: readonly string[]) => void;
}

/** One option's fields. One that repeats always has a further, empty field. */
export function OptionFields({ option, given, onChange }: Props): JSX.Element {
    const { name, value, choices, repeats, help } = option;
    const places = given.flatMap((other, i) => (isSpellingOf(option, other) ? [i] : []));
    const label = (
        <>
            <code>--{name}</code> <span class="faint">{help}</span>
        </>
    );
    if (value === null && choices.length === 0) {
        const others = given.filter((_, i) => !places.includes(i));
        return (
            <Checkbox
                checked={places.length > 0}
                onChange={(checked) => onChange(checked ? [...others, name] : others)}
            >
                {label}
            </Checkbox>
        );
    }

    const textAt = (place: number): string => splitOption(given[place] ?? '')[1];
    const control = (place: number, i: number): JSX.Element => {
        const text = textAt(place);
        const onInput = (event: { currentTarget: { value: string } }): void => {
            const changed = [...given];
            changed[place] = `${name}=${event.currentTarget.value}`;
            onChange(changed);
        };
        const common = {
            value: text,
            onInput,
            'aria-label': i > 0 ? `--${name} ${i + 1}` : undefined,
        };
        if (value !== null) {
            const list = value === 'FILE' ? FILE_LIST : undefined;
            return (
                <input
                    {...common}
                    placeholder={value.replaceAll('"', '')}
                    list={list}
                    spellcheck={false}
                />
            );
        }
        return (
            <select {...common}>
                <option value="">(default)</option>
                {[...new Set([...choices, text])].filter(Boolean).map((choice) => (
                    <option>{choice}</option>
                ))}
            </select>
        );
    };
    const hasRoom = repeats ? places.every(textAt) : places.length === 0;
    const [first, ...more] = [...places, ...(hasRoom ? [given.length] : [])].map(control);
    return (
        <div class="commands-option">
            <Field label={label}>{first}</Field>
            {more}
        </div>
    );
}
