// A board file of one's own, from nothing or from a shipped board.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { files } from '../../state/files';
import { copyCard } from '../../state/folder/bench';
import {
    BOARD_FILE,
    freePath,
    reservedNames,
    safePath,
    SHIPPED_BOARDS,
    type ShippedBoards,
} from '../../state/folder/names';
import { useInquiry } from '../../state/inquiry';
import { freshWork } from '../../state/work';
import { Button } from '../../ui/Button';
import { Field } from '../../ui/Field';
import { Notice } from '../../ui/Notice';
import { usePinouts } from './DesignImport';
import { putOnBench } from './kinds';

function blankBoard(name: string, connector: string): Uint8Array {
    const board = {
        format: 'sideport-board/1',
        name,
        parts: { J1: { type: connector } },
        nets: {},
    };
    return new TextEncoder().encode(`${JSON.stringify(board, null, 2)}\n`);
}

async function startCard(name: string, start: string, isBlank: boolean): Promise<string | null> {
    const folder = freePath(
        safePath(name.replace(/[/\\]/g, '-'), await reservedNames()),
        files.value,
    );
    const path = `${folder}/${BOARD_FILE}`;
    if (isBlank) return putOnBench(path, [[path, blankBoard(name, start)]]);
    const { error, written } = await copyCard(freshWork(start), folder);
    return error ?? putOnBench(path, [...written]);
}

export function NewCard(): JSX.Element {
    const connectors = usePinouts().filter((pinout) => pinout !== 'auto');
    const shipped = useInquiry<ShippedBoards>(SHIPPED_BOARDS).answer?.json?.boards ?? [];
    const [name, setName] = useState('my-card');
    const [chosen, setChosen] = useState<string>();
    const [refusal, setRefusal] = useState<string | null>(null);
    const start = chosen ?? connectors[0];
    const submit = (event: Event): void => {
        event.preventDefault();
        if (start) void startCard(name, start, connectors.includes(start)).then(setRefusal);
    };
    return (
        <form class="stack" aria-label="Start a new card" onSubmit={submit}>
            <p class="faint">
                You need only the card and a meter. Add its parts on the schematic, and bridge the
                pins between which the meter beeps.
            </p>
            <Field label="Start from">
                <select value={start} onChange={(event) => setChosen(event.currentTarget.value)}>
                    {connectors.map((type) => (
                        <option key={type} value={type}>
                            A blank card with the connector {type}
                        </option>
                    ))}
                    {shipped.map((board) => (
                        <option key={board.name} value={board.name}>
                            A copy of {board.title}
                        </option>
                    ))}
                </select>
            </Field>
            <div class="files-options bare">
                <Field label="Name">
                    <input
                        required
                        maxLength={60}
                        value={name}
                        onInput={(event) => setName(event.currentTarget.value)}
                    />
                </Field>
                <Button kind="primary" type="submit" disabled={!start}>
                    Start the card
                </Button>
            </div>
            {refusal && <Notice tone="bad">{refusal}</Notice>}
        </form>
    );
}
