/** Up to this many keys, buckets fit in the processor's cache. */
const FEW = 8192;
const DIGIT_BITS = 11;

/** The tasks by increasing key, ties in the order given. It takes linear time. */
export function sortedBy(keys: Float64Array, tasks: Int32Array): Int32Array {
  return (tasks.length <= FEW && bucketSort(keys, tasks)) || radixSort(keys, tasks);
}

/** Deals tasks into buckets and tidies up by insertion. That is fastest, but gives up on keys that are bunched. */
function bucketSort(keys: Float64Array, tasks: Int32Array): Int32Array | undefined {
  const size = tasks.length;
  let low = Infinity;
  let high = -Infinity;
  for (let j = 0; j < size; j++) {
    if (keys[j] < low) low = keys[j];
    if (keys[j] > high) high = keys[j];
  }
  if (!Number.isFinite(high - low)) return undefined;
  const scale = (2 * size - 1) / Math.max(high - low, 1e-290);
  const starts = new Int32Array(2 * size + 1);
  for (let j = 0; j < size; j++) starts[Math.floor((keys[j] - low) * scale) + 1]++;
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  const order = new Int32Array(size);
  for (let k = 0; k < size; k++) order[starts[Math.floor((keys[tasks[k]] - low) * scale)]++] = tasks[k];
  for (let k = 1, shifts = 0; k < size; k++) {
    const j = order[k];
    let place = k;
    for (; place > 0 && keys[order[place - 1]] > keys[j]; place--) order[place] = order[place - 1];
    order[place] = j;
    if ((shifts += k - place) > 20 * size) return undefined;
  }
  return order;
}

/** Sorts by the bits of the keys, the least significant digit first. */
function radixSort(keys: Float64Array, tasks: Int32Array): Int32Array {
  const size = tasks.length;
  const bits = new DataView(new ArrayBuffer(8));
  let [order, words, nextOrder, nextWords] = [tasks.slice(), ...[0, 0, 0].map(() => new Int32Array(size))];
  const starts = new Int32Array(2 ** DIGIT_BITS + 1);
  const mask = 2 ** DIGIT_BITS - 1;
  for (const high of [false, true]) {
    for (let k = 0; k < size; k++) {
      // Adding 0 turns −0 into 0. Flipping all the bits of a negative, and the sign of any other, puts them in order.
      const key = keys[order[k]] + 0;
      bits.setFloat64(0, key);
      words[k] = bits.getInt32(high ? 0 : 4) ^ (key < 0 ? -1 : high ? 1 << 31 : 0);
    }
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      starts.fill(0);
      for (let k = 0; k < size; k++) starts[((words[k] >>> shift) & mask) + 1]++;
      for (let digit = 1; digit <= mask; digit++) starts[digit] += starts[digit - 1];
      for (let k = 0; k < size; k++) {
        const place = starts[(words[k] >>> shift) & mask]++;
        nextOrder[place] = order[k];
        nextWords[place] = words[k];
      }
      [order, words, nextOrder, nextWords] = [nextOrder, nextWords, order, words];
    }
  }
  return order;
}
