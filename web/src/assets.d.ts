// What build.js makes of an import that is not code.
declare module '*.css';
declare module '*.svg' {
    const dataUrl: string;
    export default dataUrl;
}
declare module '*.asm' {
    const source: string;
    export default source;
}
