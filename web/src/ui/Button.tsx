import type { LucideIcon } from 'lucide-preact';
import type { ButtonHTMLAttributes, JSX } from 'preact';
import './button.css';

interface Props extends Omit<ButtonHTMLAttributes, 'icon'> {
    icon?: LucideIcon;
    /** The name of a button that shows only an icon. */
    label?: string;
    kind?: 'plain' | 'primary' | 'quiet';
}

export function Button({ icon: Icon, label, kind, children, ...rest }: Props): JSX.Element {
    const look = `button ${kind ?? (children ? 'plain' : 'quiet')}${children ? '' : ' square'}`;
    return (
        <button type="button" class={look} aria-label={label} title={label} {...rest}>
            {Icon && <Icon size={16} />}
            {children}
        </button>
    );
}
