import type { ComponentChild, JSX, TargetedPointerEvent } from 'preact';
import { useMemo } from 'preact/hooks';
import { preference } from '../state/preference';
import './split.css';

interface Props {
    /** Names the handle, and the place where its position is remembered. */
    name: string;
    direction: 'across' | 'down';
    /** The first child's share, at first. */
    percent: number;
    children: [ComponentChild, ComponentChild];
}

const LEAST_PERCENT = 12;
const STEP_BY_KEY: Partial<Record<string, number>> = {
    ArrowLeft: -3,
    ArrowUp: -3,
    ArrowRight: 3,
    ArrowDown: 3,
};

/** Two areas with a handle between them. On a phone they stand one below the other. */
export function Split({ name, direction, percent, children }: Props): JSX.Element {
    const share = useMemo(() => preference(`split.${name}`, percent), [name]);
    const moveTo = (wanted: number): void => {
        share.value = Math.min(Math.max(wanted, LEAST_PERCENT), 100 - LEAST_PERCENT);
    };
    const drag = (event: TargetedPointerEvent<HTMLElement>): void => {
        const box = event.currentTarget.parentElement?.getBoundingClientRect();
        if (!box || !event.currentTarget.hasPointerCapture(event.pointerId)) return;
        const across = (event.clientX - box.left) / box.width;
        moveTo(100 * (direction === 'across' ? across : (event.clientY - box.top) / box.height));
    };
    return (
        <div class={`split ${direction}`} style={{ '--share': `${share.value}%` }}>
            <div class="split-side">{children[0]}</div>
            <div
                class="split-handle"
                role="separator"
                tabIndex={0}
                aria-label={name}
                aria-orientation={direction === 'across' ? 'vertical' : 'horizontal'}
                aria-valuenow={Math.round(share.value)}
                onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
                onPointerMove={drag}
                onDblClick={() => moveTo(percent)}
                onKeyDown={(event) => moveTo(share.value + (STEP_BY_KEY[event.key] ?? 0))}
            />
            <div class="split-side">{children[1]}</div>
        </div>
    );
}
