import { DetailedError, Upload } from "tus-js-client";
import { HoldfastError, refusal, unreachable } from "./errors.js";
import type { Source } from "./joined.js";

export type UploadOptions = {
  onProgress?: ((sent: number, total: number) => void) | undefined;
  signal?: AbortSignal | undefined;
};

/** An upload with the same `identity` that was broken off in this browser is resumed. */
export type Parcel = {
  source: Source;
  metadata: Record<string, string>;
  identity?: string | undefined;
};

const CHUNK = 8 << 20;

/** Takes the place of the library's own reader, which knows blobs only in browsers. */
const readerOf = (source: Source) => ({
  openFile: async () => ({
    size: source.size,
    async slice(start: number, end: number) {
      const bytes = await source.read(start, end);
      return { value: Object.assign(bytes, { size: bytes.length }), done: end >= source.size };
    },
    close() {},
  }),
});

/** Sends the bytes, and returns the URL that tells what became of them. */
export function send(api: string, parcel: Parcel, options: UploadOptions): Promise<string> {
  const { signal, onProgress = null } = options;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const upload = new Upload(new Blob([]), {
      endpoint: `${api}/v1/uploads`,
      metadata: parcel.metadata,
      chunkSize: CHUNK,
      fileReader: readerOf(parcel.source),
      fingerprint: async () => `${api} ${parcel.identity ?? Math.random()}`,
      storeFingerprintForResuming: parcel.identity !== undefined,
      removeFingerprintOnSuccess: true,
      retryDelays: [0, 1000, 3000, 5000, 10_000],
      onShouldRetry: ({ originalResponse }) =>
        [0, 409, 423, 502, 503, 504].includes(originalResponse?.getStatus() ?? 0),
      onProgress,
      onSuccess: () => resolve(String(upload.url)),
      onError: (error) => reject(explain(error)),
    });
    signal?.addEventListener("abort", () => upload.abort().then(() => reject(signal.reason)));
    upload.findPreviousUploads().then(([previous]) => {
      if (previous) upload.resumeFromPreviousUpload(previous);
      if (!signal?.aborted) upload.start();
    }, reject);
  });
}

function explain(error: Error): HoldfastError {
  const { originalResponse: response, causingError: cause } =
    error instanceof DetailedError ? error : { originalResponse: null, causingError: error };
  if (response) return refusal(response.getStatus(), response.getBody());
  return cause instanceof DOMException
    ? new HoldfastError("UNREADABLE", "The file was moved or changed. Choose it again.")
    : unreachable(error);
}
