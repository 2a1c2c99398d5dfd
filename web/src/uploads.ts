import { type Api, body } from "./api.js";
import { joined } from "./joined.js";
import { parseLink } from "./link.js";
import type { Parcel, UploadOptions } from "./tus.js";

export type Data = Blob | Uint8Array | string;
export type BatchItem = Data | { path: string; content: Data };

/** Content that waits for its payment. Spread it into `quote` or `pin`. */
export type Staged = {
  cid: string;
  uri: string;
  size: number;
  stagedUntil: string | null;
  /** Whether the payment must also cover what the content's JSON refers to. */
  parse: boolean;
};
export type StagedBatch = Staged & { uris: string[] };

export class Uploads {
  constructor(
    readonly url: string,
    readonly api: Api,
  ) {}

  /** One file. In a browser, a `File` whose upload broke off resumes, even after a reload. */
  upload(data: Data, options: UploadOptions = {}): Promise<Staged> {
    const blob = toBlob(data);
    const identity =
      blob instanceof File ? `${blob.name} ${blob.size} ${blob.lastModified}` : undefined;
    return this.#stage(
      { source: joined([blob]), identity, metadata: { "cid-version": "1" } },
      options,
    );
  }

  /** One folder. An item without a path is named after its file, or else its index. */
  async uploadBatch(items: BatchItem[], options: UploadOptions = {}): Promise<StagedBatch> {
    const entries = items.map((item, index) =>
      typeof item === "object" && "content" in item
        ? { path: item.path, content: toBlob(item.content) }
        : { path: item instanceof File ? item.name : String(index), content: toBlob(item) },
    );
    const { pack } = await import("./folder.js");
    const { root, car } = await pack(entries, options.signal);
    const metadata = { filetype: "application/vnd.ipld.car" };
    const staged = await this.#stage({ source: car, identity: root, metadata }, options);
    const escaped = (path: string) => path.split("/").map(encodeURIComponent).join("/");
    return { ...staged, uris: entries.map(({ path }) => `${staged.uri}/${escaped(path)}`) };
  }

  /** JSON in which each blob or byte array, at any depth, becomes the `ipfs://` URI of its upload. */
  async uploadMetadata(metadata: unknown, options: UploadOptions = {}): Promise<Staged> {
    const [json = "null"] = await this.#serialize([metadata], options);
    return { ...(await this.upload(json, options)), parse: true };
  }

  /**
   * The documents go in one folder, named by index. The result is a small JSON root that refers to
   * that folder and to all that the documents refer to, so one payment keeps everything.
   */
  async uploadMetadataBatch(list: unknown[], options: UploadOptions = {}): Promise<StagedBatch> {
    const documents = await this.#serialize(list, options);
    const folder = await this.uploadBatch(documents, options);
    const links = documents.flatMap((json) => json.match(/(?<=[:,[]")ipfs:\/\/[^"]+/gi) ?? []);
    const roots = new Set(links.map((link) => `ipfs://${parseLink(link).cid}`));
    const index = await this.uploadMetadata({ metadata: folder.uri, files: [...roots] }, options);
    return { ...index, uris: folder.uris };
  }

  /** The files share a folder, since one payment covers only so many roots. */
  async #serialize(documents: unknown[], options: UploadOptions): Promise<string[]> {
    const found = new Set<Binary>();
    stringify(documents, (file) => String(found.add(file)));
    const files = [...found];
    const items = files.map((content, index) => ({
      path: content instanceof File ? `${index}-${content.name}` : String(index),
      content,
    }));
    const uris = items.length > 0 ? (await this.uploadBatch(items, options)).uris : [];
    const uriOf = new Map(files.map((file, index) => [file, uris[index]]));
    return documents.map((document) => stringify(document, (file) => uriOf.get(file)));
  }

  async #stage(parcel: Parcel, options: UploadOptions): Promise<Staged> {
    const { send } = await import("./tus.js");
    const id = (await send(this.url, parcel, options)).replace(/.*\//, "");
    const { cid, size, stagedUntil } = await body(
      this.api.GET("/v1/uploads/{id}", { params: { path: { id } } }),
    );
    return { cid, uri: `ipfs://${cid}`, size, stagedUntil: stagedUntil ?? null, parse: false };
  }
}

type Binary = Blob | Uint8Array;

function toBlob(data: Data): Blob {
  return data instanceof Blob ? data : new Blob([data as Uint8Array<ArrayBuffer> | string]);
}

function stringify(document: unknown, replace: (file: Binary) => string | undefined): string {
  return JSON.stringify(document, function (this: Record<string, unknown>, key, value) {
    // A Buffer has been through its toJSON by the time it is `value`.
    const original = this[key];
    return original instanceof Blob || original instanceof Uint8Array ? replace(original) : value;
  });
}
