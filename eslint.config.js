import { dirname, join, relative } from "node:path";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";

/** The library from the top down. A part imports only from the layers below its own: see docs/contributing.md. */
const LAYERS = [
  ["cli/"],
  ["jupyter/"],
  ["experiments/"],
  ["plots/"],
  ["tables/", "formats/"],
  ["instances/"],
  ["support/"],
  ["core/index", "core/host"],
  ["core/simulate"],
  ["core/schedule"],
  ["core/notes"],
  ["core/algorithms"],
  ["core/best/"],
  ["core/bounds/"],
  ["core/offline/"],
  ["core/runtime/"],
  ["core/online/"],
  ["core/lp/"],
  ["core/model/"],
  ["core/support/"],
];
const TESTS = ["**/*.test.ts", "lib/testing/**"];
/** The packages that the core may use. They all run in a browser. */
const PORTABLE = /^(#host|flatqueue|pure-rand|simple-statistics|highs|glpk\.js)($|\/)/;

const inLib = (path) => relative(join(import.meta.dirname, "lib"), path).replaceAll("\\", "/");
const partOf = (path) => LAYERS.flat().find((part) => path.startsWith(part.endsWith("/") ? part : `${part}.`));
const depthOf = (part) => LAYERS.findIndex((layer) => layer.includes(part));

const layers = {
  create({ filename, report }) {
    const part = partOf(inLib(filename));
    const check = ({ source }) => {
      if (!part || typeof source?.value !== "string") return;
      if (source.value.startsWith(".")) {
        const other = partOf(inLib(join(dirname(filename), source.value)));
        if (other === part || depthOf(other) > depthOf(part)) return;
        report({ node: source, message: `${part} may only import from lower layers.` });
      } else if (part.startsWith("core/") && !PORTABLE.test(source.value)) {
        report({ node: source, message: "The core imports nothing of Node's, and no heavy package." });
      }
    };
    return { "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration": check };
  },
};

export default defineConfig(
  { ignores: ["**/dist"] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ["**/*.ts"],
    ignores: TESTS,
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["lib/**/*.ts"],
    ignores: TESTS,
    plugins: { hetsched: { rules: { layers } } },
    rules: { "hetsched/layers": "error" },
  },
  {
    files: ["lib/core/**/*.ts"],
    ignores: TESTS,
    rules: { "no-restricted-globals": ["error", "process", "Buffer", "require", "setImmediate", "global"] },
  },
);
