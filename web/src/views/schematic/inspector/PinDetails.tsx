import { Activity, Bandage, Cable, Scissors } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Card, Net, Part, Pin } from '../../../state/card';
import { probes, toggleProbe } from '../../../state/focus';
import { addEdits, work } from '../../../state/work';
import { Button } from '../../../ui/Button';
import { useAttempt } from '../../../ui/attempt';
import { inspected, startWire, takeOutEdits, type Thing } from '../bench';
import { capitalised, findNet, isAlone, readingWords } from '../lookup';
import { Doubt, Heading, Link } from './parts';

const MOST_PINS_NAMED = 16;

function PinLinks({ pins }: { pins: readonly string[] }): JSX.Element {
    const more = pins.length - MOST_PINS_NAMED;
    return (
        <>
            {pins.slice(0, MOST_PINS_NAMED).map((name, index) => (
                <>
                    {index > 0 && ', '}
                    <Link kind="pin" name={name} />
                </>
            ))}
            {more > 0 && ` and ${more} more`}
        </>
    );
}

function BridgeButton({ thing }: { thing: Thing }): JSX.Element {
    return (
        <Button icon={Cable} onClick={() => startWire(thing)}>
            Bridge to…
        </Button>
    );
}

function ProbeButton({ name }: { name: string }): JSX.Element {
    return (
        <Button
            icon={Activity}
            aria-pressed={probes.value.includes(name)}
            onClick={() => toggleProbe(name)}
        >
            Probe
        </Button>
    );
}

export function NetDetails({ net }: { net: Net }): JSX.Element {
    return (
        <>
            <Heading name={net.name} words={readingWords(net.name)} />
            <div class="row">
                <ProbeButton name={net.name} />
                <BridgeButton thing={{ kind: 'net', name: net.name }} />
            </div>
            <p>
                This net joins <PinLinks pins={net.pins} />.
            </p>
        </>
    );
}

/** A cut of the user's own is taken back. One that the revision made is bridged. */
function mend(pin: string, trace: string): Promise<string | null> {
    const own = work.value.edits.lastIndexOf(`cut ${pin}`);
    return own < 0 ? addEdits(`jumper ${pin},${trace}`) : takeOutEdits((_, index) => index === own);
}

interface Props {
    card: Card;
    part: Part;
    pin: Pin;
    thing: Thing;
    drawn: Element | undefined;
}

export function PinDetails({ card, part, pin, thing, drawn }: Props): JSX.Element {
    const [attempt, refusal] = useAttempt();
    const close = (): void => void (inspected.value = null);
    const net = findNet(card, pin.net);
    const cutFrom = drawn?.getAttribute('data-cut-from');
    const alone = isAlone(card, pin);
    const others = net?.pins.filter((name) => name !== pin.pin) ?? [];
    return (
        <>
            <Heading
                name={pin.pin}
                words={[!pin.pin.endsWith(`.${pin.name}`) && pin.name, readingWords(pin.net)]
                    .filter(Boolean)
                    .join(', ')}
            />
            <div class="row">
                {alone && cutFrom ? (
                    <Button icon={Bandage} onClick={() => attempt(mend(pin.pin, cutFrom), close)}>
                        Mend the cut
                    </Button>
                ) : (
                    <Button
                        icon={Scissors}
                        disabled={alone}
                        onClick={() => attempt(addEdits(`cut ${pin.pin}`), close)}
                    >
                        Cut
                    </Button>
                )}
                <BridgeButton thing={thing} />
                {part.left_out === null && <ProbeButton name={pin.pin} />}
            </div>
            {refusal}
            <p>
                {pin.words && `${capitalised(pin.words)}. `}
                {cutFrom && `It was cut from ${cutFrom}. `}
                {net?.named && !alone && (
                    <>
                        It is on <Link kind="net" name={net.name} />.{' '}
                    </>
                )}
                {others.length > 0 ? (
                    <>
                        It is joined to <PinLinks pins={others} />.
                    </>
                ) : (
                    part.left_out === null && 'No simulated part of the card is joined to it.'
                )}
            </p>
            <p class="faint">
                <Link kind="part" name={part.ref} /> is {part.looks}.
            </p>
            <Doubt part={part} />
        </>
    );
}
