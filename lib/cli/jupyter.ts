import type { Command } from "commander";
import { writeWhole } from "../support/files.js";

/** The commands that work on notebooks. */
export function addJupyterCommands(program: Command): void {
  program
    .command("run")
    .description("run notebooks through the tslab kernel, without Jupyter")
    .argument("<notebooks...>")
    .option("--save", "keep the outputs in the notebooks")
    .action(async (notebooks: string[], { save }: { save?: boolean }) => {
      const { runNotebook } = await import("../jupyter/run.js");
      for (const path of notebooks) {
        const executed = await runNotebook(path);
        if (save) writeWhole(path, executed);
        console.warn(`Ran ${path}.`);
      }
    });

  program
    .command("kernel")
    .description("manage the Jupyter kernel")
    .command("install")
    .description("register the kernel for this user")
    .option("--force", "replace another tslab kernel")
    .action(async (options: { force?: boolean }) => {
      console.warn(`Wrote ${(await import("../jupyter/setup.js")).installKernel(options)}.`);
    });

  program
    .command("lab")
    .description("start JupyterLab or Notebook here, with the kernel")
    .argument("[arguments...]", "passed on to Jupyter")
    .allowUnknownOption()
    .action(async (extra: string[]) => {
      process.exitCode = (await import("../jupyter/setup.js")).startJupyter(extra);
    });

  program
    .command("init")
    .description("make a working folder of notebooks")
    .argument("<dir>")
    .action(async (folder: string) => {
      const kept = (await import("../jupyter/folder.js")).initFolder(folder);
      if (kept.length > 0) console.warn(`note: kept your own ${kept.join(", ")}.`);
      console.warn(`The notebooks are in ${folder}. Start Jupyter there with: npx hetsched lab`);
    });
}
