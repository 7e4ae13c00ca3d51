// The canvases, the cursors over them, and what the pointer does there.
import { useSignal, useSignalEffect } from '@preact/signals';
import type { ComponentChildren, JSX, TargetedEvent } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { isDark } from '../../state/theme';
import { askWhy } from './actions';
import { Frame } from './canvas';
import { rows, select, type Row } from './rows';
import { cursor, grain, moveCursor, pan, secondCursor, shareOf, span, take, zoom } from './view';

const SNAP_PIXELS = 7;
/** An analog trace has an edge where it crosses this much of its lane. */
const STEP_SHARE = 0.25;
const GRAB_PIXELS = 5;
const CLICK_PIXELS = 4;
const ZOOM_PER_PIXEL = 0.003;
const PIXELS_PER_LINE = 30;

type Pointing<Event extends MouseEvent> = TargetedEvent<HTMLElement, Event>;

interface Drag {
    x: number;
    y: number;
    holds: 'cursor' | 'second cursor' | 'view';
    hasMoved: boolean;
}

/** The time under the pointer, and how much a pixel is. */
function aim({ currentTarget, clientX }: Pointing<MouseEvent>): { time: number; pixel: number } {
    const { left, width } = currentTarget.getBoundingClientRect();
    const { from, to } = span.value;
    const pixel = (to - from) / width;
    return { time: from + (clientX - left) * pixel, pixel };
}

function rowUnder({ currentTarget, clientY }: Pointing<MouseEvent>): Row | undefined {
    const lanes = currentTarget.closest('.waves-scroller')?.querySelector('.waves-lanes');
    const y = clientY - (lanes?.getBoundingClientRect().top ?? 0);
    const isOnAxis = !currentTarget.closest('.waves-lanes');
    return isOnAxis
        ? undefined
        : rows.value.find(({ top, height }) => y >= top && y < top + height);
}

/** A near edge of the lane under the pointer; on the axis, of any lane. */
function edgeUnder(event: Pointing<MouseEvent>): number | undefined {
    const { time, pixel } = aim(event);
    const row = rowUnder(event);
    if (row?.lane.kind === 'real') {
        const { track } = row.lane;
        const [low, high] = track.scale(span.value.from, span.value.to);
        const reach = SNAP_PIXELS * pixel;
        return (
            track.stepBetween(time - reach, time + reach, STEP_SHARE * (high - low)) ?? undefined
        );
    }
    return (row ? [row] : rows.value)
        .filter(({ lane }) => lane.kind !== 'real')
        .flatMap(({ lane }) => [
            lane.track.edgeBeside(time + 1, -1),
            lane.track.edgeBeside(time, 1),
        ])
        .filter(
            (edge): edge is number => edge !== null && Math.abs(edge - time) <= SNAP_PIXELS * pixel,
        )
        .sort((a, b) => Math.abs(a - time) - Math.abs(b - time))[0];
}

function place(event: Pointing<MouseEvent>, isSecond: boolean): void {
    const { from, to } = span.value;
    const zero = take.value?.recording.zero ?? 0;
    const step = grain.value * 100;
    const round = Math.round((aim(event).time - zero) / step) * step + zero;
    moveCursor(
        Math.min(Math.max(edgeUnder(event) ?? round, Math.ceil(from)), Math.floor(to)),
        isSecond,
    );
}

function whatIsHeld(event: Pointing<MouseEvent>): Drag['holds'] {
    const { time, pixel } = aim(event);
    const isNear = (other: number | null): boolean =>
        other !== null && Math.abs(other - time) <= GRAB_PIXELS * pixel;
    if (event.shiftKey || isNear(secondCursor.value)) return 'second cursor';
    return isNear(cursor.value) || !event.currentTarget.closest('.waves-lanes') ? 'cursor' : 'view';
}

function turnWheel(event: Pointing<WheelEvent>): void {
    event.preventDefault();
    const { deltaX, deltaY, deltaMode, shiftKey, currentTarget } = event;
    const scale = deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE;
    if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY))
        pan(((deltaX || deltaY) * scale) / currentTarget.clientWidth);
    else zoom(Math.exp(-deltaY * scale * ZOOM_PER_PIXEL), aim(event).time);
}

export function percent(share: number): string {
    return `${100 * share}%`;
}

/** What the two cursors measure. */
function Stretch({ ends }: { ends: number[] }): JSX.Element {
    const { from, to } = span.value;
    const shares = ends.map((time) => Math.min(Math.max((time - from) / (to - from), 0), 1));
    const [left, right] = [percent(Math.min(...shares)), percent(1 - Math.max(...shares))];
    return <div class="waves-stretch" style={{ left, right }} />;
}

function Cursors(): JSX.Element {
    const line = (name: string, time: number | null): JSX.Element | null => {
        const share = time === null ? null : shareOf(time);
        if (share === null) return null;
        return <div class="waves-cursor" data-name={name} style={{ left: percent(share) }} />;
    };
    return (
        <>
            {secondCursor.value !== null && <Stretch ends={[cursor.value, secondCursor.value]} />}
            {line('B', secondCursor.value)}
            {line('A', cursor.value)}
        </>
    );
}

interface Props {
    /** Is called again when a signal that it reads changes. */
    paint: (frame: Frame) => void;
    label: string;
    children?: ComponentChildren;
}

export function Plot({ paint, label, children }: Props): JSX.Element {
    const canvas = useRef<HTMLCanvasElement>(null);
    const drag = useRef<Drag | null>(null);
    const resizes = useSignal(0);
    useLayoutEffect(() => {
        const observer = new ResizeObserver(() => resizes.value++);
        if (canvas.current) observer.observe(canvas.current);
        return () => observer.disconnect();
    }, []);
    useSignalEffect(() => {
        void [resizes.value, isDark.value];
        if (canvas.current?.clientWidth && take.value)
            paint(new Frame(canvas.current, take.value.recording, span.value));
    });

    const press = (event: Pointing<PointerEvent>): void => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        const { clientX: x, clientY: y } = event;
        drag.current = { x, y, holds: whatIsHeld(event), hasMoved: false };
    };
    const move = (event: Pointing<PointerEvent>): void => {
        const { currentTarget: plot, clientX: x, clientY: y } = event;
        const held = drag.current;
        if (!held) {
            const isOnCursor = whatIsHeld(event) !== 'view';
            plot.dataset.over = isOnCursor
                ? 'cursor'
                : edgeUnder(event) === undefined
                  ? ''
                  : 'edge';
        } else if (held.hasMoved || Math.hypot(x - held.x, y - held.y) > CLICK_PIXELS) {
            drag.current = { ...held, x, y, hasMoved: true };
            if (held.holds !== 'view') return place(event, held.holds === 'second cursor');
            pan((held.x - x) / plot.clientWidth);
            plot.closest('.waves-scroller')?.scrollBy(0, held.y - y);
        }
    };
    const release = (event: Pointing<PointerEvent>): void => {
        if (drag.current?.hasMoved === false) {
            place(event, event.shiftKey);
            select(rowUnder(event)?.key);
        }
        drag.current = null;
    };
    return (
        <div
            class="waves-plot"
            onPointerDown={press}
            onPointerMove={move}
            onPointerUp={release}
            onPointerCancel={() => (drag.current = null)}
            onDblClick={(event) => rowUnder(event) && askWhy()}
            onWheel={turnWheel}
        >
            {children}
            <canvas ref={canvas} role="img" aria-label={label} />
            <Cursors />
        </div>
    );
}
