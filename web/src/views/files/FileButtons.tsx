import type { JSX } from 'preact';

export function FileButtons(): JSX.Element {
    return <></>;
}
