import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { InputError } from "../core/support/errors.js";
import { cachePath, packagePath, writeWhole } from "../support/files.js";

/** Jupyter's folder for the user's own data, which every Python's Jupyter reads. */
function jupyterData(): string {
  const { JUPYTER_DATA_DIR, XDG_DATA_HOME, APPDATA } = process.env;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === "darwin") return join(homedir(), "Library", "Jupyter");
  return join(
    (process.platform === "win32" ? APPDATA : XDG_DATA_HOME) || join(homedir(), ".local", "share"),
    "jupyter",
  );
}

/** Registers tslab, started through our launcher, as the kernel `tslab`. Returns the file written. */
export function installKernel({ force = false, data = jupyterData() } = {}): string {
  const path = join(data, "kernels", "tslab", "kernel.json");
  if (!force && existsSync(path) && !readFileSync(path, "utf8").includes('"hetsched"')) {
    throw new InputError(
      `${path} is another tslab kernel. The notebooks run on it too; --force replaces it with ours.`,
    );
  }
  const argv = [process.execPath, packagePath("dist", "jupyter", "launch.js"), "{connection_file}"];
  // Windows has no SIGINT that Jupyter could send.
  const interrupt_mode = process.platform === "win32" ? "message" : "signal";
  const spec = {
    argv,
    display_name: "TypeScript",
    language: "typescript",
    interrupt_mode,
    metadata: { installer: "hetsched" },
  };
  writeWhole(path, `${JSON.stringify(spec, null, 2)}\n`);
  return path;
}

/** Starts JupyterLab or Notebook, whichever is installed, with our kernel for this run only. Returns its exit code. */
export function startJupyter(extra: readonly string[]): number {
  const found = ["jupyter-lab", "jupyter-notebook"].find((command) => spawnSync(command, ["--version"]).status === 0);
  if (!found) {
    throw new InputError(
      "Jupyter is not installed. Get it with `pipx install jupyterlab` or from https://jupyter.org/install. " +
        "For VS Code, run `npx hetsched kernel install` instead.",
    );
  }
  const data = cachePath("jupyter");
  installKernel({ force: true, data });
  const env = { ...process.env, JUPYTER_PATH: [data, process.env.JUPYTER_PATH].filter(Boolean).join(delimiter) };
  return spawnSync(found, [...extra], { env, stdio: "inherit" }).status ?? 1;
}
