import type { JSX } from 'preact';
import { Panel } from '../../ui/Panel';

export function DebuggerPanel(): JSX.Element {
    return <Panel title="Debugger" />;
}
