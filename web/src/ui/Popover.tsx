import type { ComponentChildren, ComponentProps, JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Button } from './Button';
import './popover.css';

interface Props extends Pick<
    ComponentProps<typeof Button>,
    'icon' | 'label' | 'kind' | 'disabled'
> {
    /** The button's words. */
    text?: ComponentChildren;
    children: (close: () => void) => ComponentChildren;
}

const MARGIN = 6;

/** Below its button if there is room, and always within the window. */
function place(sheet: HTMLElement): void {
    const button = sheet.previousElementSibling?.getBoundingClientRect();
    if (!button) return;
    const { width, height } = sheet.getBoundingClientRect();
    const fitsBelow = button.bottom + height + 2 * MARGIN <= innerHeight;
    const top = fitsBelow ? button.bottom + MARGIN : button.top - height - MARGIN;
    sheet.style.top = `${Math.max(top, MARGIN)}px`;
    sheet.style.left = `${Math.max(Math.min(button.left, innerWidth - width - MARGIN), MARGIN)}px`;
}

/** A button that opens a small sheet: a menu, a form or a remark. Escape or a click beside closes it. */
export function Popover({ text, children, ...button }: Props): JSX.Element {
    const id = useId();
    const sheet = useRef<HTMLDivElement>(null);
    const [isOpen, setOpen] = useState(false);
    useLayoutEffect(() => {
        const element = sheet.current;
        if (!isOpen || !element) return;
        const observer = new ResizeObserver(() => place(element));
        observer.observe(element);
        return () => observer.disconnect();
    }, [isOpen]);
    return (
        <>
            <Button {...button} popovertarget={id}>
                {text}
            </Button>
            <div
                id={id}
                ref={sheet}
                class="popover"
                popover="auto"
                onBeforeToggle={(event) => setOpen(event.newState === 'open')}
                onToggle={() => sheet.current?.querySelector<HTMLElement>('[autofocus]')?.focus()}
            >
                {isOpen && children(() => sheet.current?.hidePopover())}
            </div>
        </>
    );
}
