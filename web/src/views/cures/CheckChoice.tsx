import type { JSX } from 'preact';
import { useInquiry } from '../../state/inquiry';
import { Answered } from '../../ui/Answered';
import { Checkbox } from '../../ui/Field';
import { aboutPlan } from './state';

interface Props {
    /** Null for all. */
    chosen: readonly string[] | null;
    onChoose: (checks: readonly string[] | null) => void;
}

export function checkOptions(chosen: Props['chosen']): string[] {
    return chosen ? [`checks=${chosen.join(',')}`] : [];
}

/** The checks that must pass. The last one cannot be left out. */
export function CheckChoice({ chosen, onChoose }: Props): JSX.Element {
    const inquiry = useInquiry<{ results: { check: string }[] }>(aboutPlan('check', {}));
    const boxes = (names: string[]): JSX.Element[] => {
        const isOn = (name: string): boolean => chosen?.includes(name) ?? true;
        const toggle = (name: string): void => {
            const next = names.filter((other) => isOn(other) !== (other === name));
            onChoose(next.length === names.length ? null : next.length > 0 ? next : [name]);
        };
        return names.map((name) => (
            <Checkbox key={name} checked={isOn(name)} onChange={() => toggle(name)}>
                {name}
            </Checkbox>
        ));
    };
    return (
        <Answered inquiry={inquiry}>
            {({ results }) => (
                <div class="cures-checks" role="group" aria-label="Checks that must pass">
                    {boxes([...new Set(results.map(({ check }) => check))])}
                </div>
            )}
        </Answered>
    );
}
