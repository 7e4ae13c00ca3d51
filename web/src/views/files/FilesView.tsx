import type { JSX } from 'preact';
import { Panel } from '../../ui/Panel';

export function FilesView(): JSX.Element {
    return <Panel title="Files" />;
}
