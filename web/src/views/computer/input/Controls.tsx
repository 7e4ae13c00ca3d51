import type { JSX } from 'preact';
import { loaded } from '../../../state/session/session';
import { Tabs, type Tab } from '../../../ui/Tabs';
import { Controllers } from './Controllers';
import { Keyboard } from './Keyboard';
import { chosen, device, hasControllers, hasKeyboard, type Device } from './keys';
import './controls.css';

const TABS: Tab<Device>[] = [
    { name: 'keyboard', label: 'Keyboard' },
    { name: 'controllers', label: 'Controllers' },
];

/** Only what the computer has. */
export function Controls(): JSX.Element | null {
    if (!device.value) return null;
    const has = { keyboard: hasKeyboard.value, controllers: hasControllers.value };
    return (
        <div class="computer-controls">
            <div class="row">
                <Tabs
                    label="What your keys work"
                    tabs={TABS.filter(({ name }) => has[name])}
                    chosen={device.value}
                    onChoose={(name) => (chosen.value = { device: name, for: loaded.value })}
                />
                <p class="computer-hint grow faint">
                    <span class="computer-hint-away">Click the screen to use your own keys.</span>
                    <span class="computer-hint-in">Your keys go to the computer. Tab leaves.</span>
                </p>
            </div>
            {device.value === 'keyboard' ? <Keyboard /> : <Controllers />}
        </div>
    );
}
