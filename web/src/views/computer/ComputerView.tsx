import type { JSX } from 'preact';
import { Panel } from '../../ui/Panel';

export function ComputerView(): JSX.Element {
    return <Panel title="Computer" />;
}
