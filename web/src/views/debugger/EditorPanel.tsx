import type { JSX } from 'preact';
import { Panel } from '../../ui/Panel';

export function EditorPanel(): JSX.Element {
    return <Panel title="Program" />;
}
