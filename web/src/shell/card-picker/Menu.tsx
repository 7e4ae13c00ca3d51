import { Check, ChevronDown } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { Popover } from '../../ui/Popover';

interface MenuProps {
    /** "Revision" */
    name: string;
    chosen: string;
    /** Stands before the choice, where that alone would not say what it is. */
    lead?: string;
    children: ComponentChildren;
}

/** A click on any of its buttons closes it. */
export function Menu({ name, chosen, lead, children }: MenuProps): JSX.Element {
    const text = (
        <>
            {lead && <span class="faint">{lead}</span>}
            <span class="picker-chosen">{chosen}</span>
            <ChevronDown size={14} />
        </>
    );
    return (
        <Popover label={`${name}: ${chosen}`} text={text}>
            {(close) => (
                <div
                    class="menu picker-menu"
                    role="group"
                    aria-label={name}
                    onClick={(event) => (event.target as Element).closest('button') && close()}
                >
                    {children}
                </div>
            )}
        </Popover>
    );
}

interface ChoiceProps {
    name: string;
    note?: string | null;
    isChosen: boolean;
    onChoose: () => void;
}

export function Choice({ name, note, isChosen, onChoose }: ChoiceProps): JSX.Element {
    return (
        <button
            type="button"
            class="picker-choice"
            aria-current={isChosen}
            onClick={() => isChosen || onChoose()}
        >
            <Check size={14} />
            <strong>{name}</strong> <span class="faint">{note}</span>
        </button>
    );
}
