// The library's schematic, read by the attributes that docs/schematic.md lists. Its coordinates are
// absolute, so all of it can be measured without the browser's laying it out.
import { boxAround, cornersOf, holds, middleOf, type Box, type Point } from './geometry';

/** Something drawn that stands for a pin, a net or a part. */
export interface Figure {
    kind: 'pin' | 'net' | 'part';
    name: string;
    net: string | null;
    box: Box;
    element: Element;
}

/** What stands apart from the circuit: power pins, spare gates, the notes. */
export interface Shelf {
    box: Box;
    elements: ReadonlySet<Element>;
}

/** A symbol, a wire or a label: the least that can be left out of a view. */
export interface Piece {
    box: Box;
    element: Element;
}

export interface Drawing {
    svg: SVGSVGElement;
    figures: Figure[];
    pieces: Piece[];
    shelves: Shelf[];
    /** All but the shelves. */
    circuit: Box;
    whole: Box;
}

/** Of the font's size, for an average letter. */
const LETTER_WIDTH = 0.62;
/** How far a label may hang below its symbol. */
const LABEL_DROP = 30;

function pointsOfText(text: Element, at: Point): Point[] {
    const size = Number(text.getAttribute('font-size'));
    const width = text.textContent.length * size * LETTER_WIDTH;
    const anchor = text.getAttribute('text-anchor');
    const left = at.x - (anchor === 'end' ? width : anchor === 'middle' ? width / 2 : 0);
    return [...cornersOf({ left, top: at.y - size, right: left + width, bottom: at.y })];
}

function pointsOf(shape: Element): Point[] {
    const number = (name: string): number => Number(shape.getAttribute(name));
    if (shape.localName === 'text') return pointsOfText(shape, { x: number('x'), y: number('y') });
    if (shape.localName === 'circle')
        return [...cornersOf(boxAround([{ x: number('cx'), y: number('cy') }], number('r')))];
    const pairs = shape.getAttribute('d')?.matchAll(/(-?\d+) (-?\d+)/g) ?? [];
    return [...pairs].map(([, x, y]) => ({ x: Number(x), y: Number(y) }));
}

export function boxOf(shapes: readonly Element[]): Box {
    return boxAround(shapes.flatMap(pointsOf));
}

function figure(kind: Figure['kind'], name: string | null, element: Element, box: Box): Figure[] {
    const net = element.closest('[data-net]')?.getAttribute('data-net') ?? null;
    return name !== null && box.left <= box.right ? [{ kind, name, net, box, element }] : [];
}

/** The pin is its first lead and any cut, or in a list of unconnected pins its words. The rest is its net. */
function figuresOfPin(pin: Element): Figure[] {
    const shapes = [...pin.children];
    const [lead, ...wires] = shapes.filter((shape) => shape.matches('.lead'));
    const cuts = shapes.filter((shape) => shape.matches('.cut:not(.fine)'));
    const net = pin.getAttribute('data-net');
    return [
        ...figure('pin', pin.getAttribute('data-pin'), pin, boxOf(lead ? [lead, ...cuts] : shapes)),
        ...wires.flatMap((wire) => figure('net', net, wire, boxOf([wire]))),
        ...shapes
            .filter((shape) => shape.matches('.supply'))
            .flatMap((supply) => figure('net', net, supply, boxOf([...supply.children]))),
    ];
}

function figuresOfSymbol(symbol: Element): Figure[] {
    const shapes = [...symbol.children];
    const pins = shapes.filter((shape) => shape.matches('.pin')).flatMap(figuresOfPin);
    const box = boxOf(shapes.filter((shape) => shape.matches('path, circle')));
    const [finger] = pins;
    // A flag shows a signal's name, and so it stands for the net more than for the connector.
    if (finger?.net && shapes.some((shape) => shape.matches('.flag')))
        return [{ kind: 'net', name: finger.net, net: finger.net, box, element: symbol }, ...pins];
    const ref = symbol.getAttribute('data-ref');
    const names = shapes.filter((shape) => shape.matches('.ref, .value'));
    return [
        ...figure('part', ref, symbol, box),
        ...names.flatMap((name) => figure('part', ref, name, boxOf([name]))),
        ...pins,
    ];
}

function figuresOf(element: Element): Figure[] {
    if (element.matches('.symbol')) return figuresOfSymbol(element);
    const net = element.getAttribute('data-net');
    return net === null ? [] : figure('net', net, element, boxOf([element, ...element.children]));
}

function around(figures: readonly Figure[]): Box {
    return boxAround(figures.flatMap(({ box }) => cornersOf(box)));
}

/** Wires and labels do not say that they are on a shelf, so they go by where they lie. */
function shelfUnder(caption: Element, figures: readonly Figure[]): Shelf {
    const head = [caption.previousElementSibling ?? caption, caption];
    const symbols = figures.filter(
        ({ element }) =>
            element.closest('[data-apart]')?.getAttribute('data-apart') === caption.textContent,
    );
    const box = boxAround([...cornersOf(boxOf(head)), ...cornersOf(around(symbols))]);
    const reach = { ...box, bottom: box.bottom + LABEL_DROP };
    const wiring = figures.filter(
        ({ element, box }) => holds(reach, box) && !element.closest('.symbol'),
    );
    const elements = [...symbols, ...wiring].map(
        ({ element }) => element.closest('.symbol') ?? element,
    );
    return { box, elements: new Set([...head, ...elements]) };
}

export function readDrawing(text: string): Drawing {
    const parsed = new DOMParser().parseFromString(text, 'image/svg+xml').documentElement;
    const svg = document.adoptNode(parsed) as Element as SVGSVGElement;
    const { width, height } = svg.viewBox.baseVal;
    const whole = { left: 0, top: 0, right: width, bottom: height };
    // Its style element would rule the whole page; sheet.css has the same rules, beneath its own.
    for (const unwanted of svg.querySelectorAll('style, title, .paper, .frame')) unwanted.remove();
    svg.setAttribute('aria-hidden', 'true');
    const drawn = [...svg.children].map((element) => ({ element, own: figuresOf(element) }));
    const figures = drawn.flatMap(({ own }) => own);
    const pieces = drawn
        .filter(({ own }) => own.length > 0)
        .map(({ element, own }) => ({ element, box: around(own) }));
    const shelves = [
        ...[...svg.querySelectorAll('.caption')].map((caption) => shelfUnder(caption, figures)),
        ...[...svg.querySelectorAll('.footer')].map((footer) => ({
            box: boxOf([...footer.children]),
            elements: new Set([footer]),
        })),
    ];
    const wired = figures.filter(
        ({ element }) =>
            !shelves.some(({ elements }) => elements.has(element.closest('.symbol') ?? element)),
    );
    return {
        svg,
        figures,
        pieces,
        shelves,
        whole,
        circuit: wired.length > 0 ? around(wired) : whole,
    };
}

/** Where a pin is drawn, or each pin of a part or a net. */
export function spotsOf({ figures }: Drawing, name: string): Point[] {
    const pins = figures.filter(({ kind }) => kind === 'pin');
    // The resistor RN1:3 is drawn as part of RN1.
    const ref = name.replace(/:\d+(\.\w+)?$/, '');
    const meanings = [
        (pin: Figure): boolean => pin.name === name,
        (pin: Figure): boolean => pin.name.startsWith(`${ref}.`),
        (pin: Figure): boolean => pin.net === name,
    ];
    const found = meanings.map((means) => pins.filter(means)).find(({ length }) => length > 0);
    // A pin that gates share is on the spare ones too, and they would draw the view away.
    const wired = found?.filter(({ element }) => !element.closest('[data-apart]')) ?? [];
    return (wired.length > 0 ? wired : (found ?? [])).map(({ box }) => middleOf(box));
}
