import { setTimeout as sleep } from "node:timers/promises";
import type { Dispatcher } from "undici";
import { messageOf } from "../core/support/errors.js";
import { sha256 } from "../support/hash.js";

const ATTEMPTS = 6;
/** The first wait. Each later one is twice as long, unless the server asks for more. */
const BACK_OFF_MS = 500;
const LONGEST_WAIT_MS = 300_000;
const TIMEOUT_MS = 120_000;
/** Several times the largest trace. */
const MAX_BYTES = 20e6;
/** Faults of the connection that no waiting mends: an unknown host, a bad certificate, a proxy that refuses us. */
const LASTING = /ENOTFOUND|certificate|bad port|Proxy response \(4(?!08|29)/;

/** A failure that another attempt would only repeat. */
class Refusal extends Error {}

/** Fetches files of known checksum from one server, patiently, and through the proxy that the environment names. */
export class Downloader {
  /** A server that is busy for one request is busy for all, so they all wait until then. */
  private notBefore = 0;
  private dispatcher?: Promise<Dispatcher>;

  constructor(private readonly signal: AbortSignal) {}

  async fetch(url: string, sum: string): Promise<Buffer> {
    const proxy = proxyFor(new URL(url));
    this.dispatcher ??= dispatcherFor(proxy);
    for (let attempt = 1; ; attempt++) {
      try {
        while (Date.now() < this.notBefore) await sleep(this.notBefore - Date.now(), 0, { signal: this.signal });
        return await this.attempt(url, sum);
      } catch (error) {
        this.signal.throwIfAborted();
        const fault = rootMessage(error) + (proxy ? `, through the proxy ${proxy.host}` : "");
        if (error instanceof Refusal || LASTING.test(fault)) throw new Error(fault, { cause: error });
        if (attempt === ATTEMPTS) throw new Error(`${fault}, at the last of ${ATTEMPTS} attempts`, { cause: error });
        this.notBefore = Math.max(this.notBefore, Date.now() + BACK_OFF_MS * 2 ** (attempt - 1));
        console.warn(`note: ${url}: ${fault}. Trying again in ${Math.ceil((this.notBefore - Date.now()) / 1000)} s.`);
      }
    }
  }

  async close(): Promise<void> {
    await (await this.dispatcher)?.destroy();
  }

  private async attempt(url: string, sum: string): Promise<Buffer> {
    const signal = AbortSignal.any([this.signal, AbortSignal.timeout(TIMEOUT_MS)]);
    const { fetch } = await import("undici");
    const { ok, status, headers, body } = await fetch(url, { signal, dispatcher: await this.dispatcher });
    if (!ok || !body) {
      await body?.cancel();
      const [answer, wait] = [`the server answered ${status}`, waitOf(headers.get("retry-after"))];
      if (!(status === 408 || status === 429 || status >= 500 || wait > 0)) throw new Refusal(answer);
      if (wait > LONGEST_WAIT_MS) throw new Refusal(`${answer}, and asks us to wait ${Math.ceil(wait / 60_000)} min`);
      this.notBefore = Math.max(this.notBefore, Date.now() + wait);
      throw new Error(answer);
    }
    const pieces: Uint8Array[] = [];
    let bytes = 0;
    for await (const piece of body) {
      if ((bytes += piece.length) > MAX_BYTES) throw new Refusal("it is larger than any trace");
      pieces.push(piece);
    }
    const content = Buffer.concat(pieces);
    if (sha256(content) === sum) return content;
    // Where nothing marks the end of an answer, a cut connection shows only here.
    const whole = headers.has("content-length") || headers.has("transfer-encoding");
    throw new (whole ? Refusal : Error)("its SHA-256 is not that of the published file");
  }
}

async function dispatcherFor(proxy: URL | undefined): Promise<Dispatcher> {
  const { Agent, Pool, ProxyAgent } = await import("undici");
  // If a proxy hangs up, undici dials it again at once and for ever. An error without its code ends the attempt.
  const clientFactory = (origin: URL, options: object): Dispatcher => {
    const pool = new Pool(origin, options);
    const connect = pool.connect.bind(pool);
    const plain = ({ message }: Error): Promise<never> => Promise.reject(new Error(message));
    return Object.assign(pool, { connect: (target: Dispatcher.ConnectOptions) => connect(target).catch(plain) });
  };
  return proxy ? new ProxyAgent({ uri: proxy.href, clientFactory }) : new Agent();
}

/** `Retry-After` is in seconds, or a date. */
function waitOf(header: string | null): number {
  return (/^[\d.]+$/.test(header ?? "") ? 1000 * Number(header) : Date.parse(header ?? "") - Date.now()) || 0;
}

/** `fetch` says only "fetch failed", and keeps the reason among the causes. */
function rootMessage(error: unknown): string {
  const { cause, code } = Object(error) as NodeJS.ErrnoException;
  return cause ? rootMessage(cause) : messageOf(error) || String(code);
}

/** As curl chooses: `HTTPS_PROXY` or `HTTP_PROXY` by the scheme, unless `NO_PROXY` lists the host or its domain. */
export function proxyFor({ protocol, hostname, host }: URL, env: NodeJS.ProcessEnv = process.env): URL | undefined {
  const setting = (name: string): string => env[name] || env[name.toUpperCase()] || "";
  const name = `${protocol.slice(0, -1)}_proxy`;
  const exempt = setting("no_proxy")
    .toLowerCase()
    .split(/[\s,]+/)
    .map((entry) => entry.replace(/^\*?\./, ""));
  const covers = (entry: string): boolean =>
    entry === "*" || [hostname, host].some((own) => `.${own}`.endsWith(`.${entry}`));
  if (!setting(name) || exempt.some(covers)) return undefined;
  const address = setting(name).includes("://") ? setting(name) : `http://${setting(name)}`;
  if (/^https?:/i.test(address) && URL.canParse(address)) return new URL(address);
  throw new Error(`${name.toUpperCase()} must be like http://host:3128`);
}
