import { useSignal, type Signal } from '@preact/signals';
import type { ComponentChildren, JSX, TargetedEvent, TargetedKeyboardEvent } from 'preact';
import { useState } from 'preact/hooks';
import type { Place } from '../answers';
import { dropChoice, useChoice, useRenewal } from '../choice';
import { NoWaveform } from '../EvidenceButton';
import { deviceLabels, deviceNames, hex, SIDE, STATE_WORDS } from './places';
import './port-grid.css';

const DIGITS = Array.from({ length: SIDE }, (_, digit) => digit);
const MARKS: Partial<Record<Place['state'], string>> = { may: '?', not_judged: '?' };

function moved(from: number, key: string): number | undefined {
    const column = from % SIDE;
    const moves: Partial<Record<string, number>> = {
        ArrowLeft: from - 1,
        ArrowRight: from + 1,
        ArrowUp: from - SIDE,
        ArrowDown: from + SIDE,
        Home: from - column,
        End: from - column + SIDE - 1,
    };
    return moves[key];
}

function differs(place: Place, other: Place | undefined): other is Place {
    return other !== undefined && (place.state !== other.state || place.letters !== other.letters);
}

function describe({ state, letters }: Place): string {
    return `${STATE_WORDS[state]}${letters && ` (${letters})`}`;
}

interface Props {
    label: string;
    places: readonly Place[];
    before: readonly Place[] | undefined;
    /** Stands in the readout while it has no place to tell of. */
    children: ComponentChildren;
}

interface ReadoutProps extends Omit<Props, 'label'> {
    /** A signal, so that a move of the pointer draws only this. */
    pointed: Signal<number | null>;
    chosen: number | null;
}

function Readout({ places, before, pointed, chosen, children }: ReadoutProps): JSX.Element {
    const index = pointed.value ?? chosen ?? -1;
    const [place, other] = [places[index], before?.[index]];
    return (
        <div class="ports-readout" role="status" aria-label="About this place" tabIndex={0}>
            {place ? (
                <>
                    <p>
                        <b>{place.name}</b>: {describe(place)}.{' '}
                        {differs(place, other) && (
                            <span class="verdicts-changed">was: {describe(other)}</span>
                        )}{' '}
                        {place.card.join(' ')}
                    </p>
                    {place.devices.length > 0 && (
                        <p class="faint">
                            <b>{deviceNames(place)}</b>:{' '}
                            {place.devices.map(({ text }) => text).join(' ')}
                        </p>
                    )}
                    {index === chosen && <NoWaveform evidence={place.evidence} />}
                </>
            ) : (
                children
            )}
        </div>
    );
}

/** 256 ports, or pages of memory. */
export function PortGrid({ label, places, before, children }: Props): JSX.Element {
    const { id, toggle } = useChoice();
    const pointed = useSignal<number | null>(null);
    const [focused, setFocused] = useState<number | null>(null);
    const found = places.findIndex(({ name }) => name === id);
    const chosen = found < 0 ? null : found;
    useRenewal(places[found]?.evidence);
    const stop =
        focused ??
        Math.max(
            places.findIndex(({ letters }) => letters),
            0,
        );
    const labels = deviceLabels(places);

    const indexOf = ({ target }: Event): number | null => {
        const index = (target as HTMLElement).closest('td')?.dataset.index;
        return index === undefined ? null : Number(index);
    };
    const choose = (event: Event): void => {
        const place = places[indexOf(event) ?? -1];
        if (place) toggle(place.name, place.evidence);
    };
    const press = (event: TargetedKeyboardEvent<HTMLElement>): void => {
        const to = moved(indexOf(event) ?? 0, event.key);
        if (to !== undefined) event.currentTarget.querySelectorAll('td')[to]?.focus();
        else if (event.key === 'Enter' || event.key === ' ') choose(event);
        else if (event.key === 'Escape') dropChoice();
        else return;
        event.preventDefault();
    };
    const focus = (event: TargetedEvent): void => setFocused((pointed.value = indexOf(event)));

    const cell = (index: number): JSX.Element | undefined => {
        const place = places[index];
        if (!place) return undefined;
        const devices = deviceNames(place);
        const across = labels.get(index);
        const isChanged = differs(place, before?.[index]);
        return (
            <td
                role="gridcell"
                class={`ports-cell ${place.state}${devices && ' hosts'}${isChanged ? ' changed' : ''}`}
                data-index={index}
                data-device={across?.text}
                style={across && { '--squares': across.squares }}
                tabIndex={index === stop ? 0 : -1}
                aria-selected={index === chosen}
                aria-label={`${place.name}: ${describe(place)}${devices && `; ${devices}`}${isChanged ? '; changed' : ''}`}
            >
                {place.letters}
                {MARKS[place.state]}
            </td>
        );
    };
    return (
        <div class="ports-map">
            <table
                class="ports-grid"
                role="grid"
                aria-label={label}
                onClick={choose}
                onKeyDown={press}
                onFocusIn={focus}
                onFocusOut={() => (pointed.value = null)}
                onPointerOver={(event) => (pointed.value = indexOf(event))}
                onPointerLeave={() => (pointed.value = null)}
            >
                <tbody>
                    <tr>
                        <th scope="col">
                            <span class="unseen">Row</span>
                        </th>
                        {DIGITS.map((low) => (
                            <th scope="col">{hex(low).slice(1)}</th>
                        ))}
                    </tr>
                    {DIGITS.map((high) => (
                        <tr>
                            <th scope="row">{hex(high * SIDE)}</th>
                            {DIGITS.map((low) => cell(high * SIDE + low))}
                        </tr>
                    ))}
                </tbody>
            </table>
            <Readout places={places} before={before} pointed={pointed} chosen={chosen}>
                {children}
            </Readout>
        </div>
    );
}
