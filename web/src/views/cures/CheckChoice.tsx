import type { JSX } from 'preact';
import { work } from '../../state/work';
import { Answered } from '../../ui/Answered';
import { Checkbox } from '../../ui/Field';
import { useChecks } from '../verdicts/parts';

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
    const inquiry = useChecks(work.value);
    const names = inquiry.own?.cells.map(({ check }) => check) ?? [];
    const isOn = (name: string): boolean => chosen?.includes(name) ?? true;
    const toggle = (name: string): void => {
        const next = names.filter((other) => isOn(other) !== (other === name));
        onChoose(next.length === names.length ? null : next.length > 0 ? next : [name]);
    };
    return (
        <Answered inquiry={inquiry}>
            {() => (
                <div class="cures-checks" role="group" aria-label="Checks that must pass">
                    {names.map((name) => (
                        <Checkbox key={name} checked={isOn(name)} onChange={() => toggle(name)}>
                            {name}
                        </Checkbox>
                    ))}
                </div>
            )}
        </Answered>
    );
}
