import type { JSX } from 'preact';
import { Split } from '../../ui/Split';
import { DebuggerPanel } from '../debugger/DebuggerPanel';
import { EditorPanel } from '../debugger/EditorPanel';
import { CardPanel } from './card/CardPanel';
import { ComputerPanel } from './ComputerPanel';

export function ComputerView(): JSX.Element {
    return (
        <Split name="Width of the computer" direction="across" percent={42.5}>
            <ComputerPanel />
            <Split name="Width of the running card" direction="across" percent={36}>
                <CardPanel />
                <Split name="Height of the program" direction="down" percent={46}>
                    <EditorPanel />
                    <DebuggerPanel />
                </Split>
            </Split>
        </Split>
    );
}
