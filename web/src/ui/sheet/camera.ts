// Which part of a drawing is in view.
import { computed, signal, type Signal } from '@preact/signals';
import type { Drawing, Figure } from './drawing';
import { boxAround, distanceTo, holds, middleOf, type Box, type Point } from './geometry';

/** The point of the drawing in the middle of the view, and the pixels to each of its units. */
export interface Aim extends Point {
    scale: number;
}

const MARGIN_PX = 6;
const MOST_SCALE = 5;
const MOST_FITTED_SCALE = 1.4;
/** Below this the names cannot be read, so what is to be shown is brought nearer. */
const LEGIBLE_SCALE = 0.4;
const CLOSE_SCALE = 0.9;
const ROOM_ROUND_SPOTS = 40;

export class Camera {
    readonly size = signal({ width: 0, height: 0 });
    /** What the user last worked on. It keeps its place when an edit moves the symbols about. */
    anchor: Figure | null = null;
    private readonly drawing = signal<Drawing | null>(null);
    private board = '';

    /** `chosen` is null while the whole circuit is fitted, at whatever size. Cameras may share it. */
    constructor(private readonly chosen: Signal<Aim | null> = signal(null)) {}

    readonly aim = computed<Aim>(() => {
        const circuit = this.drawing.value?.circuit;
        return this.chosen.value ?? this.framing(circuit ?? boxAround([{ x: 0, y: 0 }], 1));
    });

    readonly isFitted = computed(() => this.chosen.value === null);

    readonly inView = computed<Box>(() => {
        const { width, height } = this.size.value;
        return boxAround([this.toSheet({ x: 0, y: 0 }), this.toSheet({ x: width, y: height })]);
    });

    /** The fitted view leaves out a shelf that its edge would cut through. */
    readonly shelvesLeftOut = computed(() => {
        const shelves = this.isFitted.value ? (this.drawing.value?.shelves ?? []) : [];
        return shelves.filter(({ box }) => !holds(this.inView.value, box));
    });

    shows(point: Point): boolean {
        const isOn = (box: Box): boolean => distanceTo(box, point) === 0;
        return isOn(this.inView.value) && !this.shelvesLeftOut.value.some(({ box }) => isOn(box));
    }

    toSheet(pixel: Point): Point {
        const { x, y, scale } = this.aim.value;
        const { width, height } = this.size.value;
        return { x: x + (pixel.x - width / 2) / scale, y: y + (pixel.y - height / 2) / scale };
    }

    toPixels(point: Point): Point {
        const { left, top } = this.inView.value;
        const { scale } = this.aim.value;
        return { x: (point.x - left) * scale, y: (point.y - top) * scale };
    }

    look(drawing: Drawing, board: string): void {
        const aim = this.chosen.value;
        if (this.board && board !== this.board) this.fit();
        else if (aim && drawing !== this.drawing.value) this.follow(aim, drawing);
        this.board = board;
        this.drawing.value = drawing;
    }

    fit(): void {
        this.chosen.value = null;
    }

    showAll(): void {
        const whole = this.drawing.value?.whole;
        if (whole) this.moveTo(this.framing(whole));
    }

    /** By pixels. */
    pan(by: Point): void {
        const { x, y, scale } = this.aim.value;
        this.moveTo({ x: x - by.x / scale, y: y - by.y / scale, scale });
    }

    /** The point under `pixel` stays there. */
    zoom(factor: number, pixel?: Point): void {
        const old = this.aim.value;
        const whole = this.drawing.value?.whole;
        const least = whole ? this.framing(whole).scale * 0.8 : old.scale;
        const scale = Math.min(Math.max(old.scale * factor, least), MOST_SCALE);
        const still = pixel ? this.toSheet(pixel) : old;
        const kept = old.scale / scale;
        const x = still.x + (old.x - still.x) * kept;
        this.moveTo({ x, y: still.y + (old.y - still.y) * kept, scale });
    }

    /** Moves only if they cannot all be made out already. */
    reveal(spots: readonly Point[]): void {
        const { scale } = this.aim.value;
        const isLegible = scale >= LEGIBLE_SCALE;
        const areSeen = spots.every((spot) => this.shows(spot));
        if (spots.length === 0 || (areSeen && isLegible)) return;
        const aim = this.framing(boxAround(spots, ROOM_ROUND_SPOTS));
        this.moveTo({ ...aim, scale: Math.min(aim.scale, isLegible ? scale : CLOSE_SCALE) });
    }

    private framing(box: Box): Aim {
        const { width, height } = this.size.value;
        const across = Math.max(width - 2 * MARGIN_PX, 1) / (box.right - box.left);
        const down = Math.max(height - 2 * MARGIN_PX, 1) / (box.bottom - box.top);
        return { ...middleOf(box), scale: Math.min(across, down, MOST_FITTED_SCALE) };
    }

    /** The middle of the view stays on the sheet, so the drawing cannot be lost. */
    private moveTo({ x, y, scale }: Aim, whole = this.drawing.value?.whole): void {
        if (!whole) return;
        const within = (value: number, most: number): number => Math.min(Math.max(value, 0), most);
        this.chosen.value = { x: within(x, whole.right), y: within(y, whole.bottom), scale };
    }

    private follow(aim: Aim, next: Drawing): void {
        const figures = this.drawing.value?.figures ?? [];
        const isSeen = (pin: Figure): boolean => this.shows(middleOf(pin.box));
        const anchors = figures.filter((figure) => figure.kind === 'pin' && isSeen(figure));
        const centre = this.anchor && isSeen(this.anchor) ? middleOf(this.anchor.box) : aim;
        const [old] = anchors.sort((a, b) => distanceTo(a.box, centre) - distanceTo(b.box, centre));
        const twins = (among: Figure[]): Figure[] =>
            among.filter(({ kind, name }) => kind === 'pin' && name === old?.name);
        const moved = old && twins(next.figures)[twins(figures).indexOf(old)];
        this.anchor = moved ?? null;
        const [from, to] = old && moved ? [middleOf(old.box), middleOf(moved.box)] : [aim, aim];
        this.moveTo({ ...aim, x: aim.x + to.x - from.x, y: aim.y + to.y - from.y }, next.whole);
    }
}
