import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { work } from '../../state/work';
import { FixPanel } from './FixPanel';
import { RangePanel } from './RangePanel';
import { closeCure, cure } from './state';
import './cures.css';

/** An open search takes the place of `children`, so that the schematic stays in sight. */
export function WithCures({ children }: { children: ComponentChildren }): JSX.Element {
    const open = cure.value;
    const place = useRef<HTMLDivElement>(null);
    const opener = useRef<Element | null>(null);
    if (open) opener.current ??= document.activeElement;
    useLayoutEffect(() => {
        const target = open ? place.current : opener.current;
        if (target instanceof HTMLElement) target.focus();
        if (!open) opener.current = null;
    }, [open]);
    return (
        <>
            <div class="cures-place" hidden={open !== null}>
                {children}
            </div>
            {open && (
                <div
                    key={JSON.stringify([open, work.value.board, work.value.plan])}
                    ref={place}
                    class="cures-place"
                    tabIndex={-1}
                    onKeyDown={(event) => event.key === 'Escape' && closeCure()}
                >
                    {open.command === 'fix' ? <FixPanel /> : <RangePanel part={open.part} />}
                </div>
            )}
        </>
    );
}
