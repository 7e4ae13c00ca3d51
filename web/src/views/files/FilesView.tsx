import { FolderOpen, House, TriangleAlert, Upload } from 'lucide-preact';
import type { JSX } from 'preact';
import { files } from '../../state/files';
import { sizeInWords } from '../../state/folder/names';
import { pickFiles, shownFile } from '../../state/intake';
import { identifyQuestion, identities, type Identity } from '../../state/kinds';
import { useInquiry } from '../../state/inquiry';
import { Button } from '../../ui/Button';
import { CommandLine } from '../../ui/CommandLine';
import { Badge } from '../../ui/Notice';
import { Panel } from '../../ui/Panel';
import { Split } from '../../ui/Split';
import { FilePanel } from './FilePanel';
import { isInUse, KINDS } from './kinds';
import { Overview } from './Overview';
import './files.css';

const GROUPS = [...new Set(Object.values(KINDS).map(({ group }) => group))];

function Row({ file }: { file: Identity }): JSX.Element {
    const Icon = KINDS[file.kind].icon;
    return (
        <li>
            <button
                type="button"
                class="files-row"
                aria-current={file.path === shownFile.value}
                onClick={() => (shownFile.value = file.path)}
            >
                <Icon size={16} />
                <span class="grow">
                    <b>{file.path}</b>
                    <small>{file.description}</small>
                </span>
                {isInUse(file) && <Badge tone="good">In use</Badge>}
                {file.error !== null && (
                    <TriangleAlert size={16} class="files-flaw" aria-label="It has a problem" />
                )}
                <small>{sizeInWords(files.value.get(file.path)?.length ?? 0)}</small>
            </button>
        </li>
    );
}

function FileList({ shown }: { shown: Identity | undefined }): JSX.Element {
    const { answer } = useInquiry(identifyQuestion(shown ? [shown.path] : []));
    const groups = GROUPS.map((name) => ({
        name,
        members: identities.value.filter(({ kind }) => KINDS[kind].group === name),
    })).filter(({ members }) => members.length > 0);
    const tools = (
        <>
            <div class="grow" />
            <Button icon={Upload} onClick={() => void pickFiles()}>
                Add files
            </Button>
            <Button icon={FolderOpen} onClick={() => void pickFiles(true)}>
                Add a folder
            </Button>
        </>
    );
    return (
        <Panel title="Files" tools={tools}>
            <div class="files-list">
                <button
                    type="button"
                    class="files-row"
                    aria-current={!shown}
                    onClick={() => (shownFile.value = null)}
                >
                    <House size={16} />
                    <span class="grow">
                        <b>Overview</b>
                        <small>New cards, system ROMs, and what is kept</small>
                    </span>
                </button>
                {groups.map(({ name, members }) => (
                    <>
                        <h3>{name}</h3>
                        <ul aria-label={name}>
                            {members.map((file) => (
                                <Row key={file.path} file={file} />
                            ))}
                        </ul>
                    </>
                ))}
                {files.value.size === 0 && (
                    <p class="faint padded">
                        You have no files here yet. Drop some anywhere on this page.
                    </p>
                )}
            </div>
            <CommandLine command={answer?.forms.command} />
        </Panel>
    );
}

export function FilesView(): JSX.Element {
    const shown = identities.value.find(({ path }) => path === shownFile.value);
    return (
        <Split name="Width of the list of files" direction="across" percent={29}>
            <FileList shown={shown} />
            {shown ? <FilePanel key={shown.path} file={shown} /> : <Overview />}
        </Split>
    );
}
