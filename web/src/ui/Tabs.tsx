import type { ComponentChildren, JSX, TargetedKeyboardEvent } from 'preact';
import './tabs.css';

export interface Tab<Name extends string> {
    name: Name;
    label: ComponentChildren;
}

interface Props<Name extends string> {
    label: string;
    tabs: readonly Tab<Name>[];
    chosen: Name;
    onChoose: (name: Name) => void;
}

const STEP_BY_KEY: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

export function Tabs<Name extends string>(props: Props<Name>): JSX.Element {
    const { label, tabs, chosen, onChoose } = props;
    const step = (event: TargetedKeyboardEvent<HTMLElement>): void => {
        const by = STEP_BY_KEY[event.key];
        if (!by) return;
        const index =
            (tabs.findIndex((tab) => tab.name === chosen) + by + tabs.length) % tabs.length;
        const next = event.currentTarget.children[index] as HTMLElement;
        next.focus();
        next.click();
    };
    return (
        <div class="tabs" role="tablist" aria-label={label} onKeyDown={step}>
            {tabs.map((tab) => (
                <button
                    key={tab.name}
                    type="button"
                    role="tab"
                    aria-selected={tab.name === chosen}
                    tabIndex={tab.name === chosen ? 0 : -1}
                    onClick={() => onChoose(tab.name)}
                >
                    {tab.label}
                </button>
            ))}
        </div>
    );
}
