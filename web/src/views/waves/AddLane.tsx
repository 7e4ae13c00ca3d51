import { Plus } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { probes, toggleProbe } from '../../state/focus';
import { Button } from '../../ui/Button';
import { Popover } from '../../ui/Popover';
import type { Recording } from './recording';
import { addLanes, lanesOf, MOST_LANES, resetLanes, rows } from './rows';
import { take } from './view';
import './add-lane.css';

const MOST_LISTED = 60;

/** Each name that can be shown, and what it is. */
function choicesOf({ lanes, netOf }: Recording): Map<string, string> {
    const choices = new Map([...lanes.values()].map(({ name, scope }) => [name, scope]));
    for (const [name, net] of netOf)
        choices.set(name, name === net.name ? 'net' : `on ${net.name}`);
    return choices;
}

function Finder({ recording, close }: { recording: Recording; close: () => void }): JSX.Element {
    const [text, setText] = useState('');
    const sought = text.trim().toLowerCase();
    const shown = new Set(rows.value.map(({ key }) => key));
    const isFull = rows.value.filter(({ parent }) => !parent).length >= MOST_LANES;
    const rank = ([name]: [string, string]): number => {
        const at = name.toLowerCase().indexOf(sought);
        return at < 0 ? 3 : at > 0 ? 2 : name.length > sought.length ? 1 : 0;
    };
    const found = [...choicesOf(recording)]
        .filter(
            ([name, what]) => !shown.has(name) && `${name} ${what}`.toLowerCase().includes(sought),
        )
        .sort((a, b) => rank(a) - rank(b));
    const add = (name: string | undefined): void => {
        if (name === undefined || isFull) return;
        if (recording.netOf.has(name) && !probes.value.includes(name)) toggleProbe(name);
        else addLanes(lanesOf(recording, name));
        close();
    };
    return (
        <div class="waves-finder">
            <input
                type="search"
                autofocus
                aria-label="Pin, net or line"
                placeholder="Pin, net or line"
                value={text}
                onInput={(event) => setText(event.currentTarget.value)}
                onKeyDown={(event) => {
                    if (event.key !== 'Enter') return;
                    event.preventDefault();
                    add(found[0]?.[0]);
                }}
            />
            {isFull && <p>There is room for {MOST_LANES} lanes. Remove one first.</p>}
            {found.length === 0 && <p class="faint">Nothing else has such a name.</p>}
            <div class="menu">
                {found.slice(0, MOST_LISTED).map(([name, what]) => (
                    <Button key={name} disabled={isFull} onClick={() => add(name)}>
                        <span class="mono">{name}</span> <span class="faint">{what}</span>
                    </Button>
                ))}
            </div>
            {found.length > MOST_LISTED && (
                <p class="faint">{found.length - MOST_LISTED} more. Type a part of a name.</p>
            )}
            <Button
                onClick={() => {
                    resetLanes();
                    close();
                }}
            >
                Back to the suggested lanes
            </Button>
        </div>
    );
}

export function AddLane(): JSX.Element {
    return (
        <Popover icon={Plus} kind="quiet" text="Add a lane">
            {(close) => take.value && <Finder recording={take.value.recording} close={close} />}
        </Popover>
    );
}
