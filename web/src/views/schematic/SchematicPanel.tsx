import type { JSX } from 'preact';
import { lit } from '../../state/focus';
import { work } from '../../state/work';
import { Panel } from '../../ui/Panel';
import { Sheet } from '../../ui/sheet/Sheet';

export function SchematicPanel(): JSX.Element {
    return (
        <Panel title="Schematic">
            <Sheet card={work.value} lit={lit.value} />
        </Panel>
    );
}
