import type { JSX } from 'preact';
import { Panel } from '../../ui/Panel';

export function CommandsView(): JSX.Element {
    return <Panel title="Commands" />;
}
