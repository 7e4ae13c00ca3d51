// What the lanes and the axis share: a canvas in the screen's own pixels, and the ticks.
import { formatTime } from './format';
import type { Recording, Span } from './recording';

const TOKENS = [
    'paper',
    'raised',
    'hover',
    'line',
    'edge',
    'ink',
    'faint',
    'accent',
    'accent-wash',
    'good',
    'good-wash',
    'floating',
    'unknown',
    'analog',
    'lit',
    'mono',
] as const;

const FONT_SIZE = 10.5;
const CHARACTER_WIDTH = 6.4;
const TICK_GAP = 28;
const FLAG_REACH = 9;
const HATCH_PITCH = 5;

export class Frame {
    readonly pen: CanvasRenderingContext2D;
    readonly theme: Record<(typeof TOKENS)[number], string>;
    /** Device pixels in a CSS pixel, and in a line's thickness. */
    readonly ratio = devicePixelRatio;
    readonly thick = Math.max(Math.round(devicePixelRatio), 1);
    readonly width: number;
    readonly height: number;
    /** The columns in which gaps begin, from the left. */
    readonly gapStarts: number[];
    private readonly hatches = new Map<string, CanvasPattern | string>();

    constructor(
        canvas: HTMLCanvasElement,
        readonly recording: Recording,
        readonly span: Span,
    ) {
        this.width = Math.round(canvas.clientWidth * this.ratio);
        this.height = Math.round(canvas.clientHeight * this.ratio);
        if (canvas.width !== this.width) canvas.width = this.width;
        if (canvas.height !== this.height) canvas.height = this.height;
        this.gapStarts = [...new Set(recording.gaps.map(({ from }) => this.column(from)))];
        const style = getComputedStyle(canvas);
        const tokens = TOKENS.map((token) => [token, style.getPropertyValue(`--${token}`)]);
        this.theme = Object.fromEntries(tokens) as Frame['theme'];
        this.pen = canvas.getContext('2d') as CanvasRenderingContext2D;
        this.pen.clearRect(0, 0, this.width, this.height);
        this.pen.font = `${FONT_SIZE * this.ratio}px ${this.theme.mono}`;
        this.pen.textBaseline = 'middle';
    }

    column(time: number): number {
        const { from, to } = this.span;
        const column = Math.floor(((time - from) / (to - from)) * this.width);
        return Math.min(Math.max(column, 0), this.width);
    }

    /** The first moment of a column. */
    time(column: number): number {
        return this.span.from + (column / this.width) * (this.span.to - this.span.from);
    }

    fill(
        paint: string | CanvasPattern,
        x: number,
        y: number,
        w: number,
        h: number,
        alpha = 1,
    ): void {
        this.pen.fillStyle = paint;
        this.pen.globalAlpha = alpha;
        this.pen.fillRect(x, y, w, h);
        this.pen.globalAlpha = 1;
    }

    textWidth(text: string): number {
        return text.length * CHARACTER_WIDTH * this.ratio;
    }

    write(text: string, colour: string, x: number, y: number, align: CanvasTextAlign): void {
        this.pen.fillStyle = colour;
        this.pen.textAlign = align;
        this.pen.fillText(text, x, y + this.ratio);
    }

    /** Slanting lines, which `crossed` makes a mesh. */
    hatch(colour: string, crossed: boolean): CanvasPattern | string {
        const known = this.hatches.get(colour);
        if (known) return known;
        const size = HATCH_PITCH * this.thick * (crossed ? 1 : 2);
        const tile = new OffscreenCanvas(size, size);
        const pen = tile.getContext('2d') as OffscreenCanvasRenderingContext2D;
        pen.fillStyle = colour;
        for (let i = 0; i < size; i++) {
            pen.fillRect(i, size - 1 - i, this.thick, 1);
            if (crossed) pen.fillRect(i, i, this.thick, 1);
        }
        const pattern = this.pen.createPattern(tile, 'repeat') ?? colour;
        this.hatches.set(colour, pattern);
        return pattern;
    }

    /** Round times, as close together as their labels allow. */
    ticks(): { x: number; label: string; isZero: boolean }[] {
        const { zero } = this.recording;
        const [from, to] = [this.span.from - zero, this.span.to - zero];
        const size = Math.max(Math.abs(from), Math.abs(to));
        const fits = (step: number): boolean => {
            const longest = formatTime(-(Math.floor(size / step / 10) * 10 + 9) * step, step, size);
            const needed = this.textWidth(longest) + TICK_GAP * this.ratio;
            return step >= to - from || (step / (to - from)) * this.width >= needed;
        };
        let step = 1;
        for (let i = 0; !fits(step); i++) step *= i % 3 === 1 ? 2.5 : 2;
        const ticks = [];
        for (let i = Math.ceil(from / step); i * step <= to; i++) {
            const label = i === 0 ? '0' : formatTime(i * step, step, size);
            ticks.push({ x: this.column(i * step + zero), label, isZero: i === 0 });
        }
        return ticks;
    }
}

/** With a bar above it that shows where the view lies in the whole. `flags` are cursors' times. */
export function paintAxis(frame: Frame, whole: Span, flags: readonly number[]): void {
    const { theme, thick, width, height, span, ratio } = frame;
    for (const { x, label, isZero } of frame.ticks()) {
        const half = frame.textWidth(label) / 2;
        frame.fill(theme.edge, x, height - 3 * thick, thick, 3 * thick);
        const isCovered = flags.some(
            (time) => Math.abs(frame.column(time) - x) < half + FLAG_REACH * ratio,
        );
        if (x >= half && x + half <= width && !isCovered)
            frame.write(label, isZero ? theme.ink : theme.faint, x, height / 2 - thick, 'center');
    }
    const scale = width / (whole.to - whole.from);
    const length = Math.max((span.to - span.from) * scale, 8 * thick);
    const left = Math.min((span.from - whole.from) * scale, width - length);
    if (length < width) frame.fill(theme.edge, left, 0, length, 2 * thick, 0.55);
}
