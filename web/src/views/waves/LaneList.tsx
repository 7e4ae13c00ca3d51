// The lanes' names, and their values at the cursor.
import { ChevronDown, ChevronRight, X } from 'lucide-preact';
import type { JSX, TargetedPointerEvent } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { pressKey } from './actions';
import { formatQuantity, formatValue } from './format';
import { isRecorded, namedNetOf, valueAt, type Lane } from './recording';
import {
    expanded,
    litLanes,
    moveLane,
    removeLane,
    room,
    rows,
    select,
    selected,
    toggleLines,
    type Row,
} from './rows';
import { cursor, span, take } from './view';
import './lane-list.css';

/** Of the next lane, below the selected one. */
const PEEK_PIXELS = 14;

/** A pin goes by its net, if the board names that, with the pin beside it. */
function Name({ lane: { name, kind } }: { lane: Lane }): JSX.Element {
    const net = take.value && namedNetOf(take.value.recording, name);
    const title = net ? `${net} ${name}` : name;
    return (
        <span
            role="rowheader"
            class={kind === 'instruction' ? 'unseen' : 'waves-name'}
            title={title}
        >
            <span>{net ?? name}</span>
            {net && (
                <>
                    {' '}
                    <span class="waves-pin">{name}</span>
                </>
            )}
        </span>
    );
}

function Value({ lane }: { lane: Lane }): JSX.Element {
    const recording = take.value?.recording;
    const value =
        recording && isRecorded(recording, cursor.value) ? valueAt(lane, cursor.value) : null;
    const text = recording && value !== null ? formatValue(recording, lane, value) : '–';
    return (
        <span
            role="gridcell"
            class="waves-value"
            data-level={lane.kind === 'bit' && text}
            title={text}
        >
            {text}
        </span>
    );
}

/** Beside the trace, where it hides none of it. */
function Scale({ lane: { track, unit } }: { lane: Lane }): JSX.Element {
    const [low, high] = track.scale(span.value.from, span.value.to);
    return (
        <span role="gridcell" class="waves-scale" title="The top and the bottom of this lane">
            <span>{high > low && formatQuantity(high, unit)}</span>{' '}
            <span>{formatQuantity(low, unit)}</span>
        </span>
    );
}

/** The keys do the same, so these are left out of the order of tabbing. */
function RowButtons({ row }: { row: Row }): JSX.Element {
    const { lane } = row;
    const isOpen = expanded.value.includes(lane.name);
    const Chevron = isOpen ? ChevronDown : ChevronRight;
    return (
        <span role="gridcell" class="waves-row-buttons">
            {lane.kind === 'word' && (
                <button
                    type="button"
                    class="waves-expand"
                    tabIndex={-1}
                    aria-label={`Lines of ${lane.name}`}
                    aria-expanded={isOpen}
                    onClick={() => toggleLines(lane)}
                >
                    <Chevron size={12} />
                </button>
            )}
            {!row.parent && (
                <button
                    type="button"
                    class="waves-remove"
                    tabIndex={-1}
                    aria-label={`Remove ${lane.name}`}
                    title="Remove this lane"
                    onClick={() => removeLane(row)}
                >
                    <X size={12} />
                </button>
            )}
        </span>
    );
}

export function LaneList(): JSX.Element {
    const list = useRef<HTMLDivElement>(null);
    const dragged = useRef<string | null>(null);
    const chosen = selected.value;
    useLayoutEffect(() => {
        const scroller = list.current?.closest('.waves-scroller');
        if (!scroller || !chosen || !list.current?.parentElement) return;
        // Unlike scrollIntoView, this never moves the page of a phone.
        const height = scroller.clientHeight - list.current.parentElement.offsetTop;
        const { scrollTop } = scroller;
        const isSeen = chosen.top + chosen.height > scrollTop && chosen.top < scrollTop + height;
        // If it slid from under the pointer, a double click would end on its neighbour.
        if (isSeen && scroller.matches(':hover')) return;
        const least = chosen.top + chosen.height + PEEK_PIXELS - height;
        scroller.scrollTop = Math.min(Math.max(scrollTop, least), chosen.top);
    }, [chosen?.key, chosen?.top, room.value]);

    const drag = ({ buttons, clientY, currentTarget }: TargetedPointerEvent<HTMLElement>): void => {
        const y = clientY - currentTarget.getBoundingClientRect().top;
        const held = rows.value.find(({ key }) => key === dragged.current);
        if (!buttons || !held) return void (dragged.current = null);
        // A lane changes place only where it would then be under the pointer, or it would flicker.
        const target = rows.value.find(({ top, height, parent }) => {
            const start = top > held.top ? top + height - held.height : top;
            return !parent && y >= start && y < start + held.height;
        });
        if (target && target !== held) moveLane(held.key, target);
    };
    return (
        <div
            ref={list}
            class="waves-names"
            role="grid"
            aria-label="Lanes"
            aria-description="The arrow keys choose a lane and step through its edges. W asks why."
            aria-activedescendant={chosen && `waves-row-${rows.value.indexOf(chosen)}`}
            tabIndex={0}
            onKeyDown={pressKey}
            onPointerMove={drag}
        >
            {rows.value.map((row, index) => (
                <div
                    key={row.key}
                    id={`waves-row-${index}`}
                    role="row"
                    aria-selected={row === chosen}
                    class="waves-row"
                    data-kind={row.parent ? 'line' : row.lane.kind}
                    data-lit={litLanes.value.includes(row.key)}
                    style={{ height: row.height }}
                    onPointerDown={() => {
                        select(row.key);
                        dragged.current = row.parent ? null : row.key;
                    }}
                >
                    <Name lane={row.lane} />
                    <Value lane={row.lane} />
                    {row.lane.kind === 'real' && <Scale lane={row.lane} />}
                    <RowButtons row={row} />
                </div>
            ))}
        </div>
    );
}
