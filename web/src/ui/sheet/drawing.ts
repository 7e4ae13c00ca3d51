// The library's schematic, read by the attributes that docs/schematic.md lists. Its coordinates are
// absolute, so all of it can be measured without the browser's laying it out.
import { boxAround, cornersOf, middleOf, type Box, type Point } from './geometry';

/** Something drawn that stands for a pin, a net or a part. */
export interface Figure {
    kind: 'pin' | 'net' | 'part';
    name: string;
    net: string | null;
    box: Box;
    element: Element;
}

export interface Drawing {
    svg: SVGSVGElement;
    figures: Figure[];
    /** Without the frame, the notes and the parts that stand apart. */
    circuit: Box;
    whole: Box;
}

/** Of the font's size, for an average letter. */
const LETTER_WIDTH = 0.62;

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

function boxOf(shapes: readonly Element[]): Box {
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

/** Its symbols, and the wires and labels that are level with them. */
function circuitAmong(figures: readonly Figure[]): Box | null {
    const around = (some: readonly Figure[]): Box =>
        boxAround(some.flatMap(({ box }) => cornersOf(box)));
    const wired = figures.filter(({ element }) => !element.closest('[data-apart]'));
    const symbols = wired.filter(({ element }) => element.closest('.symbol'));
    const { top, bottom } = around(symbols);
    return symbols.length > 0
        ? around(wired.filter(({ box }) => box.top <= bottom && box.bottom >= top))
        : null;
}

export function readDrawing(text: string): Drawing {
    const parsed = new DOMParser().parseFromString(text, 'image/svg+xml').documentElement;
    const svg = document.adoptNode(parsed) as Element as SVGSVGElement;
    const { width, height } = svg.viewBox.baseVal;
    const whole = { left: 0, top: 0, right: width, bottom: height };
    // Its style element would rule the whole page; sheet.css has the same rules, beneath its own.
    for (const unwanted of svg.querySelectorAll('style, title, .paper, .frame')) unwanted.remove();
    svg.setAttribute('aria-hidden', 'true');
    const figures = [...svg.children].flatMap(figuresOf);
    return { svg, figures, whole, circuit: circuitAmong(figures) ?? whole };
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
    return found?.map(({ box }) => middleOf(box)) ?? [];
}
