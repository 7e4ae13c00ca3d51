// What the buttons and the keys do with the selected lane.
import { batch } from '@preact/signals';
import { lit } from '../../state/focus';
import type { Mark } from './marks';
import { isRecorded, namedNetOf, type Lane } from './recording';
import { holdLanes, moveLane, removeLane, rows, select, selected, toggleLines } from './rows';
import { levelOf } from './track';
import {
    aside,
    cursor,
    moveCursor,
    pan,
    secondCursor,
    setSpan,
    span,
    startAgain,
    take,
    EVERYTHING,
    zoom,
} from './view';

export const ZOOM_STEP = 2;
const PAN_STEP = 0.5;
const NUDGE = 0.005;

function timeOf(isSecond: boolean): number {
    return (isSecond ? secondCursor.value : null) ?? cursor.value;
}

export function stepToEdge(side: -1 | 1, isSecond = false): void {
    const edge = selected.value?.lane.track.edgeBeside(timeOf(isSecond), side) ?? null;
    if (edge !== null) moveCursor(edge, isSecond);
}

/** A second cursor starts at an edge nearby, so that it shows a distance at once. */
export function toggleSecondCursor(): void {
    const track = selected.value?.lane.track;
    const edge = track?.edgeBeside(cursor.value, 1) ?? track?.edgeBeside(cursor.value, -1);
    if (secondCursor.value === null) moveCursor(edge ?? cursor.value, true);
    else secondCursor.value = null;
}

/** Not about a text, nor about a capture, which holds only what happened. */
export function canAskWhy(lane: Lane | undefined): lane is Lane {
    return !!lane?.points.length;
}

/** About the selected lane's last edge, or else its first; of a bus, about a line that moved. */
export function askWhy(): void {
    const { lane, parent } = selected.value ?? {};
    if (!canAskWhy(lane) || !take.value) return;
    const { track, points, kind } = lane;
    const edge = track.edgeBeside(cursor.value + 1, -1) ?? track.edgeBeside(cursor.value, 1);
    const isSeen = edge !== null && isRecorded(take.value.recording, edge - 1);
    const time = isSeen && kind !== 'real' ? edge : cursor.value;
    const index = track.indexAt(time);
    const hasMoved = (_: unknown, bit: number): boolean =>
        levelOf(track.value(index), bit) !== levelOf(track.value(index - 1), bit);
    const bit = Math.max(points.findIndex(hasMoved), 0);
    const net = namedNetOf(take.value.recording, lane.name);
    const name = lane.lines?.[bit] ?? (net ? `${net} (${lane.name})` : lane.name);
    batch(() => {
        // Following the chain changes what is lit, and the lane may be there only for that.
        if (!parent) holdLanes([lane.name]);
        moveCursor(time);
        aside.value = { name, point: points[bit] ?? null, time };
    });
}

export function visitMark(mark: Mark): void {
    batch(() => {
        if (mark.time !== null) moveCursor(mark.time);
        if (mark.pins.length > 0) lit.value = mark.pins;
        aside.value = { mark };
    });
}

function stepAcross(side: -1 | 1, { shiftKey, altKey }: KeyboardEvent): void {
    const { from, to } = span.value;
    if (altKey) moveCursor(timeOf(shiftKey) + side * Math.ceil(NUDGE * (to - from)), shiftKey);
    else stepToEdge(side, shiftKey);
}

function stepDown(side: -1 | 1, { altKey }: KeyboardEvent): void {
    const row = selected.value;
    const peers = rows.value.filter(({ parent }) => !altKey || !parent);
    if (!row || !peers.includes(row)) return;
    const next = peers[peers.indexOf(row) + side];
    select(altKey ? row.key : next?.key);
    if (altKey) moveLane(row.key, next);
}

function removeSelected(): void {
    if (selected.value && !selected.value.parent) removeLane(selected.value);
}

const KEYS: Partial<Record<string, (event: KeyboardEvent) => void>> = {
    ArrowLeft: (event) => stepAcross(-1, event),
    ArrowRight: (event) => stepAcross(1, event),
    ArrowUp: (event) => stepDown(-1, event),
    ArrowDown: (event) => stepDown(1, event),
    PageUp: () => pan(-PAN_STEP),
    PageDown: () => pan(PAN_STEP),
    '+': () => zoom(ZOOM_STEP),
    '=': () => zoom(ZOOM_STEP),
    '-': () => zoom(1 / ZOOM_STEP),
    '0': () => setSpan(EVERYTHING),
    Home: () => batch(startAgain),
    b: toggleSecondCursor,
    w: askWhy,
    Enter: () => selected.value && toggleLines(selected.value.parent ?? selected.value.lane),
    Delete: removeSelected,
    Backspace: removeSelected,
    Escape: () => (aside.value ? (aside.value = null) : (secondCursor.value = null)),
};

export function pressKey(event: KeyboardEvent): void {
    const action = KEYS[event.key] ?? KEYS[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action(event);
}
