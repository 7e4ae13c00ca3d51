// A logic analyser's capture: what it holds, and where it differs from the card on the bench.
import { Activity } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Question } from '../../../engine/protocol';
import { showEvidence } from '../../../state/focus';
import { useInquiry } from '../../../state/inquiry';
import { isTexts, kept } from '../../../state/keep';
import { aboutCard, work } from '../../../state/work';
import { Answered } from '../../../ui/Answered';
import { Button } from '../../../ui/Button';
import { CommandLine } from '../../../ui/CommandLine';
import { Assumptions } from '../../../ui/Disclosure';
import { Checkbox, Field } from '../../../ui/Field';
import { Notice } from '../../../ui/Notice';
import { Conclusion, type Saying } from '../../../ui/Sayings';
import { Listings, type Replayed } from './Listings';

const OPTIONS = [
    ['map', 'What the channels are', 'D8=/IORQ,D9=/WR,D10=U4.9'],
    ['assume', 'Lines not captured', 'A7=0'],
    ['rate', 'Sample rate', '24MHz'],
    ['tolerance', 'Tolerance', '10ns'],
    ['skip', 'Skip', '60ms'],
    ['for', 'Use only', '1ms'],
] as const;

/** Marks a capture that is listed without a card. It is no option of the command's. */
const ALONE = 'alone';

/** For each capture: its path, and then its options. */
const chosen = kept<readonly string[][]>(
    'files.replay',
    [],
    (list) => Array.isArray(list) && list.every(isTexts),
);

function verdictOf({ verdict, mismatches = 0 }: Replayed): Saying | null {
    if (verdict === 'differs')
        return {
            tone: 'error',
            text: `The card differs from its netlist: ${mismatches} ${mismatches === 1 ? 'mismatch' : 'mismatches'}.`,
        };
    if (verdict === 'agrees')
        return {
            tone: 'good',
            text: 'The card agrees with its netlist, in the signals and at the moments that were compared.',
        };
    if (verdict === 'inconclusive')
        return {
            tone: 'warning',
            text: 'Not judged: nothing was compared, or what was compared never changed.',
        };
    return null;
}

function Summary({ replayed, onShow }: { replayed: Replayed; onShow: () => void }): JSX.Element {
    const verdict = verdictOf(replayed);
    const { cycles, missing, notes, findings = [] } = replayed;
    return (
        <>
            {verdict && <Conclusion {...verdict} />}
            <div class="row">
                <p class="grow">
                    {replayed.instruction_count} instructions. Cycles:{' '}
                    {Object.entries(cycles)
                        .map(([kind, count]) => `${count} ${kind}`)
                        .join(', ')}
                    .{missing.length > 0 && ` Not captured: ${missing.join(', ')}.`}
                </p>
                <Button icon={Activity} onClick={onShow}>
                    See the waveform
                </Button>
            </div>
            {notes.map((note) => (
                <Notice tone="plain">{note}</Notice>
            ))}
            {findings
                .filter(({ severity }) => severity === 'error')
                .slice(0, 5)
                .map(({ message }) => (
                    <Notice tone="bad">{message}</Notice>
                ))}
        </>
    );
}

export function Replay({ path }: { path: string }): JSX.Element {
    const given = chosen.value.find(([other]) => other === path)?.slice(1) ?? [];
    const choose = (name: string, value: string): void => {
        const others = given.filter((option) => !option.startsWith(`${name}=`));
        const mine = value ? [path, ...others, `${name}=${value}`] : [path, ...others];
        chosen.value = [...chosen.value.filter(([other]) => other !== path), mine];
    };
    const valueOf = (name: string): string =>
        given.find((option) => option.startsWith(`${name}=`))?.slice(name.length + 1) ?? '';
    const asked = {
        operands: [path],
        options: given.filter((option) => !option.startsWith(ALONE)),
    };
    const question: Question = valueOf(ALONE)
        ? { command: 'replay', ...asked }
        : aboutCard('replay', asked);
    const inquiry = useInquiry<Replayed>(question);
    const show = (pins: readonly string[]): void =>
        showEvidence(pins, { title: `The capture ${path}`, question });
    return (
        <>
            <div class="files-options">
                {OPTIONS.map(([name, label, example]) => (
                    <Field key={name} label={label}>
                        <input
                            size={example.length + 4}
                            placeholder={`as in ${example}`}
                            spellcheck={false}
                            defaultValue={valueOf(name)}
                            onChange={(event) => choose(name, event.currentTarget.value.trim())}
                        />
                    </Field>
                ))}
                <Checkbox
                    checked={!valueOf(ALONE)}
                    onChange={(compares) => choose(ALONE, compares ? '' : 'yes')}
                >
                    Compare with {work.value.board}
                </Checkbox>
            </div>
            <Answered inquiry={inquiry}>
                {(replayed) => (
                    <div class="stack padded">
                        <Summary replayed={replayed} onShow={() => show([])} />
                        {replayed.assumptions && <Assumptions sentences={replayed.assumptions} />}
                        <Listings replayed={replayed} onShow={show} />
                    </div>
                )}
            </Answered>
            <CommandLine command={inquiry.answer?.forms.command} />
        </>
    );
}
