import { algorithmFor, ALGORITHMS, type Algorithm, type AlgorithmLike } from "../core/algorithms.js";
import { noteUnread } from "../core/notes.js";
import type { Policy } from "../core/runtime/policy.js";
import { isPolicy, noteUnreadInSimulator, POLICIES } from "../core/simulate.js";
import { InputError } from "../core/support/errors.js";
import type { CampaignOptions } from "./campaign.js";
import { RESERVED } from "./campaigns.js";
import type { Entries } from "./entries.js";
import { asAlgorithm, loadAlgorithms, preferring } from "./modules/load.js";

const OUR_POLICIES: readonly Algorithm[] = POLICIES.map(asAlgorithm);

export function isOurs(algorithm: Algorithm): boolean {
  return ALGORITHMS.includes(algorithm) || OUR_POLICIES.includes(algorithm);
}

/** A campaign's algorithms: those asked for, or else its `usual` ones and the module's, without any that cannot run. */
export async function chooseAlgorithms(
  usual: readonly string[],
  options: CampaignOptions,
  { entries, delays }: Entries,
  simulated: boolean,
): Promise<Algorithm[]> {
  const loaded = options.module === undefined ? [] : await loadAlgorithms(options.module);
  const names = loaded.map(({ name }) => name);
  const typeCounts = [...new Set(entries.map(({ platforms }) => platforms[0].length))];
  const find = (given: AlgorithmLike | Policy): Algorithm => {
    if (isPolicy(given)) return "run" in given ? (given as Algorithm) : asAlgorithm(given);
    const policy = typeof given === "string" && OUR_POLICIES.find(({ name }) => name === given.toLowerCase());
    return policy || typeCounts.map((types) => algorithmFor(given, types))[0];
  };
  const chosen = preferring(loaded, options.algorithms ?? [...new Set([...usual, ...names])]).map(find);
  const impostor = chosen.find((one) => RESERVED.includes(one.name) && !isOurs(one));
  if (impostor)
    throw new InputError(`The algorithm name "${impostor.name}" is taken by the paper: give yours another.`);

  const kept = chosen.filter((algorithm) => {
    if (simulated || !(isPolicy(algorithm) || (delays && algorithm.delays === false))) return true;
    const [cause, cure] = isPolicy(algorithm)
      ? ["runs only in the simulator", "give --simulate (simulate: true)"]
      : ["does not handle delays", "leave out it or the network"];
    if (options.algorithms) throw new InputError(`${algorithm.name} ${cause}: ${cure}.`);
    console.warn(`note: ${algorithm.name} is left out, because it ${cause}.`);
    return false;
  });
  if (loaded.length > 0 && !loaded.some((algorithm) => chosen.includes(algorithm)))
    console.warn(`note: no algorithm of ${options.module} is chosen. It has ${names.join(", ")}.`);
  if (simulated)
    noteUnreadInSimulator(
      kept.map((one) => (isOurs(one) ? one.name : one)),
      options,
    );
  else noteUnread(kept, options);
  return kept;
}
