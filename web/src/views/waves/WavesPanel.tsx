import type { JSX } from 'preact';
import { Panel } from '../../ui/Panel';

export function WavesPanel(): JSX.Element {
    return <Panel title="Waveform" />;
}
