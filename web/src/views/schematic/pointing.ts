// What the pointer means, where it is.
import type { Drawing, Figure } from '../../ui/sheet/drawing';
import { distanceTo, middleOf, type Point } from '../../ui/sheet/geometry';
import { camera, looseWire, tool, type Thing } from './bench';

const REACH_PX = 14;
/** A pin is the smallest target, so it wins over what is only a little nearer. */
const HANDICAP_PX = { pin: 0, net: 3, part: 4 };
const INSIDE_PART_PX = 1;

function least(
    figures: readonly Figure[],
    cost: (figure: Figure) => number,
    most = Infinity,
): Figure | null {
    let best: Figure | null = null;
    for (const figure of figures) {
        const own = cost(figure);
        if (own < most) [best, most] = [figure, own];
    }
    return best;
}

/** A knife and a soldering iron work on pins, so for them a wire stands for its nearest pin. */
export function figureAt({ figures }: Drawing, at: Point): Figure | null {
    const { scale } = camera.aim.peek();
    const isWiring = looseWire.value !== null || tool.value === 'bridge';
    const wantsPin = isWiring || tool.value === 'cut';
    const cost = ({ kind, box }: Figure): number => {
        const pixels = distanceTo(box, at) * scale;
        if (kind === 'part' && wantsPin) return Infinity;
        return kind === 'part' && pixels === 0 ? INSIDE_PART_PX : pixels + HANDICAP_PX[kind];
    };
    const found = least(figures, cost, REACH_PX);
    if (found?.element.closest('.left-out')) return null;
    if (found?.kind !== 'net' || !wantsPin) return found;
    if (isWiring && found.element.matches('.supply')) return found;
    const own = found.element.closest('.pin');
    const pins = figures.filter(
        ({ kind, net, element }) => kind === 'pin' && (own ? element === own : net === found.net),
    );
    return least(pins, ({ box }) => distanceTo(box, at));
}

export function figuresOf({ figures }: Drawing, thing: Thing): Figure[] {
    return figures.filter(({ kind, name }) => kind === thing.kind && name === thing.name);
}

/** Of the places that show a thing, the one that is meant. */
export function figureOf(drawing: Drawing, thing: Thing): Figure | null {
    const { near } = thing;
    return least(figuresOf(drawing, thing), ({ box, element }) =>
        near ? distanceTo(box, near) : Number(element.closest('[data-apart]') !== null),
    );
}

export function thingOf({ kind, name, box }: Figure): Thing {
    return { kind, name, near: middleOf(box) };
}
