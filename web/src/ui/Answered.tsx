import type { ComponentChildren, JSX } from 'preact';
import type { Answer } from '../engine/ask';
import type { Inquiry } from '../state/inquiry';
import { Button } from './Button';
import { Notice } from './Notice';
import './answered.css';

/** Fades in only if the work takes long enough to be noticed. */
export function Working(props: Pick<Inquiry, 'progress' | 'cancel'>): JSX.Element {
    const { tasks, done, total } = props.progress.value ?? { tasks: null, done: 0, total: 0 };
    const counted = tasks ? `${done} of ${total} ${tasks}` : `${done.toFixed(1)} s simulated`;
    return (
        <div class="working">
            <progress aria-label="Progress" {...(total > 0 && { value: done, max: total })} />
            <span>{done > 0 ? counted : 'Working'}</span>
            <Button onClick={props.cancel}>Cancel</Button>
        </div>
    );
}

interface Props<Json> {
    inquiry: Inquiry<Json>;
    children: (json: Json, answer: Answer<Json>) => ComponentChildren;
}

/** An inquiry in each of its states: its progress, the library's refusal, or what `children` makes. */
export function Answered<Json>({ inquiry, children }: Props<Json>): JSX.Element {
    const { answer, state, stale } = inquiry;
    if (state === 'cancelled') {
        return (
            <div class="row padded">
                <p class="grow faint">You cancelled this, so it was not judged.</p>
                <Button onClick={inquiry.retry}>Try again</Button>
            </div>
        );
    }
    return (
        <div class="answered" aria-busy={state === 'working'}>
            {state === 'working' && <Working {...inquiry} />}
            <div class={stale ? 'answered-body stale' : 'answered-body'}>
                {answer?.error && <Notice tone="bad">{answer.error}</Notice>}
                {answer?.json && children(answer.json, answer)}
            </div>
        </div>
    );
}
