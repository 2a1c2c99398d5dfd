import { useQuery } from "@tanstack/react-query";
import { useConfig } from "../service";
import { Loaded } from "../ui/notices";
import { Card, Outside } from "../ui/parts";

const LARGEST = 10 << 20;

async function describe(url: string) {
  const response = await fetch(url, { method: "HEAD" }).catch(() => undefined);
  if (!response?.ok) throw new Error("The gateway does not serve this just now.");
  const { headers } = response;
  return { type: headers.get("Content-Type") ?? "", size: Number(headers.get("Content-Length")) };
}

/** Stored pages are strangers' code: the frame gives them no script, form, origin or navigation. */
export function Preview({ cid }: { cid: string }) {
  const url = `${useConfig().gateway}/ipfs/${cid}`;
  const query = useQuery({ queryKey: ["preview", url], queryFn: () => describe(url) });
  return (
    <Card title="Preview" aside={<Outside href={url}>Open</Outside>}>
      <Loaded query={query}>
        {({ type, size }) => {
          if (size <= LARGEST && type.startsWith("image/")) {
            return <img className="preview" src={url} alt="The pinned content" />;
          }
          if (size <= LARGEST && /^(text\/(html|plain)|application\/json)/.test(type)) {
            return <iframe className="preview" title="The pinned content" sandbox="" src={url} />;
          }
          if (/^(video|audio)\//.test(type)) {
            // biome-ignore lint/a11y/useMediaCaption: the content is a stranger's, and has none
            return <video className="preview" controls preload="metadata" src={url} />;
          }
          return <p className="muted">A file of this kind or size has no preview.</p>;
        }}
      </Loaded>
    </Card>
  );
}
