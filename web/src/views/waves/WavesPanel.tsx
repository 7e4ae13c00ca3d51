import type { JSX } from 'preact';
import { Answered } from '../../ui/Answered';
import { CommandLine } from '../../ui/CommandLine';
import { EnlargeButton } from '../../ui/Enlarge';
import { Notice } from '../../ui/Notice';
import { Panel } from '../../ui/Panel';
import { Aside } from './Aside';
import { formatQuantity, formatTime } from './format';
import { Saving } from './Save';
import { useSource, type Source } from './source';
import { SourceBar } from './SourceBar';
import { Tools } from './Tools';
import { aside, cursor, grain, momentText, secondCursor, take } from './view';
import { Viewer } from './Viewer';
import './waves.css';

const PS_PER_S = 1e12;

function Readout(): JSX.Element {
    const second = secondCursor.value;
    const distance = Math.abs((second ?? cursor.value) - cursor.value);
    const item = (mark: string, name: string, text: string): JSX.Element => (
        <span>
            <b aria-hidden>{mark}</b> <output aria-label={name}>{text}</output>
        </span>
    );
    return (
        <div class="waves-readout">
            {item('A', 'Cursor', momentText(cursor.value))}
            {second !== null && item('B', 'Second cursor', momentText(second))}
            {second !== null &&
                item('Δ', 'Distance', formatTime(distance, Math.min(grain.value, distance / 1e4)))}
            {distance > 0 && item('1/Δ', 'Frequency', formatQuantity(PS_PER_S / distance, 'Hz', 4))}
        </div>
    );
}

function Remarks({ inquiry, isOfOtherCard }: Source): JSX.Element {
    const { recording, question } = take.value ?? {};
    const messages = inquiry.answer?.forms.messages?.trim();
    const { problem, not_judged: notJudged, finished } = inquiry.answer?.json ?? {};
    return (
        <>
            {problem && (
                <Notice tone={notJudged ? 'doubt' : 'bad'}>
                    {notJudged ? 'The call was not judged' : 'The call failed'}: {problem}
                </Notice>
            )}
            {question?.command === 'wave' && finished === false && (
                <Notice tone="warn">
                    These instructions did not come to an end, so they were cut short. The Computer
                    view runs longer programs.
                </Notice>
            )}
            {isOfOtherCard && recording?.title && (
                <Notice tone="doubt">
                    This is {recording.title}. The schematic is of another card, so it shows no
                    levels.
                </Notice>
            )}
            {question?.command === 'replay' && (
                <Notice tone="plain">This is a capture, so the schematic shows no levels.</Notice>
            )}
            {recording?.full && messages && <Notice tone="warn">{messages}</Notice>}
        </>
    );
}

export function WavesPanel(): JSX.Element {
    const source = useSource();
    const { inquiry } = source;
    const current = inquiry.stale ? null : inquiry.answer;
    const tools = (
        <>
            <SourceBar {...source} />
            <Tools answer={current} />
            <EnlargeButton name="the waveform" />
        </>
    );
    return (
        <div class="waves">
            <Panel title="Waveform" tools={tools}>
                <Saving />
                <Answered inquiry={inquiry}>
                    {() =>
                        take.value && (
                            <>
                                <Remarks {...source} />
                                <div class="waves-body">
                                    <Viewer />
                                    {aside.value && (
                                        <Aside subject={aside.value} take={take.value} />
                                    )}
                                </div>
                            </>
                        )
                    }
                </Answered>
                <div class="waves-foot">
                    {current?.json && <Readout />}
                    <CommandLine command={current?.forms.command} />
                </div>
            </Panel>
        </div>
    );
}
