// The buttons in the panel's head.
import { Info, MoveHorizontal, Ruler, SkipBack, SkipForward, ZoomIn, ZoomOut } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Answer } from '../../engine/ask';
import { Button } from '../../ui/Button';
import { Assumptions } from '../../ui/Disclosure';
import { Badge } from '../../ui/Notice';
import { Popover } from '../../ui/Popover';
import { askWhy, canAskWhy, stepToEdge, toggleSecondCursor, visitMark, ZOOM_STEP } from './actions';
import type { RunJson } from './marks';
import { selected } from './rows';
import { Save } from './Save';
import { secondCursor, setSpan, take, EVERYTHING, zoom, type Take } from './view';

const MOST_LISTED = 30;

function About({
    json,
    shown,
    close,
}: {
    json: RunJson;
    shown: Take;
    close: () => void;
}): JSX.Element {
    const findings = shown.marks.filter(({ tone }) => tone !== 'plain');
    return (
        <div class="stack padded">
            <h3>{shown.recording.title}</h3>
            {findings.length === 0 && <p>This run met no error and no warning.</p>}
            {findings.slice(0, MOST_LISTED).map((mark) => (
                <button
                    type="button"
                    class="waves-finding"
                    onClick={() => {
                        visitMark(mark);
                        close();
                    }}
                >
                    <Badge tone={mark.tone}>{mark.label}</Badge> {mark.text}
                </button>
            ))}
            {findings.length > MOST_LISTED && <p>The command line lists all {findings.length}.</p>}
            <Assumptions sentences={json.assumptions ?? []} />
        </div>
    );
}

/** `answer` is null unless it is current. */
export function Tools({ answer }: { answer: Answer<RunJson> | null }): JSX.Element {
    const json = answer?.json;
    const shown = json ? take.value : null;
    const lane = selected.value?.lane;
    return (
        <fieldset class="waves-tools" disabled={!shown}>
            <Button icon={SkipBack} label="Previous edge" onClick={() => stepToEdge(-1)} />
            <Button icon={SkipForward} label="Next edge" onClick={() => stepToEdge(1)} />
            <Button
                icon={Ruler}
                kind="quiet"
                title="Measure with a second cursor. Or click with Shift held."
                aria-pressed={secondCursor.value !== null}
                onClick={toggleSecondCursor}
            >
                Measure
            </Button>
            <Button
                kind="quiet"
                disabled={!canAskWhy(lane)}
                onClick={askWhy}
                title={`Why did ${lane?.name ?? 'this'} change? Or double-click any edge.`}
            >
                Why?
            </Button>
            <hr />
            <Button icon={ZoomOut} label="Zoom out" onClick={() => zoom(1 / ZOOM_STEP)} />
            <Button icon={ZoomIn} label="Zoom in" onClick={() => zoom(ZOOM_STEP)} />
            <Button
                icon={MoveHorizontal}
                label="Show the whole run"
                onClick={() => setSpan(EVERYTHING)}
            />
            <hr />
            <Popover icon={Info} label="Findings and assumptions">
                {(close) => json && shown && <About json={json} shown={shown} close={close} />}
            </Popover>
            <Save shown={shown} />
        </fieldset>
    );
}
