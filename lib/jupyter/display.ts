import { randomUUID } from "node:crypto";
import { createRequire } from "node:module";
import type { Cell } from "../core/support/cell.js";

interface Exports {
  readonly lastWriteDisplayData: ((content: object, update: boolean) => void) | null;
}

/**
 * Inside a kernel, a function that shows one output in several MIME types at once; tslab's own `display` sends only
 * one. The kernel may be a plain tslab, and another copy than ours, so it is looked for among the loaded modules.
 */
export function cellDisplay(): Cell["display"] | undefined {
  const loaded = Object.entries(createRequire(import.meta.url).cache);
  const copies = loaded.filter(([path]) => /tslab[\\/]dist[\\/]jupyter\.js$/.test(path));
  const write = copies.map(([, module]) => (module?.exports as Exports).lastWriteDisplayData).find(Boolean);
  if (!write) return undefined;
  return (data, metadata = {}) => {
    const transient = { display_id: randomUUID() };
    write({ data, metadata, transient }, false);
    return (data, metadata = {}) => write({ data, metadata, transient }, true);
  };
}
