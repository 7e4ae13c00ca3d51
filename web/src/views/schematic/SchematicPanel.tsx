import { useSignal } from '@preact/signals';
import { Cable, Scissors } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect } from 'preact/hooks';
import { writtenText } from '../../engine/ask';
import { useCard, type Card } from '../../state/card';
import { lit } from '../../state/focus';
import { work } from '../../state/work';
import { Answered } from '../../ui/Answered';
import { Button } from '../../ui/Button';
import { CommandLine } from '../../ui/CommandLine';
import { EnlargeButton } from '../../ui/Enlarge';
import { Panel } from '../../ui/Panel';
import { SavePicture } from '../../ui/SavePicture';
import type { Drawing } from '../../ui/sheet/drawing';
import type { Point } from '../../ui/sheet/geometry';
import { SHEET_FILE, useDrawing } from '../../ui/sheet/Sheet';
import { Viewport } from '../../ui/sheet/Viewport';
import { AddPart } from './AddPart';
import { Banner, Instruction } from './Banner';
import { camera, click, looseWire, refusal, takeTool, tool, type Tool } from './bench';
import { Edits, LatestEdits } from './Edits';
import { HoverMarks, Tip } from './Hover';
import { Inspector } from './inspector/Inspector';
import { LevelKey, Levels } from './Levels';
import { figureAt, thingOf } from './pointing';
import { Search } from './Search';
import './schematic.css';

interface LiveProps {
    drawing: Drawing;
    isStale: boolean;
    board: string;
    card: Card | null;
}

function LiveSheet({ drawing, isStale, board, card }: LiveProps): JSX.Element {
    const pointer = useSignal<Point | null>(null);
    // An edit may move the symbols, and another thing would then be under a pointer that is still.
    useLayoutEffect(() => void (pointer.value = null), [drawing]);
    const point = (at: Point | null): boolean => {
        pointer.value = at;
        return at !== null && figureAt(drawing, at) !== null;
    };
    const pick = (at: Point): void => {
        const figure = board === work.value.board ? figureAt(drawing, at) : null;
        if (!figure) return;
        camera.anchor = figure;
        click(thingOf(figure));
    };
    return (
        <Viewport
            {...{ drawing, board, camera }}
            label="The drawing"
            lit={lit.value}
            onPoint={point}
            onPick={pick}
            marks={
                <>
                    <HoverMarks drawing={drawing} pointer={pointer} />
                    <Levels drawing={drawing} isStale={isStale} />
                </>
            }
        >
            {card && <LatestEdits card={card} />}
            <Banner />
            {card && <Tip drawing={drawing} pointer={pointer} card={card} />}
        </Viewport>
    );
}

function ToolButton(props: { name: Tool } & Parameters<typeof Button>[0]): JSX.Element {
    const { name, ...button } = props;
    const isTaken = tool.value === name;
    return (
        <Button
            {...button}
            kind="quiet"
            aria-pressed={isTaken}
            onClick={() => takeTool(isTaken ? null : name)}
        />
    );
}

/** Escape first drops a loose wire, and then the tool. */
function useEscape(): void {
    useEffect(() => {
        const press = (event: KeyboardEvent): void => {
            if (event.key !== 'Escape' || event.defaultPrevented) return;
            if (!document.querySelector(':popover-open'))
                takeTool(looseWire.value ? tool.value : null);
        };
        addEventListener('keydown', press);
        return () => removeEventListener('keydown', press);
    }, []);
}

export function SchematicPanel(): JSX.Element {
    const { inquiry, drawing, board } = useDrawing(work.value);
    const { card } = useCard();
    useEscape();
    // A knife left in the hand would cut the next card at the first click.
    useLayoutEffect(() => () => takeTool(null), [work.value.board]);
    useLayoutEffect(() => void (refusal.value = null), [work.value]);
    const picture =
        inquiry.stale || !drawing
            ? null
            : () => Promise.resolve(writtenText(inquiry.answer, SHEET_FILE) ?? '');
    const tools = (
        <>
            <ToolButton name="cut" icon={Scissors} title="Cut one pin after another">
                Cut
            </ToolButton>
            <ToolButton name="bridge" icon={Cable} title="Join pairs of pins with wires">
                Bridge
            </ToolButton>
            <AddPart card={card} />
            <Search card={card} />
            <div class="grow" />
            <Edits card={card} />
            <SavePicture
                label="Save the schematic"
                name={`${card?.name ?? 'card'}-schematic`}
                svg={picture}
            />
            <EnlargeButton name="the schematic" />
        </>
    );
    return (
        <Panel title="Schematic" tools={tools}>
            <div
                class="schematic-view"

                data-tool={looseWire.value ? 'bridge' : tool.value}
            >
                <Answered inquiry={inquiry}>
                    {() =>
                        drawing && (
                            <LiveSheet {...{ drawing, board, card }} isStale={inquiry.stale} />
                        )
                    }
                </Answered>
                {card && <Inspector drawing={drawing} card={card} />}
            </div>
            <div class="schematic-foot">
                <Instruction card={card} />
                <LevelKey />
                <CommandLine command={inquiry.stale ? undefined : inquiry.answer?.forms.command} />
            </div>
        </Panel>
    );
}
