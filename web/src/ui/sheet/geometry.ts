export interface Point {
    x: number;
    y: number;
}

export interface Box {
    left: number;
    top: number;
    right: number;
    bottom: number;
}

export type Stretch = readonly [Point, Point];

export function boxAround(points: readonly Point[], margin = 0): Box {
    const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
    for (const { x, y } of points) {
        box.left = Math.min(box.left, x - margin);
        box.top = Math.min(box.top, y - margin);
        box.right = Math.max(box.right, x + margin);
        box.bottom = Math.max(box.bottom, y + margin);
    }
    return box;
}

export function cornersOf({ left, top, right, bottom }: Box): Stretch {
    return [
        { x: left, y: top },
        { x: right, y: bottom },
    ];
}

export function middleOf({ left, top, right, bottom }: Box): Point {
    return { x: (left + right) / 2, y: (top + bottom) / 2 };
}

/** 0 inside it. Wires run level or upright, so the box round one serves for the wire. */
export function distanceTo(box: Box, { x, y }: Point): number {
    return Math.hypot(
        Math.max(box.left - x, 0, x - box.right),
        Math.max(box.top - y, 0, y - box.bottom),
    );
}

/** The area that two boxes share. */
export function overlap(a: Box, b: Box): number {
    const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
    return Math.max(across, 0) * Math.max(Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top), 0);
}

export function touch(a: Box, b: Box): boolean {
    return a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;
}

export function holds(outer: Box, inner: Box): boolean {
    return cornersOf(inner).every((corner) => distanceTo(outer, corner) === 0);
}
