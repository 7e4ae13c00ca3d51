import { ImageDown } from 'lucide-preact';
import type { JSX } from 'preact';
import { Button } from './Button';
import { download } from './download';
import { Popover } from './Popover';
import { toast } from './Toasts';

/** Twice the drawing's own size keeps small print sharp. */
const BEST_SCALE = 2;
/** Below this a pin's number cannot be read. */
const LEAST_SCALE = 0.75;
const MOST_SIDE = 16_384;
const MOST_PIXELS = 64_000_000;

async function asPng(svg: string): Promise<Blob> {
    const image = new Image();
    image.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
    await image.decode().finally(() => URL.revokeObjectURL(image.src));
    const { naturalWidth: width, naturalHeight: height } = image;
    const scale = Math.min(
        BEST_SCALE,
        MOST_SIDE / Math.max(width, height),
        Math.sqrt(MOST_PIXELS / (width * height)),
    );
    if (scale < LEAST_SCALE) {
        throw new Error(
            `It measures ${width} x ${height}, and a PNG may have ${MOST_SIDE} pixels a side and ` +
                `${MOST_PIXELS / 1e6} million in all. Save it as SVG, which has no such limit.`,
        );
    }
    const canvas = new OffscreenCanvas(Math.floor(width * scale), Math.floor(height * scale));
    const pen = canvas.getContext('2d');
    if (!pen) throw new Error('The browser has no memory left for it. Save it as SVG.');
    pen.fillStyle = 'white';
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.drawImage(image, 0, 0, canvas.width, canvas.height);
    return canvas.convertToBlob({ type: 'image/png' });
}

/** The library's SVG text, or a way to ask for it that rejects with the reason if there is none. */
type Picture = string | (() => Promise<string>);

/** `name` has no ending. A failure is shown as a toast. */
export async function savePicture(name: string, svg: Picture, form: 'svg' | 'png'): Promise<void> {
    try {
        const text = typeof svg === 'string' ? svg : await svg();
        download(`${name}.${form}`, form === 'svg' ? text : await asPng(text));
    } catch (cause) {
        toast('bad', `The picture was not saved. ${cause instanceof Error ? cause.message : ''}`);
    }
}

interface Props {
    name: string;
    /** Null while there is no current picture. */
    svg: Picture | null;
    label?: string;
}

export function SavePicture({ name, svg, label = 'Save the picture' }: Props): JSX.Element {
    return (
        <Popover icon={ImageDown} label={label} disabled={svg === null}>
            {(close) => (
                <div class="menu" onClick={close}>
                    {(['png', 'svg'] as const).map((form) => (
                        <Button key={form} onClick={() => void savePicture(name, svg ?? '', form)}>
                            Save as {form.toUpperCase()}
                        </Button>
                    ))}
                </div>
            )}
        </Popover>
    );
}
