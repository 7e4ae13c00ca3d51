// What is under the pointer: its halo, its name, and what a click would do.
import type { ReadonlySignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Card } from '../../state/card';
import { probes } from '../../state/focus';
import { spotsOf, type Drawing, type Figure } from '../../ui/sheet/drawing';
import { middleOf, type Point } from '../../ui/sheet/geometry';
import { camera, inspected, looseWire, pointedOut, tool } from './bench';
import { capitalised, findNet, findPart, findPin, isAlone, readingWords } from './lookup';
import { figureAt, figureOf } from './pointing';

interface Props {
    drawing: Drawing;
    pointer: ReadonlySignal<Point | null>;
}

const TIP_GAP_PX = 16;

function outline(figures: readonly Figure[]): string {
    return figures
        .map(({ box }) => `M${box.left} ${box.top}H${box.right}V${box.bottom}H${box.left}Z`)
        .join('');
}

/** A pin lights its whole net, and a gate all the gates of its chip. */
function Halo({ drawing, figure }: { drawing: Drawing; figure: Figure }): JSX.Element {
    const path = useMemo(() => {
        const belongs = ({ kind, name, net }: Figure): boolean =>
            figure.net === null ? kind === figure.kind && name === figure.name : net === figure.net;
        return outline(drawing.figures.filter(belongs));
    }, [drawing, figure]);
    return <path class="schematic-halo" d={path} />;
}

function Target({ at, isCut = false }: { at: Point; isCut?: boolean }): JSX.Element {
    return (
        <g transform={`translate(${at.x} ${at.y})`}>
            {isCut ? (
                <path class="schematic-target cutting" d="M-6 -6L6 6M-6 6L6 -6" />
            ) : (
                <circle class="schematic-target" r={6} />
            )}
        </g>
    );
}

export function HoverMarks({ drawing, pointer }: Props): JSX.Element {
    const hovered = pointer.value && figureAt(drawing, pointer.value);
    const chosen = inspected.value && figureOf(drawing, inspected.value);
    const from = looseWire.value && figureOf(drawing, looseWire.value.from);
    const [start, end] = [
        from && middleOf(from.box),
        hovered ? middleOf(hovered.box) : pointer.value,
    ];
    const isCutting = tool.value === 'cut' && !looseWire.value;
    return (
        <>
            {chosen && <Halo drawing={drawing} figure={chosen} />}
            {hovered && hovered !== chosen && <Halo drawing={drawing} figure={hovered} />}
            {chosen?.kind === 'pin' && <Target at={middleOf(chosen.box)} />}
            {hovered?.kind === 'pin' && <Target at={middleOf(hovered.box)} isCut={isCutting} />}
            {pointedOut.value
                .flatMap((name) => spotsOf(drawing, name))
                .map((at) => (
                    <Target at={at} />
                ))}
            {start && <Target at={start} />}
            {start && end && (
                <path class="schematic-band" d={`M${start.x} ${start.y}L${end.x} ${end.y}`} />
            )}
        </>
    );
}

function describe(card: Card, { kind, name }: Figure): string {
    if (kind === 'part') return capitalised(findPart(card, name)?.looks ?? '');
    if (kind === 'net') {
        const pins = findNet(card, name)?.pins ?? [];
        return pins.length > 6 ? `${pins.length} pins` : pins.join(', ');
    }
    const found = findPin(card, name);
    if (!found) return '';
    const { pin, part } = found;
    const net = findNet(card, pin.net);
    const place = isAlone(card, pin)
        ? 'joined to no simulated part'
        : net?.named
          ? `on ${net.name}`
          : null;
    return [`${pin.name} of the ${part.type}`, part.left_out ?? place].filter(Boolean).join(', ');
}

function clickWords({ kind, name }: Figure): string {
    if (looseWire.value) return `Click to bridge it to ${looseWire.value.from.name}`;
    if (tool.value)
        return tool.value === 'cut' ? 'Click to cut it free' : 'Click to start a wire here';
    if (kind === 'net')
        return probes.value.includes(name) ? 'Click to take the probe off' : 'Click to probe it';
    return kind === 'pin'
        ? 'Click to cut, bridge or probe it'
        : 'Click to change it, or read about it';
}

/** It stands on the side of the pointer that has more room. */
export function Tip({ drawing, pointer, card }: Props & { card: Card }): JSX.Element | null {
    const figure = pointer.value && !inspected.value && figureAt(drawing, pointer.value);
    if (!pointer.value || !figure) return null;
    const { x, y } = camera.toPixels(pointer.value);
    const { width, height } = camera.size.value;
    const place = {
        ...(x < width / 2 ? { left: x + TIP_GAP_PX } : { right: width - x + TIP_GAP_PX }),
        ...(y < height / 2 ? { top: y + TIP_GAP_PX } : { bottom: height - y + TIP_GAP_PX }),
    };
    return (
        <div class="schematic-tip" role="tooltip" style={place}>
            <p>
                <strong>{figure.name}</strong> {readingWords(figure.net)}
            </p>
            <p>{describe(card, figure)}</p>
            <p class="faint">{clickWords(figure)}</p>
        </div>
    );
}
