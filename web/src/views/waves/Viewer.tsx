import { ChevronDown } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Button } from '../../ui/Button';
import { TONE_ICONS } from '../../ui/Notice';
import { visitMark } from './actions';
import { AddLane } from './AddLane';
import { paintAxis } from './canvas';
import { LaneList } from './LaneList';
import { paintLanes } from './paint';
import { percent, Plot } from './Plot';
import { litLanes, room, rows, selected } from './rows';
import { cursor, momentText, secondCursor, shareOf, span, take, whole } from './view';
import './viewer.css';

const MOST_MARKS = 60;

function Marks(): JSX.Element {
    const inView = (take.value?.marks ?? []).flatMap((mark) => {
        const share = mark.time === null ? null : shareOf(mark.time);
        return share === null ? [] : [{ mark, share }];
    });
    return (
        <div class="waves-marks" role="group" aria-label="Markers">
            {inView.slice(0, MOST_MARKS).map(({ mark, share }) => {
                const Icon = TONE_ICONS[mark.tone];
                return (
                    <button
                        type="button"
                        class={`tone-${mark.tone}`}
                        data-flipped={share > 0.9}
                        style={{ left: percent(share) }}
                        title={mark.text}
                        onClick={() => visitMark(mark)}
                    >
                        {mark.tone !== 'plain' && <Icon size={11} strokeWidth={3} />}
                        {mark.label}
                    </button>
                );
            })}
        </div>
    );
}

function Axis(): JSX.Element {
    const label = `Time from ${momentText(span.value.from)} to ${momentText(span.value.to)}`;
    const flags = (): number[] =>
        [cursor.value, secondCursor.value].filter(
            (time): time is number => time !== null && shareOf(time) !== null,
        );
    return <Plot label={label} paint={(frame) => paintAxis(frame, whole.value, flags())} />;
}

/** Behind the traces. */
function Stripes(): JSX.Element {
    const marked = rows.value.filter(
        (row) => row === selected.value || litLanes.value.includes(row.key),
    );
    return (
        <>
            {marked.map(({ key, top, height }) => (
                <div
                    class="waves-stripe"
                    data-lit={litLanes.value.includes(key)}
                    style={{ top, height }}
                />
            ))}
        </>
    );
}

/** Some systems hide scroll bars, and then nothing else would tell of these lanes. */
function MoreBelow({ scrolled, onClick }: { scrolled: number; onClick: () => void }): JSX.Element {
    const count = rows.value.filter(
        ({ top, height }) => top + height / 2 > scrolled + room.value,
    ).length;
    return (
        <div class="waves-more">
            {count > 0 && (
                <Button icon={ChevronDown} onClick={onClick}>
                    {count} more {count > 1 ? 'lanes' : 'lane'}
                </Button>
            )}
        </div>
    );
}

export function Viewer(): JSX.Element {
    const scroller = useRef<HTMLDivElement>(null);
    const ruler = useRef<HTMLDivElement>(null);
    const [scrolled, setScrolled] = useState(0);
    const hasMarks = take.value?.marks.some(({ time }) => time !== null);
    useLayoutEffect(() => {
        const measure = (): void => {
            room.value = (scroller.current?.clientHeight ?? 0) - (ruler.current?.offsetHeight ?? 0);
        };
        const observer = new ResizeObserver(measure);
        if (scroller.current) observer.observe(scroller.current);
        measure();
        return () => observer.disconnect();
    }, [hasMarks]);
    const focusLanes = (event: MouseEvent): void => {
        if (!(event.target as Element).closest('.waves-plot')) return;
        event.preventDefault();
        scroller.current?.querySelector<HTMLElement>('[role=grid]')?.focus({ preventScroll: true });
    };
    return (
        <div
            ref={scroller}
            class="waves-scroller"
            onMouseDown={focusLanes}
            onScroll={(event) => setScrolled(event.currentTarget.scrollTop)}
        >
            <div ref={ruler} class="waves-ruler">
                <div class="waves-corner">
                    <AddLane />
                </div>
                <Axis />
                {hasMarks && <Marks />}
            </div>
            <div class="waves-lanes">
                <LaneList />
                <Plot label="Traces" paint={(frame) => paintLanes(frame, rows.value)}>
                    <Stripes />
                </Plot>
            </div>
            <MoreBelow
                scrolled={scrolled}
                onClick={() => scroller.current?.scrollBy(0, room.value)}
            />
        </div>
    );
}
