import type { JSX } from 'preact';
import { view, type ViewName } from '../state/focus';
import { Split } from '../ui/Split';
import { Toasts } from '../ui/Toasts';
import { CommandsView } from '../views/commands/CommandsView';
import { CompareView } from '../views/compare/CompareView';
import { ComputerView } from '../views/computer/ComputerView';
import { WithCures } from '../views/cures/WithCures';
import { DiagnoseView } from '../views/diagnose/DiagnoseView';
import { FilesView } from '../views/files/FilesView';
import { SchematicPanel } from '../views/schematic/SchematicPanel';
import { VerdictsPanel } from '../views/verdicts/VerdictsPanel';
import { WavesPanel } from '../views/waves/WavesPanel';
import { Guard } from './Guard';
import { TopBar } from './TopBar';
import './app.css';

function CardView(): JSX.Element {
    return (
        <Split name="Width of the verdicts" direction="across" percent={69}>
            <Split name="Height of the waveform" direction="down" percent={56}>
                <SchematicPanel />
                <WavesPanel />
            </Split>
            <WithCures>
                <VerdictsPanel />
            </WithCures>
        </Split>
    );
}

const VIEWS: Record<ViewName, () => JSX.Element> = {
    card: CardView,
    compare: CompareView,
    computer: ComputerView,
    diagnose: DiagnoseView,
    commands: CommandsView,
    files: FilesView,
};

export function App(): JSX.Element {
    const View = VIEWS[view.value];
    return (
        <>
            <TopBar />
            <main>
                <Guard key={view.value}>
                    <View />
                </Guard>
            </main>
            <Toasts />
        </>
    );
}
