import type { ComponentChildren, JSX } from 'preact';

interface Props {
    label: string;
    /** An address or a label, for the library to read. Empty if the field was cleared. */
    onGo: (place: string) => void;
    children?: ComponentChildren;
}

export function GoTo({ label, onGo, children }: Props): JSX.Element {
    return (
        <div class="debugger-go row">
            <input
                class="grow mono"
                aria-label={label}
                placeholder="Go to an address or label"
                spellcheck={false}
                onKeyDown={({ key, ctrlKey, currentTarget }) => {
                    if (key === 'Enter' && !ctrlKey) onGo(currentTarget.value.trim());
                }}
            />
            {children}
        </div>
    );
}
