import { useMemo } from 'preact/hooks';
import { useInquiry } from '../../state/inquiry';
import type { Entry } from './Finder';

interface Library {
    parts: { title: string; types: string[] }[];
}

/** By a part's `kind`: the letters of its reference, and a value that it might have. */
export const HABITS: Partial<Record<string, { letters: string; value?: string }>> = {
    resistor: { letters: 'R', value: '4k7' },
    'resistor-network': { letters: 'RN', value: '4k7' },
    capacitor: { letters: 'C', value: '100n' },
    inductor: { letters: 'L', value: '10mH' },
    oscillator: { letters: 'OSC', value: '4MHz' },
    diode: { letters: 'D' },
    npn: { letters: 'Q' },
    pnp: { letters: 'Q' },
    relay: { letters: 'K' },
    switch: { letters: 'SW' },
    'phone-line': { letters: 'LINE' },
    'bus-connector': { letters: 'J' },
    opaque: { letters: 'J' },
};

/** Every type in the part library, the simplest first. */
export function useTypes(): Entry[] {
    const library = useInquiry<Library>({ command: 'parts', operands: [], options: [] }).answer
        ?.json;
    return useMemo(() => {
        const entries =
            library?.parts.flatMap(({ title, types }) =>
                types.map((name) => ({ name, words: title })),
            ) ?? [];
        const isLong = ({ name }: Entry): number => Number(name.length > 3);
        return entries.sort((a, b) => isLong(a) - isLong(b));
    }, [library]);
}
