// Finds room on the drawing for a net's volts.
import { boxOf, type Drawing, type Figure } from '../../ui/sheet/drawing';
import {
    boxAround,
    cornersOf,
    middleOf,
    overlap,
    type Box,
    type Point,
} from '../../ui/sheet/geometry';

/** Half the size of "-48.00 V" in the larger print, in the drawing's units. */
const HALF = { x: 28, y: 7 };
const GAP = 4;
const STEP = 10;
const MOST_STEPS = 20;
/** Volts that stood this near another net's wire would seem to be that net's. */
const ROOM_FOR_OTHERS = 8;

function grown(box: Box, by: number): Box {
    return boxAround(cornersOf(box), by);
}

function tagAt({ x, y }: Point): Box {
    return { left: x - HALF.x, top: y - HALF.y, right: x + HALF.x, bottom: y + HALF.y };
}

/** From the middle outwards, and no further than the ends. */
function steps(middle: number, length: number): number[] {
    const count = Math.min(Math.floor(length / 2 / STEP), MOST_STEPS);
    return Array.from(
        { length: 2 * count + 1 },
        (_, i) => middle + Math.ceil(i / 2) * STEP * (-1) ** i,
    );
}

/** On both sides of a wire or a label. */
function spotsBeside({ box }: Figure): Point[] {
    const { x, y } = middleOf(box);
    const [width, height] = [box.right - box.left, box.bottom - box.top];
    const rows = width >= height ? [box.bottom + GAP + HALF.y, box.top - GAP - HALF.y] : [];
    const columns = height > 0 ? [box.right + GAP + HALF.x, box.left - GAP - HALF.x] : [];
    return [
        ...rows.flatMap((y) => steps(x, width).map((x) => ({ x, y }))),
        ...columns.flatMap((x) => steps(y, height).map((y) => ({ x, y }))),
    ];
}

/** The middle of each tag. A net with no wire and no label, as one of a single pin, gets none. */
export function placeVolts({ svg, figures }: Drawing, nets: readonly string[]): Map<string, Point> {
    const taken = [...svg.querySelectorAll('text')].map((text) => grown(boxOf([text]), 2));
    const places = new Map<string, Point>();
    for (const net of nets) {
        const own = figures.filter(
            (figure) => figure.net === net && figure.element.matches('.wire:not(.dead), .label'),
        );
        const length = ({ box }: Figure): number => box.right - box.left;
        let least = Infinity;
        for (const figure of own.sort((a, b) => length(b) - length(a))) {
            const reach = grown(figure.box, 3 * HALF.x);
            const near = figures.filter(({ box }) => overlap(grown(box, 1), reach) > 0);
            const obstacles = [
                ...taken.filter((box) => overlap(box, reach) > 0),
                ...near.map((other) =>
                    grown(other.box, other.net === null || other.net === net ? 2 : ROOM_FOR_OTHERS),
                ),
            ];
            for (const spot of spotsBeside(figure)) {
                const covered = obstacles.reduce((sum, box) => sum + overlap(box, tagAt(spot)), 0);
                if (covered < least) places.set(net, spot);
                least = Math.min(least, covered);
            }
            if (least === 0) break;
        }
        const place = places.get(net);
        if (place) taken.push(tagAt(place));
    }
    return places;
}
