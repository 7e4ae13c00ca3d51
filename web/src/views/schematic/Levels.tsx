// The readings at the waveform's cursor, and the probes, on the wires.
import { effect } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { probes, readings } from '../../state/focus';
import { spotsOf, type Drawing, type Figure } from '../../ui/sheet/drawing';
import { middleOf, type Point } from '../../ui/sheet/geometry';
import { LEVEL_WORDS } from './lookup';
import './levels.css';

function showLevels({ figures }: Drawing): void {
    for (const { net, element } of figures) {
        const reading = net === null ? undefined : readings.value.get(net);
        const level = reading?.volts ? 'analog' : (reading?.level ?? null);
        if (level === element.getAttribute('data-level')) continue;
        if (level === null) element.removeAttribute('data-level');
        else element.setAttribute('data-level', level);
    }
}

/** The middle of each net's widest wire, where there is room for a mark. */
function roomiestSpots({ figures }: Drawing): Map<string, Point> {
    const room = ({ element, box }: Figure): number =>
        element.matches('.wire, .lead') ? box.right - box.left : -1;
    const wires = figures.filter(({ net, element }) => net !== null && !element.matches('.supply'));
    return new Map(
        wires.sort((a, b) => room(a) - room(b)).map(({ net, box }) => [net ?? '', middleOf(box)]),
    );
}

export function Levels({ drawing }: { drawing: Drawing }): JSX.Element {
    useLayoutEffect(() => effect(() => showLevels(drawing)), [drawing]);
    const spots = useMemo(() => roomiestSpots(drawing), [drawing]);
    const volts = [...readings.value].map(([net, { volts }]) => {
        const at = spots.get(net);
        return (
            volts &&
            at && (
                <g key={net} transform={`translate(${at.x} ${at.y})`}>
                    <text
                        class="schematic-volts"
                        role="img"
                        aria-label={`${net} is at ${volts}`}
                        y={11}
                    >
                        {volts}
                    </text>
                </g>
            )
        );
    });
    const probed = probes.value.map((name) => {
        const at = spots.get(name) ?? spotsOf(drawing, name)[0];
        return (
            at && (
                <g key={name} transform={`translate(${at.x} ${at.y})`}>
                    <path
                        class="schematic-probe"
                        role="img"
                        aria-label={`${name} is probed`}
                        d="M0 0L-3 6L-11 14L-14 11L-6 3Z"
                    />
                </g>
            )
        );
    });
    return (
        <>
            {volts}
            {probed}
        </>
    );
}

export function LevelKey(): JSX.Element | null {
    if (readings.value.size === 0) return null;
    return (
        <ul
            class="schematic-key"
            aria-label="Levels at the waveform's cursor"
            title="Levels at the waveform's cursor"
        >
            {(['1', '0', 'z', 'x'] as const).map((level) => (
                <li key={level} data-level={level}>
                    <svg width={20} height={8} aria-hidden="true">
                        <path d="M1 4H19" />
                    </svg>
                    {LEVEL_WORDS[level]}
                </li>
            ))}
        </ul>
    );
}
