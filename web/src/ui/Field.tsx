import type { ComponentChildren, JSX } from 'preact';
import './field.css';

interface Props {
    label: ComponentChildren;
    /** One input, select or textarea. */
    children: ComponentChildren;
}

/** A control below its name. */
export function Field({ label, children }: Props): JSX.Element {
    return (
        <label class="field">
            <span>{label}</span>
            {children}
        </label>
    );
}

interface CheckboxProps extends Pick<Props, 'children'> {
    checked: boolean;
    onChange: (checked: boolean) => void;
}

export function Checkbox({ checked, onChange, children }: CheckboxProps): JSX.Element {
    return (
        <label class="field-checkbox">
            <input
                type="checkbox"
                checked={checked}
                onChange={(event) => onChange(event.currentTarget.checked)}
            />
            <span>{children}</span>
        </label>
    );
}
