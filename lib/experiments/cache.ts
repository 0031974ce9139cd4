import { readFileSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../core/support/errors.js";
import { cachePath, writeWhole } from "../support/files.js";
import { sha256 } from "../support/hash.js";
import { areCurrent, type Inputs } from "./modules/inputs.js";
import type { Series } from "./unit.js";
import { wasRebuilt } from "./versions.js";

const VERSION = 2;

/** A series, with what a user's module read to make it. That is not known beforehand, so it cannot be in the key. */
export interface Cached {
  readonly series: Series;
  readonly inputs?: Inputs;
}

/** Results by the hash of all that they depend on. Entries are written whole, so runs can share a cache or be killed. */
export class Cache {
  private readonly folder = cachePath("results");
  private writable: boolean;

  constructor(private readonly enabled: boolean) {
    // A kernel can outlive a build. What it computes then comes from other code than the hash says.
    this.writable = enabled && !wasRebuilt();
    if (enabled && !this.writable)
      console.warn("note: hetsched was rebuilt while this was running. Restart it to use the new code.");
  }

  /** A damaged entry counts as missing, and so does one whose inputs have changed. */
  get(parts: unknown): Cached | undefined {
    if (!this.enabled) return undefined;
    const { key, path } = this.locate(parts);
    try {
      const { version, sum, entry } = JSON.parse(readFileSync(path, "utf8"));
      const whole = version === VERSION && sum === sha256(key + JSON.stringify(entry));
      return whole && areCurrent(entry.inputs ?? {}) ? entry : undefined;
    } catch {
      return undefined;
    }
  }

  /** Adds to the platforms that an entry has. Running times are left out. */
  add(parts: unknown, { series, inputs }: Cached): void {
    if (!this.writable) return;
    const { key, path } = this.locate(parts);
    const earlier = this.get(parts);
    const entry = { series: { ...earlier?.series, ...series }, inputs: inputs && { ...earlier?.inputs, ...inputs } };
    const text = JSON.stringify(entry, (name, value) => (name === "seconds" ? undefined : value));
    try {
      writeWhole(path, `{"version":${VERSION},"sum":"${sha256(key + text)}","entry":${text}}`);
    } catch (error) {
      this.writable = false;
      console.warn(`note: going on without the cache. ${messageOf(error)}`);
    }
  }

  private locate(parts: unknown): { key: string; path: string } {
    const key = sha256(JSON.stringify(parts));
    return { key, path: join(this.folder, key.slice(0, 2), `${key}.json`) };
  }
}
