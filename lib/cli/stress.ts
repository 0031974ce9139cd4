import { InvalidArgumentError, type Command } from "commander";
import { only } from "../core/support/errors.js";
import { rounded } from "../core/support/numbers.js";
import type { BadCaseOptions } from "../experiments/stress/bad-case.js";
import { formatGraph } from "../formats/write.js";
import { chosenAlgorithms, integer, withConventions, withModule } from "./options.js";

type Options = BadCaseOptions & { algorithm: string; against: string; platform: string; module?: string };

function range(text: string): number[] {
  const ends = text.split("..").map((end) => Number(end || NaN));
  if (ends.length !== 2 || ends.some(Number.isNaN)) throw new InvalidArgumentError("Write it like 1..1000.");
  return ends;
}

export function addBadCaseCommand(program: Command): void {
  const command = program
    .command("bad-case")
    .description("search for a graph on which an algorithm does badly, and print it as JSON")
    .requiredOption("--algorithm <name>", "the algorithm under test")
    .requiredOption("--against <rival>", "another algorithm, lp or optimum")
    .requiredOption("--platform <counts>", "such as 4+1")
    .requiredOption("--tasks <n>", "the size of the graphs tried", integer)
    .option("--range <low..high>", "the least and largest time (default: 1..1000)", range)
    .option("--independent", "only graphs without edges");
  withModule(withConventions(command, "graphs to try (default: 60000)")).action(async (options: Options) => {
    const { badCase, BAD_CASE_OPTIONS } = await import("../experiments/stress/bad-case.js");
    const [algorithm, against] = await chosenAlgorithms([options.algorithm, options.against], options.module);
    const settings = { ...only(options, BAD_CASE_OPTIONS), tasks: options.tasks };
    const { graph, ratio, plan } = await badCase(algorithm, against, options.platform, settings);
    process.stdout.write(formatGraph(graph, "json"));
    const quotient = `${rounded(plan.makespan, 6)} / ${rounded(plan.makespan / ratio, 6)} = ${rounded(ratio, 6)}`;
    console.warn(`${options.algorithm} / ${options.against} = ${quotient}, on ${graph.size} tasks.`);
  });
}
