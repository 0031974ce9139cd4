import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { InputError, messageOf } from "../core/support/errors.js";
import { FILE_LIMITS } from "./limits.js";

/** The path that stands for standard input. */
export const STDIN = "-";

/** A path as messages name it. */
export function shown(path: string): string {
  return path === STDIN ? "standard input" : path;
}

/** Reads a text file however it was saved. `note` hears of an encoding that had to be guessed. */
export function readText(given: string, note: (message: string) => void): string {
  const [bytes, path] = [readBytes(given), shown(given)];
  const starts = (...magic: number[]): boolean => magic.every((byte, k) => bytes[k] === byte);
  if (starts(0x50, 0x4b, 3, 4) || starts(0xd0, 0xcf, 0x11, 0xe0)) {
    throw new InputError(`${path}: this is a spreadsheet or an archive, not text. Save the table as CSV.`);
  }
  if (starts(0x1f, 0x8b)) throw new InputError(`${path}: this file is compressed. Unpack it with gunzip first.`);
  if (starts(0xff, 0xfe, 0, 0) || starts(0, 0, 0xfe, 0xff)) {
    throw new InputError(`${path}: this file is in UTF-32. Save it as UTF-8.`);
  }

  // Without a byte-order mark, UTF-16 shows by the zero byte of its first character.
  const littleEndian = starts(0xff, 0xfe) || bytes[1] === 0;
  const encoding = littleEndian ? "utf-16le" : starts(0xfe, 0xff) || bytes[0] === 0 ? "utf-16be" : "utf-8";
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== "utf-8" || starts(0xef, 0xbb, 0xbf))
      throw new InputError(`${path}: this is not valid ${encoding}.`);
    // Unless it streams, Node 20 decodes Windows-1252 as Latin-1.
    text = new TextDecoder("windows-1252").decode(bytes, { stream: true });
    note(`${path} is not UTF-8, so it is read as Windows-1252.`);
  }
  if (text.includes("\0")) throw new InputError(`${path}, line ${lineAt(text, text.indexOf("\0"))}: this is not text.`);
  return text;
}

/** The number of the line, from 1, that holds a position in a text. */
export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at !== -1 && at < position; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

/** The lines that hold data, trimmed: not the empty ones, nor comments that start with #. */
export function* dataLines(text: string, withComments: boolean = false): Generator<{ line: number; content: string }> {
  for (let line = 1, start = 0; start < text.length; line++) {
    const found = text.indexOf("\n", start);
    const end = found === -1 ? text.length : found;
    const content = text.slice(start, end).trim();
    if (content !== "" && (withComments || !content.startsWith("#"))) yield { line, content };
    start = end + 1;
  }
}

/** The first few of them. */
export function openingLines(text: string, count: number): { line: number; content: string }[] {
  const lines = [];
  for (const line of dataLines(text)) if (lines.push(line) === count) break;
  return lines;
}

/** Reads in pieces, because a pipe does not tell its size. */
function readBytes(path: string): Buffer {
  const pieces: Buffer[] = [];
  let file: number | undefined;
  try {
    file = path === STDIN ? 0 : openSync(path, "r");
    const { size } = fstatSync(file);
    let piece = Buffer.alloc(0);
    for (let total = 0, read = 1; read > 0; total += read) {
      if (Math.max(size, total) > FILE_LIMITS.bytes) throw new Error(`it is larger than ${FILE_LIMITS.bytes / 1e6} MB`);
      if (piece.length === 0) piece = Buffer.allocUnsafe(Math.max(size - total, 1 << 16));
      read = readPiece(file, piece);
      if (read > 0) pieces.push(piece.subarray(0, read));
      piece = piece.subarray(read);
    }
    return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
  } catch (error) {
    const causes: Record<string, string> = { ENOENT: "there is no such file", EISDIR: "it is a folder" };
    throw new InputError(
      `Cannot read ${shown(path)}: ${causes[(error as NodeJS.ErrnoException).code!] ?? messageOf(error)}.`,
    );
  } finally {
    if (file) closeSync(file);
  }
}

/** Standard input may be set not to block. Then we wait for it here. */
function readPiece(file: number, piece: Buffer): number {
  for (;;) {
    try {
      return readSync(file, piece);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}
