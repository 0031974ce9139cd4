import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { wholeNumber } from "./errors.js";

/** Draws uniformly from [0, 1). */
export type Random = () => number;

/** A repeatable source of random numbers. Different `stream` names give unrelated sequences from one seed. */
export function seeded(seed: number, stream: string = ""): Random {
  // FNV-1a spreads nearby seeds apart; the jump hides the generator's weak first outputs.
  let hash = 0x811c9dc5;
  for (const char of `${wholeNumber("The seed", seed, 0)}/${stream}`) {
    hash = Math.imul(hash ^ char.codePointAt(0)!, 0x01000193);
  }
  const generator = xoroshiro128plus(hash);
  generator.jump();
  return () => uniformFloat64(generator);
}

/** A number drawn uniformly between two others. */
export function uniform(random: Random, low: number, high: number): number {
  return low + (high - low) * random();
}

/** A number between two positive ones, whose logarithm is uniform. */
export function logUniform(random: Random, low: number, high: number): number {
  return low * (high / low) ** random();
}

/** A standard normal number, by the method of Box and Muller. */
export function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** The Metropolis test of simulated annealing: whether to accept a move that raises the cost by `increase`. */
export function accepts(random: Random, increase: number, temperature: number): boolean {
  return increase <= -temperature * Math.log(1 - random());
}
