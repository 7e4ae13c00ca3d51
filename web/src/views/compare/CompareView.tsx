import type { JSX } from 'preact';
import { Panel } from '../../ui/Panel';

export function CompareView(): JSX.Element {
    return <Panel title="Compare" />;
}
