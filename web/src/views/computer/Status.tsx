import type { JSX } from 'preact';
import type { Moment, Stop } from '../../engine/session-protocol';
import { moment, phase, progress, switchOff } from '../../state/session/connection';
import { isFast, speed } from '../../state/session/pace';
import { Button } from '../../ui/Button';
import { Badge } from '../../ui/Notice';

const STOP_WORDS: Record<Stop, string> = {
    running: 'Paused',
    breakpoint: 'Paused',
    'time up': 'The time is up',
    halted: 'The program ended with HALT',
    exited: 'The program exited',
    'text seen': 'The text appeared',
    stalled: 'The card has stalled the computer',
    interrupted: 'Interrupted',
};

/** Closer to real time than this is within what the wall clock's jitter can show. */
const REAL_TIME_WITHIN = 0.04;

function Speed(): JSX.Element | null {
    const ratio = speed.value;
    if (ratio === null) return null;
    const times = `${Number(ratio.toPrecision(2))} × real time`;
    return (
        <span role="group" aria-label="Speed">
            {ratio < 1 - REAL_TIME_WITHIN ? (
                <Badge tone="warn">slow: {times}</Badge>
            ) : (
                <span class="faint">{isFast.value ? times : 'in real time'}</span>
            )}
        </span>
    );
}

function stateWords(now: Moment | null): string {
    if (!now) return 'Switching on';
    if (progress.value) return 'Repeating the run';
    if (phase.value === 'running') return 'Running';
    return now.state.breakpoint?.text ?? STOP_WORDS[now.stop];
}

export function Status(): JSX.Element {
    const now = moment.value;
    const isRunning = phase.value === 'running';
    const replay = progress.value;
    const seconds = replay?.done ?? (now?.ns ?? 0) / 1e9;
    return (
        <div class="computer-status row" aria-busy={phase.value === 'busy'}>
            <span class="computer-lamp" data-phase={phase.value} />
            <p role="status" aria-label="State of the computer">
                {stateWords(now)}
            </p>
            {isRunning && !replay && <Speed />}
            {replay && (
                <>
                    <progress aria-label="Progress" value={replay.done} max={replay.total} />
                    <Button onClick={switchOff}>Cancel and switch off</Button>
                </>
            )}
            <span class="grow" />
            <span class="mono" role="timer" aria-label="Simulated time" title="Simulated time">
                {seconds.toFixed(isRunning || replay ? 2 : 6)} s
            </span>
        </div>
    );
}
