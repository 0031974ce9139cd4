import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import * as api from "./index.js";
import { packagePath } from "./support/files.js";

const PAGES = [
  "README.md",
  ...readdirSync(packagePath("docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
const read = (page: string) => readFileSync(packagePath(page), "utf8");

test.each(PAGES)("the links in %s lead somewhere", (page) => {
  const targets = [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(packagePath(dirname(page), target)))).toEqual([]);
});

test("the README's conclusions are those of the stored tables", () => {
  const rowsIn = (page: string) =>
    [...read(page).matchAll(/^\|(.*\| \d\.\d{3} .*)\|$/gm)].map(([, row]) => row.split("|").map((cell) => cell.trim()));
  const literal = rowsIn("data/results/traces/conclusions-literal.md");
  const stored = rowsIn("data/results/traces/conclusions.md").map(([of, over, mean, low, high, , better], k) => [
    `${of} / ${over}`,
    better,
    expect.any(String),
    mean,
    `${low} to ${high}`,
    literal[k][2],
  ]);
  expect(stored).toHaveLength(6);
  expect(rowsIn("README.md")).toEqual(stored);
});

test("everything that is exported is documented", () => {
  const text = PAGES.map(read).join("\n");
  expect(Object.keys(api).filter((name) => !new RegExp(`\\b${name}\\b`).test(text))).toEqual([]);
});
