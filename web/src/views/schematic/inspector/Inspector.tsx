import { X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Card } from '../../../state/card';
import { Button } from '../../../ui/Button';
import type { Drawing, Figure } from '../../../ui/sheet/drawing';
import { cornersOf, middleOf } from '../../../ui/sheet/geometry';
import { camera, inspected, looseWire, type Thing } from '../bench';
import { findNet, findPart, findPin } from '../lookup';
import { figureOf } from '../pointing';
import { PartDetails } from './PartDetails';
import { NetDetails, PinDetails } from './PinDetails';
import './inspector.css';

const GAP_PX = 14;
const MARGIN_PX = 6;

/** Beside a part. Below a pin or a net, whose wires mostly run sideways and should stay in sight. */
function place(popover: HTMLElement, figure: Figure | null): void {
    const stage = popover.parentElement?.getBoundingClientRect();
    if (!stage) return;
    const [first, last] = cornersOf(figure?.box ?? camera.inView.value);
    const [from, to] = [camera.toPixels(first), camera.toPixels(last)];
    const { width, height } = popover.getBoundingClientRect();
    const [right, left] = [stage.left + to.x + GAP_PX, stage.left + from.x - GAP_PX - width];
    const side = right + width <= stage.right ? right : left >= 0 ? left : null;
    const beside = figure?.kind === 'part' ? side : null;
    const top = stage.top + (beside === null ? to.y + 2 * GAP_PX : from.y - 2 * GAP_PX);
    const within = (wanted: number, most: number): string =>
        `${Math.max(Math.min(wanted, most - MARGIN_PX), MARGIN_PX)}px`;
    popover.style.left = within(
        beside ?? stage.left + (from.x + to.x - width) / 2,
        innerWidth - width,
    );
    popover.style.top = within(top, innerHeight - height);
}

function detailsOf(card: Card, thing: Thing, figure: Figure | null): JSX.Element | undefined {
    if (thing.kind === 'part') {
        const part = findPart(card, thing.name);
        return part && <PartDetails card={card} part={part} thing={thing} />;
    }
    if (thing.kind === 'net') {
        const net = findNet(card, thing.name);
        return net && <NetDetails net={net} />;
    }
    const found = findPin(card, thing.name);
    return found && <PinDetails {...found} card={card} thing={thing} drawn={figure?.element} />;
}

/** In the midst of a redraw, focus() would lay the whole page out once more. */
function focusSoon(element: HTMLElement | null | undefined): void {
    requestAnimationFrame(() => {
        if (document.activeElement === document.body) element?.focus({ preventScroll: true });
    });
}

function Popup({
    thing,
    figure,
    children,
}: {
    thing: Thing;
    figure: Figure | null;
    children: JSX.Element;
}): JSX.Element {
    const popover = useRef<HTMLDivElement>(null);
    const close = (): void => {
        if (inspected.value === thing) inspected.value = null;
    };
    useLayoutEffect(() => {
        const element = popover.current;
        const opener = document.activeElement as HTMLElement | null;
        element?.showPopover();
        // The focus is on no button, so that a second press of Enter cuts nothing.
        element?.focus({ preventScroll: true });
        return () => {
            const search = element
                ?.closest('.panel')
                ?.querySelector<HTMLElement>('[role=combobox]');
            if (element?.contains(document.activeElement))
                focusSoon(looseWire.peek() && !thing.near ? search : opener);
        };
    }, []);
    useLayoutEffect(() => {
        if (!figure) return;
        camera.anchor = figure;
        if (!thing.near) camera.reveal([middleOf(figure.box)]);
    }, [figure]);
    useLayoutEffect(() => {
        const element = popover.current;
        if (!element) return;
        const observer = new ResizeObserver(() => place(element, figure));
        observer.observe(element);
        return () => observer.disconnect();
    }, [figure, camera.inView.value]);
    return (
        <div
            ref={popover}
            class="popover schematic-inspector"
            popover="auto"
            role="dialog"
            aria-label={thing.name}
            tabIndex={-1}
            onToggle={(event) => event.newState === 'closed' && close()}
        >
            {children}
            <Button icon={X} label="Close" onClick={close} />
        </div>
    );
}

/** What can be read about the inspected thing, and done to it. */
export function Inspector({
    drawing,
    card,
}: {
    drawing: Drawing | null;
    card: Card;
}): JSX.Element | null {
    const thing = inspected.value;
    const figure = thing && drawing && figureOf(drawing, thing);
    const details = thing && detailsOf(card, thing, figure);
    return thing && details ? (
        <Popup key={thing} thing={thing} figure={figure}>
            {details}
        </Popup>
    ) : null;
}
