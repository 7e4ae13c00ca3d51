import { effect, untracked } from '@preact/signals';
import { Scan, ScanText, ZoomIn, ZoomOut } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { Button } from '../Button';
import type { Camera } from './camera';
import { spotsOf, type Drawing } from './drawing';
import { boxAround, cornersOf, touch, type Box } from './geometry';
import { steer, ZOOM_STEP, type Pointing } from './gestures';
import './sheet.css';

interface Props extends Pointing {
    label: string;
    drawing: Drawing;
    /** The view starts afresh when this changes. */
    board: string;
    camera: Camera;
    lit: readonly string[];
    /** The view does not move to what is lit. */
    stays?: boolean;
    /** SVG, laid over the drawing and in its units. */
    marks?: ComponentChildren;
    children?: ComponentChildren;
}

/** Below this scale the small print gives way to larger names. */
const FAR_SCALE = 0.7;
/** Below this no text can be read, and a large board would take seconds to set it. */
const WORDLESS_SCALE = 0.15;
/** Of a drawing with more, the browser is given only those near the view. */
const MOST_PIECES = 1500;
const NEAR_UNITS = 300;
const RING_RADIUS = 13;

function leaveOutDistant({ pieces }: Drawing, inView: Box): void {
    const near = boxAround(cornersOf(inView), NEAR_UNITS);
    for (const { element, box } of pieces) element.classList.toggle('distant', !touch(near, box));
}

/** The whole drawing is one layer that slides, so that a pan need not paint it again. */
function place(drawing: Drawing, overlay: SVGSVGElement | null, camera: Camera): void {
    const { svg, pieces, shelves, whole } = drawing;
    const { scale } = camera.aim.value;
    const { left, top, right, bottom } = camera.inView.value;
    svg.style.width = `${whole.right * scale}px`;
    svg.style.height = `${whole.bottom * scale}px`;
    svg.style.translate = `${Math.round(-left * scale)}px ${Math.round(-top * scale)}px`;
    svg.classList.toggle('far', scale < FAR_SCALE);
    svg.classList.toggle('wordless', scale < WORDLESS_SCALE);
    if (pieces.length > MOST_PIECES) leaveOutDistant(drawing, camera.inView.value);
    for (const shelf of shelves) {
        const isLeftOut = camera.shelvesLeftOut.value.includes(shelf);
        for (const element of shelf.elements) element.classList.toggle('left-out', isLeftOut);
    }
    overlay?.setAttribute('viewBox', `${left} ${top} ${right - left} ${bottom - top}`);
    overlay?.style.setProperty('--pixel', `${1 / scale}`);
}

/** A drawing that can be moved and zoomed, with rings round the `lit` pins, parts and nets. */
export function Viewport(props: Props): JSX.Element {
    const { drawing, camera, lit } = props;
    const stage = useRef<HTMLDivElement>(null);
    const overlay = useRef<SVGSVGElement>(null);
    const hear = useRef<Pointing>(props);
    hear.current = props;
    const litNames = lit.join('\n');
    const rings = useMemo(
        () => lit.flatMap((name) => spotsOf(drawing, name).map((spot) => ({ name, ...spot }))),
        [drawing, litNames],
    );

    useLayoutEffect(() => {
        const element = stage.current;
        if (!element) return;
        const measure = (): void => {
            camera.size.value = { width: element.clientWidth, height: element.clientHeight };
        };
        const observer = new ResizeObserver(measure);
        const listening = new AbortController();
        measure();
        observer.observe(element);
        steer(element, camera, hear, listening.signal);
        return () => {
            observer.disconnect();
            listening.abort();
        };
    }, [camera]);

    // A large board has tens of thousands of shapes, so they are kept away from Preact.
    useLayoutEffect(() => {
        untracked(() => camera.look(drawing, props.board));
        overlay.current?.before(drawing.svg);
        const stop = effect(() => place(drawing, overlay.current, camera));
        return () => {
            stop();
            drawing.svg.remove();
        };
    }, [drawing, camera]);

    useLayoutEffect(() => camera.reveal(props.stays ? [] : rings), [litNames]);

    return (
        <div class="sheet">
            <div
                ref={stage}
                class="sheet-stage"
                role="application"
                tabIndex={0}
                aria-label={`${props.label}. Arrows move it, + and - zoom, and 0 fits it.`}
            >
                <svg ref={overlay} class="sheet-marks">
                    {rings.map(({ name, x, y }) => (
                        <circle
                            class="sheet-ring"
                            role="img"
                            aria-label={`${name} is ringed`}
                            cx={x}
                            cy={y}
                            r={RING_RADIUS}
                        />
                    ))}
                    {props.marks}
                </svg>
            </div>
            <div class="sheet-zoom">
                <Button icon={ZoomIn} label="Zoom in" onClick={() => camera.zoom(ZOOM_STEP)} />
                <Button
                    icon={ZoomOut}
                    label="Zoom out"
                    onClick={() => camera.zoom(1 / ZOOM_STEP)}
                />
                {camera.isFitted.value ? (
                    <Button
                        icon={ScanText}
                        label="Show the whole sheet, with its power pins, spare parts and notes"
                        onClick={() => camera.showAll()}
                    />
                ) : (
                    <Button icon={Scan} label="Fit the circuit" onClick={() => camera.fit()} />
                )}
            </div>
            {props.children}
        </div>
    );
}
