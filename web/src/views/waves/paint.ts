// Draws the lanes. The work goes by the columns of pixels, however many changes they hold.
import type { Frame } from './canvas';
import { formatValue } from './format';
import type { Lane } from './recording';
import type { Row } from './rows';
import { hasUnknown, levelOf, type Track } from './track';

/** Columns in which the change `last` is in force. `first` to `last` all fall in the first one. */
interface Run {
    left: number;
    right: number;
    first: number;
    last: number;
}

interface Band {
    top: number;
    bottom: number;
}

const NOT_RECORDED = 'not recorded';
const WASH = 0.14;
const BUSY = 0.5;

function* runsOf(track: Track, frame: Frame): Generator<Run> {
    for (let first = Math.max(track.indexAt(frame.span.from), 0); ;) {
        const left = frame.column(track.time(first));
        if (left >= frame.width) return;
        const last = Math.max(track.indexAt(Math.ceil(frame.time(left + 1)) - 1), first);
        yield { left, right: Math.max(frame.column(track.time(last + 1)), left + 1), first, last };
        first = last + 1;
    }
}

/** Runs too narrow to tell apart are joined and given to `busy`, so that none is lost. */
function eachRun(
    track: Track,
    frame: Frame,
    steady: (run: Run) => void,
    busy: typeof steady,
): void {
    let crowd: Run | null = null;
    for (const run of runsOf(track, frame)) {
        if (run.right - run.left <= 2 * frame.thick) {
            crowd = { ...(crowd ?? run), right: run.right, last: run.last } as Run;
            continue;
        }
        steady(run);
        if (run.last > run.first)
            crowd = { ...(crowd ?? run), right: run.left + 1, last: run.last - 1 } as Run;
        if (crowd) busy(crowd);
        crowd = null;
    }
    if (crowd) busy(crowd);
}

function paintBusy(frame: Frame, track: Track, run: Run, band: Band, colour: string): void {
    const isUnknown = track.visitsUnknown(run.first, run.last);
    const width = Math.max(run.right - run.left, frame.thick);
    if (isUnknown)
        return paintUnknown(frame, run.left, run.left + Math.max(width, 3 * frame.thick), band);
    const alpha = width > 3 * frame.thick ? BUSY : 1;
    frame.fill(colour, run.left, band.top, width, band.bottom - band.top + frame.thick, alpha);
}

function paintUnknown(frame: Frame, left: number, right: number, { top, bottom }: Band): void {
    const { unknown } = frame.theme;
    frame.fill(frame.hatch(unknown, true), left, top, right - left, bottom - top, 0.6);
    for (const y of [top, bottom]) frame.fill(unknown, left, y, right - left, frame.thick);
    frame.fill(unknown, left, top, frame.thick, bottom - top);
}

function paintFloating(frame: Frame, { left, right }: Run, y: number): void {
    const dash = 3 * frame.thick;
    for (let x = left; x < right; x += 2 * dash)
        frame.fill(frame.theme.floating, x, y, Math.min(dash, right - x), frame.thick);
}

function paintBit(frame: Frame, { track, scope }: Lane, band: Band): void {
    const { top, bottom } = band;
    const colour = scope === 'cpu' ? frame.theme.edge : frame.theme.accent;
    const heights = { '0': bottom, '1': top, x: top, z: Math.round((top + bottom) / 2) };
    const steady = (run: Run): void => {
        const { left, right, last } = run;
        const level = levelOf(track.value(last));
        const y = heights[level];
        if (level === 'x') return paintUnknown(frame, left, right, band);
        if (level === '1') frame.fill(colour, left, top, right - left, bottom - top, WASH);
        if (level === 'z') paintFloating(frame, run, y);
        else frame.fill(colour, left, y, right - left, frame.thick);
        if (last === 0 || track.time(last) < frame.span.from) return;
        const before = levelOf(track.value(last - 1));
        const ends = before === 'x' ? [top, bottom] : [y, heights[before]];
        const upper = Math.min(...ends);
        frame.fill(colour, left, upper, frame.thick, Math.max(...ends) - upper + frame.thick);
    };
    eachRun(track, frame, steady, (run) => paintBusy(frame, track, run, band, colour));
}

function writeInside(frame: Frame, text: string, colour: string, run: Run, band: Band): void {
    // A value seems to last through a gap, which would hide a text in its middle.
    const right = Math.min(run.right, frame.gapStarts.find((x) => x > run.left) ?? Infinity);
    const room = right - run.left - 4 * frame.ratio;
    const length = Math.floor(room / frame.textWidth('0'));
    if (length < Math.min(text.length, 6)) return;
    const fitted = length < text.length ? `${text.slice(0, length - 1)}…` : text;
    frame.write(
        fitted,
        colour,
        (run.left + right) / 2,
        (band.top + band.bottom + frame.thick) / 2,
        'center',
    );
}

function paintWord(frame: Frame, lane: Lane, band: Band): void {
    const { pen, theme, thick } = frame;
    const { track } = lane;
    const [top, bottom] = [band.top - thick / 2, band.bottom + (3 * thick) / 2];
    const middle = (top + bottom) / 2;
    const steady = (run: Run): void => {
        const { left, right } = run;
        const value = track.value(run.last);
        const text = formatValue(frame.recording, lane, value);
        if (/^Z+$/.test(text)) return paintFloating(frame, run, Math.floor(middle));
        if (hasUnknown(value)) {
            paintUnknown(frame, left, right, band);
            const width = frame.textWidth(text) + 4 * frame.ratio;
            if (width < right - left)
                frame.fill(
                    theme.paper,
                    (left + right - width) / 2,
                    band.top + thick,
                    width,
                    band.bottom - band.top - thick,
                );
            return writeInside(frame, text, theme.unknown, run, band);
        }
        const slant = Math.min(3 * thick, (right - left) / 2);
        const [start, end] = [
            left > 0 ? left : -slant,
            right < frame.width ? right : right + slant,
        ];
        pen.beginPath();
        pen.moveTo(start, middle);
        pen.lineTo(start + slant, top);
        pen.lineTo(end - slant, top);
        pen.lineTo(end, middle);
        pen.lineTo(end - slant, bottom);
        pen.lineTo(start + slant, bottom);
        pen.closePath();
        Object.assign(pen, {
            fillStyle: theme['good-wash'],
            strokeStyle: theme.good,
            lineWidth: thick,
        });
        pen.fill();
        pen.stroke();
        writeInside(frame, text, theme.ink, run, band);
    };
    eachRun(track, frame, steady, (run) => paintBusy(frame, track, run, band, theme.good));
}

function paintText(frame: Frame, lane: Lane, { top, bottom }: Band): void {
    const { theme, thick } = frame;
    const isInstruction = lane.kind === 'instruction';
    const wash = isInstruction ? theme['accent-wash'] : theme.hover;
    const box = (left: number, right: number, colour: string): void =>
        frame.fill(colour, left, top - thick, right - left, bottom - top + 2 * thick);
    const steady = (run: Run): void => {
        const text = formatValue(frame.recording, lane, lane.track.value(run.last));
        if (text) box(run.left + 2 * thick, run.right, wash);
        writeInside(frame, text, lane.kind === 't-state' ? theme.faint : theme.ink, run, {
            top,
            bottom,
        });
    };
    eachRun(lane.track, frame, steady, (run) => box(run.left, run.right, theme.line));
}

function paintReal(frame: Frame, { track }: Lane, { top, bottom }: Band): void {
    const { theme, thick, span } = frame;
    const first = Math.max(track.indexAt(span.from), 0);
    const [low, high] = track.scale(span.from, span.to);
    const y = (value: number): number =>
        Math.round(bottom - ((value - low) / (high - low || 1)) * (bottom - top));
    for (const run of runsOf(track, frame)) {
        const [under, over] = track.range(Math.max(run.first - 1, first), run.last);
        const level = y(track.value(run.last));
        frame.fill(theme.analog, run.left, level, run.right - run.left, y(0) - level, WASH);
        frame.fill(theme.analog, run.left, y(over), thick, y(under) - y(over) + thick);
        frame.fill(theme.analog, run.left, level, run.right - run.left, thick);
    }
}

/** A little of what was recorded is left on each side, however short it is. */
function paintGaps(frame: Frame): void {
    const { theme, height, thick, width, ratio } = frame;
    for (const gap of frame.recording.gaps) {
        const [from, to] = [frame.column(gap.from), frame.column(gap.to)];
        const [left, right] = [from > 0 ? from + thick : 0, to < width ? to - thick : to];
        if (left >= right) continue;
        frame.fill(theme.raised, left, 0, right - left, height);
        frame.fill(frame.hatch(theme.line, false), left, 0, right - left, height);
        if (right - left > frame.textWidth(NOT_RECORDED) + 8 * ratio)
            frame.write(
                NOT_RECORDED,
                theme.faint,
                (left + right) / 2,
                Math.min(height / 2, 70 * ratio),
                'center',
            );
    }
}

const PAINTERS = {
    bit: paintBit,
    word: paintWord,
    real: paintReal,
    instruction: paintText,
    cycle: paintText,
    't-state': paintText,
};

export function paintLanes(frame: Frame, rows: readonly Row[]): void {
    const { theme, thick, ratio } = frame;
    for (const { x, isZero } of frame.ticks())
        frame.fill(isZero ? theme.edge : theme.line, x, 0, thick, frame.height, 0.5);
    for (const { lane, top, height } of rows) {
        const inset = Math.min(Math.max(height * 0.18, 2), 6);
        PAINTERS[lane.kind](frame, lane, {
            top: Math.round((top + inset - 0.5) * ratio),
            bottom: Math.round((top + height - inset + 0.4) * ratio) - thick,
        });
    }
    paintGaps(frame);
}
