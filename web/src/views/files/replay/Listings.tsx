// The lists of a replay, a page at a time.
import type { ComponentChild, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../../../ui/Button';
import { Tabs } from '../../../ui/Tabs';

/** As docs/replay.md lists it. The optional keys need a card. */
export interface Replayed {
    cycles: Record<string, number>;
    instruction_count: number;
    instructions: { ns: number; pc: number | null; text: string; bytes: number[] }[];
    bus_cycles: { ns: number; kind: string; address: number | null; data: number | null }[];
    lists_complete: boolean;
    channels: {
        name: string;
        use: 'line' | 'card' | 'repeat' | 'ignored';
        signal: string | null;
    }[];
    missing: string[];
    notes: string[];
    verdict?: 'differs' | 'agrees' | 'inconclusive' | null;
    mismatches?: number;
    differences?: {
        ns: number;
        duration_ns: number;
        signal: string;
        captured: string;
        simulated: string;
    }[];
    signals?: {
        signal: string;
        compared: number;
        changes: number;
        mismatches: number;
        remark: string;
    }[];
    findings?: { severity: string; message: string }[];
    assumptions?: string[];
}

interface Listing {
    name: string;
    count: number;
    headings: readonly string[];
    rows: (from: number, to: number) => ComponentChild[][];
}

const PAGE_ROWS = 100;
const USES = {
    line: 'A bus line',
    card: 'On the card',
    repeat: 'A second probe',
    ignored: 'Ignored',
};

function hex(value: number | null, digits: number): string {
    return value?.toString(16).toUpperCase().padStart(digits, '0') ?? '?'.repeat(digits);
}

function micros(ns: number): string {
    return (ns / 1000).toFixed(3);
}

function listing<Item>(
    name: string,
    items: readonly Item[] | undefined,
    headings: string[],
    cells: (item: Item) => ComponentChild[],
): Listing {
    return {
        name,
        headings,
        count: items?.length ?? 0,
        rows: (from, to) => items?.slice(from, to).map(cells) ?? [],
    };
}

interface Props {
    replayed: Replayed;
    onShow: (pins: readonly string[]) => void;
}

function listingsOf({ replayed, onShow }: Props): Listing[] {
    const link = (signal: string): JSX.Element => (
        <button
            type="button"
            class="files-link"
            title="Show it on the schematic"
            onClick={() => onShow([signal])}
        >
            {signal}
        </button>
    );
    return [
        listing(
            'Mismatches',
            replayed.differences,
            ['Time, µs', 'Signal', 'Captured', 'Netlist', 'For at least, µs'],
            (row) => [
                micros(row.ns),
                link(row.signal),
                row.captured,
                row.simulated,
                micros(row.duration_ns),
            ],
        ),
        listing(
            'Instructions',
            replayed.instructions,
            ['Time, µs', 'PC', 'Bytes', 'Instruction'],
            (row) => [
                micros(row.ns),
                hex(row.pc, 4),
                row.bytes.map((byte) => hex(byte, 2)).join(' '),
                row.text,
            ],
        ),
        listing('Cycles', replayed.bus_cycles, ['Time, µs', 'Cycle', 'Address', 'Data'], (row) => [
            micros(row.ns),
            row.kind,
            hex(row.address, 4),
            hex(row.data, 2),
        ]),
        listing(
            'Compared',
            replayed.signals,
            ['Signal', 'Compared', 'Changes alike', 'Mismatches', 'Remark'],
            (row) => [link(row.signal), row.compared, row.changes, row.mismatches, row.remark],
        ),
        listing('Channels', replayed.channels, ['Channel', 'Taken as', 'Use'], (row) => [
            row.name,
            row.signal,
            USES[row.use],
        ]),
        listing('Findings', replayed.findings, ['Severity', 'Finding'], (row) => [
            row.severity,
            row.message,
        ]),
    ].filter(({ count }) => count > 0);
}

export function Listings(props: Props): JSX.Element | null {
    const [wanted, setWanted] = useState({ name: '', from: 0 });
    const listings = listingsOf(props);
    const shown = listings.find(({ name }) => name === wanted.name) ?? listings[0];
    if (!shown) return null;
    const from = shown.name === wanted.name && wanted.from < shown.count ? wanted.from : 0;
    const to = Math.min(from + PAGE_ROWS, shown.count);
    const turn = (by: number): void => setWanted({ name: shown.name, from: from + by * PAGE_ROWS });
    return (
        <div>
            <div class="files-listing-head row">
                <Tabs
                    label="Lists"
                    chosen={shown.name}
                    onChoose={(name) => setWanted({ name, from: 0 })}
                    tabs={listings.map(({ name, count }) => ({
                        name,
                        label: `${name} (${count})`,
                    }))}
                />
                <div class="grow" />
                {shown.count > PAGE_ROWS && (
                    <>
                        <span class="faint">
                            {from + 1} to {to}
                        </span>
                        <Button disabled={from === 0} onClick={() => turn(-1)}>
                            Earlier
                        </Button>
                        <Button disabled={to === shown.count} onClick={() => turn(1)}>
                            Later
                        </Button>
                    </>
                )}
            </div>
            <table class="files-table" aria-label={shown.name}>
                <thead>
                    <tr>
                        {shown.headings.map((heading) => (
                            <th>{heading}</th>
                        ))}
                    </tr>
                </thead>
                <tbody>
                    {shown.rows(from, to).map((cells) => (
                        <tr>
                            {cells.map((cell) => (
                                <td>{cell}</td>
                            ))}
                        </tr>
                    ))}
                </tbody>
            </table>
            {!props.replayed.lists_complete && (
                <p class="faint padded">The lists are cut short. Use Skip to see later parts.</p>
            )}
        </div>
    );
}
