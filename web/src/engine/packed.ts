/** The bytes that build.js packed into the page under this id. */
export async function unpack(id: string): Promise<ArrayBuffer> {
    const text = atob(document.getElementById(id)?.textContent ?? '');
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
    return new Response(stream).arrayBuffer();
}
