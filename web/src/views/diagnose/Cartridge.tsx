import { Download } from 'lucide-preact';
import type { JSX } from 'preact';
import { useInquiry } from '../../state/inquiry';
import { Answered } from '../../ui/Answered';
import { Button } from '../../ui/Button';
import { download } from '../../ui/download';
import { Popover } from '../../ui/Popover';

const IMAGE = 'test.rom';

function Image({ board }: { board: string }): JSX.Element {
    const inquiry = useInquiry({
        command: 'selftest',
        operands: [board],
        options: [`output=${IMAGE}`],
    });
    return (
        <Answered inquiry={inquiry}>
            {(_, { forms, written }) => (
                <div class="stack padded">
                    <p>{forms.text}</p>
                    <Button
                        icon={Download}
                        kind="primary"
                        onClick={() => download(IMAGE, written.get(IMAGE) ?? '')}
                    >
                        Save {IMAGE}
                    </Button>
                </div>
            )}
        </Answered>
    );
}

/** The image comes with the library's cautions. */
export function CartridgeButton({ board }: { board: string }): JSX.Element {
    return (
        <Popover icon={Download} text="Self-test cartridge">
            {() => <Image board={board} />}
        </Popover>
    );
}
