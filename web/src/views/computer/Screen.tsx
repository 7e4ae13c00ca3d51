import { useComputed, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { moment, picture } from '../../state/session/connection';
import { screenHandlers } from './input/keys';

/** Enlarged without smoothing and then shrunk with it, pixels stay sharp and even at any size. */
const ENLARGED = 4;
const CONSOLE_SHOWN = 20_000;

export function canvasOf(image: ImageData): HTMLCanvasElement {
    const { width, height } = image;
    const canvas = Object.assign(document.createElement('canvas'), { width, height });
    canvas.getContext('2d')?.putImageData(image, 0, 0);
    return canvas;
}

function Picture(): JSX.Element {
    const canvas = useRef<HTMLCanvasElement>(null);
    useSignalEffect(() => {
        const image = picture.value;
        const context = canvas.current?.getContext('2d', { alpha: false });
        if (!image || !context) return;
        const [width, height] = [ENLARGED * image.width, ENLARGED * image.height];
        if (context.canvas.width !== width) Object.assign(context.canvas, { width, height });
        context.imageSmoothingEnabled = false;
        context.drawImage(canvasOf(image), 0, 0, width, height);
    });
    return <canvas ref={canvas} aria-hidden />;
}

function Console({ text }: { text: string }): JSX.Element {
    const element = useRef<HTMLPreElement>(null);
    useLayoutEffect(() => element.current?.scrollTo(0, element.current.scrollHeight), [text]);
    return (
        <pre class="computer-console" ref={element}>
            {text.slice(-CONSOLE_SHOWN) ||
                'There is no picture, and the program has printed nothing.'}
        </pre>
    );
}

export function Screen(): JSX.Element {
    const id = useId();
    const hasPicture = useComputed(() => moment.value?.state.has.picture).value;
    const text = useComputed(() => moment.value?.state.screen_text ?? '').value;
    return (
        <div class="computer-stage">
            <div
                class="computer-screen"
                role="application"
                aria-label="Screen"
                aria-describedby={id}
                tabIndex={0}
                {...screenHandlers}
            >
                {hasPicture && <Picture />}
                <div id={id} class={hasPicture ? 'unseen' : undefined}>
                    {hasPicture ? (
                        <pre>{text}</pre>
                    ) : (
                        hasPicture === false && <Console text={text} />
                    )}
                </div>
            </div>
        </div>
    );
}
