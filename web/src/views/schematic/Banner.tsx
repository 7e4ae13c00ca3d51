import { X } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Card } from '../../state/card';
import { lit } from '../../state/focus';
import { Button } from '../../ui/Button';
import { Notice } from '../../ui/Notice';
import { endWire, looseWire, refusal, takeTool, tool } from './bench';

const MOST_SUPPLIES = 5;
const MOST_NAMED = 4;

/** What to do next with the tool. It lies over the foot, where it hides no pin. */
export function Instruction({ card }: { card: Card | null }): JSX.Element | null {
    if (looseWire.value) {
        const supplies = card?.nets.filter((net) => net.supply_volts !== null && net.named) ?? [];
        supplies.sort((a, b) => b.pins.length - a.pins.length);
        return (
            <div class="schematic-instruction" role="group" aria-label="The other end">
                <span>
                    Bridge <strong>{looseWire.value.from.name}</strong> to a pin that you click or
                    search for{supplies.length > 0 && ', or to'}
                </span>
                {supplies.slice(0, MOST_SUPPLIES).map(({ name }) => (
                    <Button key={name} onClick={() => void endWire(name)}>
                        {name}
                    </Button>
                ))}
                <Button icon={X} label="Cancel the bridge" onClick={() => takeTool(tool.value)} />
            </div>
        );
    }
    return (
        tool.value && (
            <div class="schematic-instruction" role="status">
                {tool.value === 'cut'
                    ? 'Click a pin, or a trace near it, to cut that pin free.'
                    : 'Click the two pins that a wire is to join.'}
                <Button icon={X} label="Put the tool down" onClick={() => takeTool(null)} />
            </div>
        )
    );
}

/** At the top of the sheet: what was refused, and what is ringed. */
export function Banner(): JSX.Element {
    const more = lit.value.length - MOST_NAMED;
    return (
        <div class="schematic-banner" aria-live="polite">
            {refusal.value !== null && (
                <Notice tone="bad">
                    <div class="row">
                        <p class="grow">{refusal.value}</p>
                        <Button icon={X} label="Close" onClick={() => (refusal.value = null)} />
                    </div>
                </Notice>
            )}
            {lit.value.length > 0 && (
                <div class="schematic-chip">
                    <span>
                        Ringed: {lit.value.slice(0, MOST_NAMED).join(', ')}
                        {more > 0 && ` and ${more} more`}
                    </span>
                    <Button icon={X} label="Clear the rings" onClick={() => (lit.value = [])} />
                </div>
            )}
        </div>
    );
}
