// Finding things in the card's description, and in the readings.
import type { Card, Net, Part, Pin } from '../../state/card';
import { readings } from '../../state/focus';

export const LEVEL_WORDS = { 1: 'high', 0: 'low', z: 'floating', x: 'unknown' } as const;

export function findPart(card: Card, ref: string): Part | undefined {
    return card.parts.find((part) => part.ref === ref);
}

export function findNet(card: Card, name: string | null): Net | undefined {
    return card.nets.find((net) => net.name === name);
}

export function findPin(card: Card, name: string): { part: Part; pin: Pin } | undefined {
    const part = card.parts.find(({ pins }) => pins.some(({ pin }) => pin === name));
    const pin = part?.pins.find(({ pin }) => pin === name);
    return part && pin && { part, pin };
}

/** Whether the pin reaches no supply and no other simulated pin. */
export function isAlone(card: Card, pin: Pin): boolean {
    const net = findNet(card, pin.net);
    return !net || (net.supply_volts === null && net.pins.every((name) => name === pin.pin));
}

/** "high", "0.74 V", or nothing. */
export function readingWords(net: string | null): string {
    const reading = net === null ? undefined : readings.value.get(net);
    return [reading?.level && LEVEL_WORDS[reading.level], reading?.volts]
        .filter(Boolean)
        .join(', ');
}

export function capitalised(words: string): string {
    return words.charAt(0).toUpperCase() + words.slice(1);
}
