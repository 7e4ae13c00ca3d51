// Dragging, pinching, the wheel and the keys, as movements of a camera.
import type { Camera } from './camera';
import type { Point } from './geometry';

export interface Pointing {
    /** The pointer is over this point of the drawing; null once it leaves or drags. True if there is something to click. */
    onPoint?: (at: Point | null) => boolean;
    /** A click or a tap, and no drag. */
    onPick?: (at: Point) => void;
}

export const ZOOM_STEP = 1.4;
const DRAG_PX = 4;
const KEY_PX = 60;
const ZOOM_PER_WHEEL_PX = 0.002;
/** A touchpad's pinch comes as small turns of the wheel, with Ctrl. */
const ZOOM_PER_PINCH_PX = 0.01;
const LINE_PX = 33;
const MOST_ZOOM_AT_ONCE = 0.4;

const KEYS: Partial<Record<string, (camera: Camera) => void>> = {
    ArrowLeft: (camera) => camera.pan({ x: KEY_PX, y: 0 }),
    ArrowRight: (camera) => camera.pan({ x: -KEY_PX, y: 0 }),
    ArrowUp: (camera) => camera.pan({ x: 0, y: KEY_PX }),
    ArrowDown: (camera) => camera.pan({ x: 0, y: -KEY_PX }),
    '+': (camera) => camera.zoom(ZOOM_STEP),
    '=': (camera) => camera.zoom(ZOOM_STEP),
    '-': (camera) => camera.zoom(1 / ZOOM_STEP),
    '0': (camera) => camera.fit(),
};

function apart(a: Point, b: Point): number {
    return Math.hypot(a.x - b.x, a.y - b.y);
}

/** Listens until the signal is aborted. */
export function steer(
    stage: HTMLElement,
    camera: Camera,
    hear: { current: Pointing },
    signal: AbortSignal,
): void {
    const held = new Map<number, Point>();
    let isDragging = false;
    const on = <Name extends keyof HTMLElementEventMap>(
        name: Name,
        handle: (event: HTMLElementEventMap[Name]) => void,
    ): void => stage.addEventListener(name, handle, { signal, passive: false });
    const pixelOf = (event: MouseEvent): Point => {
        const { left, top } = stage.getBoundingClientRect();
        return { x: event.clientX - left, y: event.clientY - top };
    };
    const point = (at: Point | null): void => {
        stage.dataset.pointing = String(hear.current.onPoint?.(at) ?? false);
    };

    on('pointerdown', (event) => {
        if (event.button > 1) return;
        stage.setPointerCapture(event.pointerId);
        held.set(event.pointerId, pixelOf(event));
        isDragging = held.size > 1 || event.button === 1;
    });
    on('pointermove', (event) => {
        const [last, now] = [held.get(event.pointerId), pixelOf(event)];
        if (!last) return point(camera.toSheet(now));
        if (!isDragging && apart(last, now) < DRAG_PX) return;
        isDragging = true;
        point(null);
        held.set(event.pointerId, now);
        camera.pan({ x: (now.x - last.x) / held.size, y: (now.y - last.y) / held.size });
        const other = [...held.values()].find((finger) => finger !== now);
        if (!other || apart(last, other) === 0) return;
        const between = { x: (now.x + other.x) / 2, y: (now.y + other.y) / 2 };
        camera.zoom(apart(now, other) / apart(last, other), between);
    });
    on('pointerup', (event) => held.delete(event.pointerId));
    on('pointercancel', (event) => held.delete(event.pointerId));
    on('pointerleave', () => point(null));
    on('click', (event) => {
        if (!isDragging) hear.current.onPick?.(camera.toSheet(pixelOf(event)));
    });
    on('wheel', (event) => {
        event.preventDefault();
        const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : LINE_PX);
        const power = -pixels * (event.ctrlKey ? ZOOM_PER_PINCH_PX : ZOOM_PER_WHEEL_PX);
        const limited = Math.min(Math.max(power, -MOST_ZOOM_AT_ONCE), MOST_ZOOM_AT_ONCE);
        camera.zoom(Math.exp(limited), pixelOf(event));
    });
    on('keydown', (event) => {
        const move = KEYS[event.key];
        if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
        event.preventDefault();
        move(camera);
    });
}
