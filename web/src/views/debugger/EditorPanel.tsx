import { computed } from '@preact/signals';
import { ChevronDown, Download, FilePlus, Play, Search } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { files } from '../../state/files';
import { filesOfKind, identities } from '../../state/kinds';
import { saveDrafts } from '../../state/text';
import { Button } from '../../ui/Button';
import { CodeEditor, type CodeHandle, type Margin } from '../../ui/CodeEditor';
import { download } from '../../ui/download';
import { Notice } from '../../ui/Notice';
import { Panel } from '../../ui/Panel';
import { Popover } from '../../ui/Popover';
import { Tabs } from '../../ui/Tabs';
import { breakpoints, lineIn, moveLines, toggleLine, whyIdle } from './breakpoints';
import { hex } from './hex';
import { problems, Remarks } from './Remarks';
import { addressByLine } from './source/library';
import * as source from './source/program';
import { currentSpan, paused } from './source/running';
import './debugger.css';

const addresses = computed(() => {
    const code = source.assembly.value;
    const lines = code ? [...addressByLine(code, source.shown.value)] : [];
    return new Map(lines.map(([line, address]) => [line, hex(address, 4)]));
});

const visit = computed(() => paused.value?.ns ?? 0);

const margin = computed((): Margin => {
    const file = source.shown.value;
    const marks = new Map<number, 'armed' | 'idle'>();
    for (const point of breakpoints.value) {
        const line = lineIn(point, file);
        if (line !== null) marks.set(line, point.enabled && !whyIdle(point) ? 'armed' : 'idle');
    }
    const span = currentSpan.value;
    return {
        notes: addresses.value,
        breakpoints: marks,
        current: span?.file === file ? { line: span.line, visit: visit.value } : null,
        onToggle: (line) => toggleLine({ file, line }),
    };
});

/** Shows the file of the next instruction, once for each stop. */
function useFollowing(): void {
    const followed = useRef<number | null>(null);
    const file = currentSpan.value?.file;
    const now = visit.value;
    useEffect(() => {
        if (file === undefined || followed.current === now) return;
        followed.current = now;
        source.showFile(file);
    }, [file, now]);
}

function Programs({ close }: { close: () => void }): JSX.Element {
    const own = filesOfKind('source').map(({ path }) => path);
    const offered = [source.starterPath.value, ...(source.firmware.value?.keys() ?? [])]
        .filter((path) => !files.value.has(path))
        .sort();
    const choice = (path: string): JSX.Element => (
        <Button key={path} onClick={() => (close(), source.openProgram(path))}>
            {path}
        </Button>
    );
    return (
        <div class="menu debugger-menu">
            {own.length > 0 && <h3>Your programs</h3>}
            {own.map(choice)}
            {offered.length > 0 && <h3>For this board</h3>}
            {offered.map(choice)}
            <hr />
            <Button icon={FilePlus} onClick={() => (close(), source.newProgram())}>
                New program
            </Button>
        </div>
    );
}

function saveShown(): void {
    saveDrafts();
    const path = source.shown.value;
    download(path.replace(/^.*\//, ''), source.folder.value.get(path) ?? '');
}

function Tools({ isReady, search }: { isReady: boolean; search: () => void }): JSX.Element {
    const name = (
        <>
            <span class="unseen">Open a program: </span>
            <span class="debugger-name">{source.program.value}</span>
            <ChevronDown size={14} />
        </>
    );
    return (
        <>
            <Popover text={name}>{(close) => <Programs close={close} />}</Popover>
            <div class="grow" />
            <Button icon={Search} label="Find (Ctrl+F)" disabled={!isReady} onClick={search} />
            <Button
                icon={Download}
                label="Save this file"
                disabled={!isReady}
                onClick={saveShown}
            />
            <Button
                icon={Play}
                kind="primary"
                title="Run this program from its start (Ctrl+Enter)"
                disabled={!isReady}
                onClick={() => void source.startProgram('run')}
            >
                Start
            </Button>
        </>
    );
}

function FileTabs(): JSX.Element | null {
    const isText = (path: string): boolean =>
        identities.value.find((file) => file.path === path)?.is_text ?? true;
    const included = source.includes.value.filter(isText);
    const paths = [...new Set([source.program.value, ...included, source.shown.value])];
    return paths.length < 2 ? null : (
        <div class="debugger-files">
            <Tabs
                label="The files of the program"
                tabs={paths.map((path) => ({ name: path, label: path }))}
                chosen={source.shown.value}
                onChoose={source.showFile}
            />
        </div>
    );
}

function Missing(): JSX.Element {
    const error = source.starter.value?.error;
    return (
        <div class="padded stack" aria-busy={!error}>
            {error ? (
                <Notice tone="plain">{error}</Notice>
            ) : (
                <p class="faint">Finding the card&apos;s ports, for a first program</p>
            )}
        </div>
    );
}

export function EditorPanel(): JSX.Element {
    const editor = useRef<CodeHandle | null>(null);
    const path = source.shown.value;
    const text = source.sourceText(path);
    const place = source.wanted.value;
    useEffect(source.watchProgram, []);
    useEffect(() => {
        if (place) editor.current?.goTo(place.line, place.column);
        source.wanted.value = null;
    }, [place]);
    useFollowing();
    const tools = <Tools isReady={text !== null} search={() => editor.current?.search()} />;
    return (
        <Panel title="Program" tools={tools}>
            <FileTabs />
            {text === null ? (
                <Missing />
            ) : (
                <>
                    <CodeEditor
                        handle={editor}
                        name={path}
                        language="z80"
                        text={text}
                        problems={problems.value}
                        margin={margin.value}
                        onBlur={saveDrafts}
                        onChange={(changed, move) => {
                            source.editSource(path, changed);
                            moveLines(path, move);
                        }}
                    />
                    <Remarks />
                </>
            )}
        </Panel>
    );
}
