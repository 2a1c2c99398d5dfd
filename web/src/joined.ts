/** Bytes that are read a range at a time. A range that passes the end stops there. */
export type Source = { size: number; read(start: number, end: number): Promise<Uint8Array> };

const sizeOf = (part: Blob | Uint8Array) => (part instanceof Blob ? part.size : part.length);

/** The parts end to end. No blob is read until a range needs it. */
export function joined(parts: (Blob | Uint8Array)[]): Source {
  const size = parts.reduce((sum, part) => sum + sizeOf(part), 0);
  async function read(start: number, end: number) {
    const range = new Uint8Array(Math.max(0, Math.min(end, size) - start));
    let offset = 0;
    for (const part of parts) {
      const from = Math.max(0, start - offset);
      const to = Math.min(sizeOf(part), end - offset);
      if (from < to) {
        const piece =
          part instanceof Blob
            ? new Uint8Array(await part.slice(from, to).arrayBuffer())
            : part.subarray(from, to);
        range.set(piece, offset + from - start);
      }
      offset += sizeOf(part);
    }
    return range;
  }
  return { size, read };
}
