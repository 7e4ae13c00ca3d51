import { Moon, Redo2, Sun, Undo2 } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { view, type ViewName } from '../state/focus';
import { isDark, toggleTheme } from '../state/theme';
import { canRedo, canUndo, redo, undo } from '../state/work';
import { Button } from '../ui/Button';
import { Tabs, type Tab } from '../ui/Tabs';
import { FileButtons } from '../views/files/FileButtons';
import { CardPicker } from './card-picker/CardPicker';
import { HelpButton } from './help/Help';
import icon from './icon.svg';
import { undoOnShortcut } from './shortcuts';
import './top-bar.css';

const VIEW_TABS: Tab<ViewName>[] = [
    { name: 'card', label: 'Card' },
    { name: 'compare', label: 'Compare' },
    { name: 'computer', label: 'Computer' },
    { name: 'diagnose', label: 'Diagnose' },
    { name: 'commands', label: 'Commands' },
    { name: 'files', label: 'Files' },
];

function helpPage(name: ViewName): string {
    return name === 'card' ? 'docs/workbench.md' : `docs/workbench/${name}.md`;
}

export function TopBar(): JSX.Element {
    useEffect(() => {
        addEventListener('keydown', undoOnShortcut);
        return () => removeEventListener('keydown', undoOnShortcut);
    }, []);
    return (
        <header class="top-bar">
            <h1 class="row">
                <img src={icon} alt="" width={24} height={24} />
                sideport
            </h1>
            <Tabs
                label="Views"
                tabs={VIEW_TABS}
                chosen={view.value}
                onChoose={(name) => (view.value = name)}
            />
            <div class="grow" />
            <CardPicker />
            <div class="row">
                <Button icon={Undo2} label="Undo" disabled={!canUndo.value} onClick={undo} />
                <Button icon={Redo2} label="Redo" disabled={!canRedo.value} onClick={redo} />
                <FileButtons />
                <Button
                    icon={isDark.value ? Sun : Moon}
                    label={isDark.value ? 'Use light colours' : 'Use dark colours'}
                    onClick={toggleTheme}
                />
                <HelpButton page={helpPage(view.value)} />
            </div>
        </header>
    );
}
