import type { JSX } from 'preact';
import { Panel } from '../../ui/Panel';

export function DiagnoseView(): JSX.Element {
    return <Panel title="Diagnose" />;
}
