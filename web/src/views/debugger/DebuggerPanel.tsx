import { computed } from '@preact/signals';
import { ArrowDownToDot, ArrowUpFromDot, RedoDot, UndoDot, type LucideIcon } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Move } from '../../engine/session-protocol';
import { preference } from '../../state/preference';
import { isOn } from '../../state/session/connection';
import { hasEnded, pause, phase, restart, run, step } from '../../state/session/session';
import { software } from '../../state/session/software';
import { Button } from '../../ui/Button';
import { Panel } from '../../ui/Panel';
import { Tabs } from '../../ui/Tabs';
import { BreakpointList } from './BreakpointList';
import { breakpoints } from './breakpoints';
import { Disassembly } from './Disassembly';
import { hex } from './hex';
import { Memory } from './Memory';
import { Registers } from './Registers';
import { isSource } from './source/library';
import { startProgram } from './source/program';
import { here, paused } from './source/running';
import './debugger.css';

/** With nothing else chosen, it is the editor's program that the user means. */
function switchOn(then: 'run' | 'pause'): Promise<void> {
    const { program } = software.value;
    return program === null || isSource(program) ? startProgram(then) : restart(then);
}

function move(how: Move): void {
    void (phase.value === 'off' ? switchOn('pause') : step(how));
}

function runOrPause(): void {
    if (phase.value === 'running') pause();
    else void (phase.value === 'off' ? switchOn('run') : run());
}

const MOVES: { how: Move; name: string; keys: string; icon: LucideIcon }[] = [
    { how: 'step_back', name: 'Back', keys: 'Shift+F7', icon: UndoDot },
    { how: 'step', name: 'Step', keys: 'F7', icon: ArrowDownToDot },
    { how: 'step_over', name: 'Over', keys: 'F8', icon: RedoDot },
    { how: 'step_out', name: 'Out', keys: 'Shift+F8', icon: ArrowUpFromDot },
];

const HINTS: Record<Move, string> = {
    step_back: 'Go back one instruction',
    step: 'Run one instruction',
    step_over: 'Run one instruction, or a whole CALL',
    step_out: 'Run until this routine returns',
};

const ACTION_BY_KEYS = new Map<string, () => unknown>([
    ...MOVES.map(({ how, keys }) => [keys, () => move(how)] as const),
    ['F10', runOrPause],
    ['Ctrl+Enter', () => startProgram('run')],
    ['Ctrl+Shift+Enter', () => startProgram('pause')],
]);

function hearKey(event: KeyboardEvent): void {
    const held = `${event.ctrlKey || event.metaKey ? 'Ctrl+' : ''}${event.shiftKey ? 'Shift+' : ''}`;
    const action = ACTION_BY_KEYS.get(held + event.key);
    // The computer's own keyboard comes first.
    if (!action || event.altKey || event.defaultPrevented) return;
    event.preventDefault();
    action();
}

const isAtStart = computed(() => !isOn.value || paused.value?.ns === 0);

function Moves(): JSX.Element {
    return (
        <>
            <div class="grow" />
            {MOVES.map(({ how, name, keys, icon }) => (
                <Button
                    key={how}
                    icon={icon}
                    kind="quiet"
                    title={`${HINTS[how]} (${keys})`}
                    aria-keyshortcuts={keys}
                    disabled={how === 'step_back' ? isAtStart.value : hasEnded.value}
                    onClick={() => move(how)}
                >
                    {name}
                </Button>
            ))}
        </>
    );
}

function Position(): JSX.Element {
    const state = paused.value?.state;
    const words = (): string => {
        if (phase.value === 'off') return 'Step starts the program, and waits at its first line.';
        if (!state || here.value === null) return 'Running. F10 pauses.';
        if (state.halted) return `At the HALT at ${hex(here.value, 4)}.`;
        const label = state.label ? ` (${state.label})` : '';
        return `Next is ${hex(here.value, 4)}${label}.`;
    };
    return (
        <p class="debugger-position" role="status" aria-label="Where the program is">
            {state?.breakpoint ? state.breakpoint.text : <span class="faint">{words()}</span>}
        </p>
    );
}

const SHEETS = { code: Disassembly, memory: Memory, breakpoints: BreakpointList };
type Sheet = keyof typeof SHEETS;

const sheet = preference<string>('debugger.sheet', 'code');

export function DebuggerPanel(): JSX.Element {
    useEffect(() => {
        addEventListener('keydown', hearKey);
        return () => removeEventListener('keydown', hearKey);
    }, []);
    const chosen = (sheet.value in SHEETS ? sheet.value : 'code') as Sheet;
    const Chosen = SHEETS[chosen];
    const count = breakpoints.value.length;
    return (
        <Panel title="Debugger" tools={<Moves />}>
            <Position />
            <div class="debugger-body">
                <Registers />
                <div class="debugger-sheet">
                    <Tabs
                        label="What the debugger shows"
                        tabs={[
                            { name: 'code', label: 'Code' },
                            { name: 'memory', label: 'Memory' },
                            {
                                name: 'breakpoints',
                                label: `Breakpoints${count ? ` (${count})` : ''}`,
                            },
                        ]}
                        chosen={chosen}
                        onChoose={(name) => (sheet.value = name)}
                    />
                    <Chosen />
                </div>
            </div>
        </Panel>
    );
}
