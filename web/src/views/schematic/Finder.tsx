import type { JSX, TargetedKeyboardEvent } from 'preact';
import { useId, useLayoutEffect, useMemo, useState } from 'preact/hooks';
import './finder.css';

export interface Entry {
    name: string;
    words: string;
}

interface Props<Found extends Entry> {
    label: string;
    placeholder: string;
    entries: readonly Found[];
    /** The list is always shown, and the field takes the focus. Otherwise the list drops down. */
    isOpen?: boolean;
    onChoose: (entry: Found) => void;
}

const MOST_SHOWN = 60;
const STEP_BY_KEY: Partial<Record<string, number>> = { ArrowUp: -1, ArrowDown: 1 };

/** Whole names first, then those that start so, and last those whose words have every word typed. */
function matches<Found extends Entry>(entries: readonly Found[], typed: string): Found[] {
    const wanted = typed.trim().toLowerCase();
    const rank = ({ name, words }: Entry): number => {
        const own = name.toLowerCase();
        const all = `${own} ${words.toLowerCase()}`;
        const hasAll = wanted.split(/\s+/).every((word) => all.includes(word));
        return [own === wanted, own.startsWith(wanted), own.includes(wanted), hasAll].indexOf(true);
    };
    const ranked = entries
        .map((entry) => ({ entry, rank: rank(entry) }))
        .filter(({ rank }) => rank >= 0);
    return ranked.sort((a, b) => a.rank - b.rank).map(({ entry }) => entry);
}

/** A field that narrows a list as the user types. */
export function Finder<Found extends Entry>(props: Props<Found>): JSX.Element {
    const id = useId();
    const [typed, setTyped] = useState('');
    const [active, setActive] = useState(0);
    const isOpen = props.isOpen ?? typed.trim() !== '';
    const found = useMemo(
        () => (isOpen ? matches(props.entries, typed) : []),
        [props.entries, typed],
    );
    const shown = found.slice(0, MOST_SHOWN);
    useLayoutEffect(() => {
        document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: 'nearest' });
    }, [active]);

    const type = (text: string): void => {
        setTyped(text);
        setActive(0);
    };
    const choose = (entry: Found | undefined): void => {
        if (!entry) return;
        type('');
        props.onChoose(entry);
    };
    const press = (event: TargetedKeyboardEvent<HTMLInputElement>): void => {
        const step = STEP_BY_KEY[event.key];
        if (step && shown.length > 0) setActive((active + step + shown.length) % shown.length);
        else if (event.key === 'Enter') choose(shown[active]);
        else if (event.key === 'Escape' && typed) type('');
        else return;
        event.preventDefault();
    };
    return (
        <div class={props.isOpen ? 'schematic-finder' : 'schematic-finder drops'}>
            <input
                role="combobox"
                aria-label={props.label}
                aria-expanded={shown.length > 0}
                aria-controls={id}
                disabled={!props.isOpen && props.entries.length === 0}
                aria-activedescendant={shown[active] && `${id}-${active}`}
                placeholder={props.placeholder}
                autofocus={props.isOpen}
                autocomplete="off"
                spellcheck={false}
                value={typed}
                onInput={(event) => type(event.currentTarget.value)}
                onKeyDown={press}
            />
            <div
                class="schematic-found"
                hidden={!isOpen}
                onMouseDown={(event) => event.preventDefault()}
            >
                <ul id={id} role="listbox" aria-label="Matches" hidden={shown.length === 0}>
                    {shown.map((entry, index) => (
                        <li
                            id={`${id}-${index}`}
                            role="option"
                            aria-selected={index === active}
                            onClick={() => choose(entry)}
                        >
                            <strong>{entry.name}</strong> <span class="faint">{entry.words}</span>
                        </li>
                    ))}
                </ul>
                {found.length === 0 && <p class="faint">Nothing has that name.</p>}
                {found.length > MOST_SHOWN && (
                    <p class="faint">{found.length - MOST_SHOWN} more. Type to narrow the list.</p>
                )}
            </div>
        </div>
    );
}
