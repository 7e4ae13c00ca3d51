// The readings at the waveform's cursor, and the probes, on the wires.
import { effect } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { probes, readings } from '../../state/focus';
import { spotsOf, type Drawing, type Figure } from '../../ui/sheet/drawing';
import { middleOf, type Point } from '../../ui/sheet/geometry';
import { LEVEL_WORDS } from './lookup';
import { placeVolts } from './placing';
import './levels.css';

/** Supplies stay plain, so that the signals stand out. */
function showLevels({ figures }: Drawing): void {
    const supplies = new Set(
        figures.filter(({ element }) => element.matches('.supply')).map(({ net }) => net),
    );
    for (const { net, element } of figures) {
        const reading = net === null || supplies.has(net) ? undefined : readings.value.get(net);
        const level = reading?.volts ? 'analog' : (reading?.level ?? null);
        if (level === element.getAttribute('data-level')) continue;
        if (level === null) element.removeAttribute('data-level');
        else element.setAttribute('data-level', level);
    }
}

/** The middle of a net's widest wire, or else a pin. */
function probeSpot(drawing: Drawing, name: string): Point | undefined {
    const wires = drawing.figures.filter(
        ({ net, element }) => net === name && element.matches('.wire'),
    );
    const width = ({ box }: Figure): number => box.right - box.left;
    const [widest] = wires.sort((a, b) => width(b) - width(a));
    return widest ? middleOf(widest.box) : spotsOf(drawing, name)[0];
}

function Volts({ drawing }: { drawing: Drawing }): JSX.Element {
    const nets = [...readings.value].filter(([, { volts }]) => volts).map(([net]) => net);
    const places = useMemo(() => placeVolts(drawing, nets), [drawing, nets.join('\n')]);
    const tags = [...places].map(([net, { x, y }]) => {
        const volts = readings.value.get(net)?.volts;
        return (
            <text
                key={net}
                class="schematic-volts"
                role="img"
                aria-label={`${net} is at ${volts}`}
                x={x}
                y={y}
            >
                {volts}
            </text>
        );
    });
    return <>{tags}</>;
}

/** The drawing of the card before keeps the levels that it had. */
export function Levels({ drawing, isStale }: { drawing: Drawing; isStale: boolean }): JSX.Element {
    useLayoutEffect(
        () => (isStale ? undefined : effect(() => showLevels(drawing))),
        [drawing, isStale],
    );
    const probed = probes.value.map((name) => {
        const at = probeSpot(drawing, name);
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
            {!isStale && <Volts drawing={drawing} />}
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
