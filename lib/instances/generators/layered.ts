import { taskGraph, type Task, type TaskGraph } from "../../core/model/graph.js";
import { wholeNumber } from "../../core/support/errors.js";
import { rounded } from "../../core/support/numbers.js";
import { logUniform, uniform } from "../../core/support/random.js";
import { prepare, type GeneratorOptions } from "./options.js";

export interface LayeredOptions extends GeneratorOptions {
  readonly layers: number;
  readonly width: number;
}

/**
 * A random graph of `layers` × `width` tasks. Each task follows one to three tasks of the layer before. CPU times are
 * uniform in [1, 100], and the acceleration on each GPU type is log-uniform in [0.5, 30].
 */
export function layered(options: LayeredOptions): TaskGraph {
  const layers = wholeNumber("The number of layers", options.layers, 1);
  const width = wholeNumber("The width", options.width, 1);
  const name = `layered-${layers}-${width}`;
  const { types, random, finish } = prepare(name, layers * width, options);
  const tasks = Array.from({ length: layers * width }, (_, j): Task => {
    const layerBefore = j - (j % width) - width;
    const links = layerBefore < 0 ? 0 : Math.floor(uniform(random, 1, 4));
    const cpu = uniform(random, 1, 100);
    const times = Array.from({ length: types }, (_, q) => (q === 0 ? cpu : cpu / logUniform(random, 0.5, 30)));
    return {
      id: j + 1,
      times: times.map((time) => rounded(time, 7)),
      predecessors: Array.from({ length: links }, () => layerBefore + Math.floor(width * random()) + 1),
    };
  });
  return finish(taskGraph(tasks), "layered", { layers, width });
}
