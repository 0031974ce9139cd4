/** A step function, flat: a time, how many processors are free from then on, the next time, and so on to `Infinity`. */
export type Steps = Float64Array;

/** The steps of processors that are never busy. */
const IDLE: Steps = new Float64Array(0);

/**
 * A resource profile: how many processors of one type are free over time. Tasks are not tied to processors, so idle time
 * never fragments. Any schedule that respects the counts can be dealt out to processors afterwards.
 */
export class Profile {
  private readonly steps: Steps;
  /** The index of the time at which the steps known so far end. */
  private last = 0;
  /** Steps that run backwards from `deadline`. They are copied as late as possible, so that insertions move few. */
  private mirrored = IDLE;
  private unread = 0;
  private deadline = 0;

  constructor(
    private readonly processors: number,
    tasks: number,
  ) {
    this.steps = new Float64Array(4 * tasks + 12);
  }

  /** Starts again, either idle or as the mirror image of earlier steps, whose time 0 is now `deadline`. */
  reset(mirrored: Steps = IDLE, deadline: number = 0): void {
    this.mirrored = mirrored;
    this.deadline = deadline;
    this.unread = mirrored.length - 3;
    this.steps[0] = this.last = 0;
  }

  saved(): Steps {
    this.read(Number.MAX_VALUE);
    return this.steps.slice(0, this.last + 1);
  }

  /** The earliest start from `ready` on, or `Infinity` if that is after `latest`. From `own` on, no room is needed. */
  earliest(ready: number, duration: number, latest: number, own: number = Infinity): number {
    const { steps } = this;
    let start = ready;
    let end = Math.min(own, start + duration);
    this.read(end);
    for (let k = this.stepAt(ready); steps[k] < end; k += 2) {
      if (steps[k + 1] > 0) continue;
      start = steps[k + 2];
      if (start >= own) return own;
      if (start > latest) return Infinity;
      end = Math.min(own, start + duration);
      this.read(end);
    }
    return start;
  }

  /** Changes the number of free processors between two times. */
  add(start: number, end: number, change: number): void {
    const { steps } = this;
    this.read(end);
    let first = this.stepAt(start);
    if (steps[first] < start) first = this.split(first + 2, start);
    let k = first;
    for (; steps[k + 2] <= end; k += 2) steps[k + 1] += change;
    if (steps[k] < end) {
      this.split(k + 2, end);
      steps[k + 1] += change;
    } else if (steps[k + 1] === steps[k - 1]) this.join(k);
    if (first > 0 && steps[first + 1] === steps[first - 1]) this.join(first);
  }

  /** Makes the steps known until after `time`. */
  private read(time: number): void {
    const { steps, mirrored } = this;
    while (steps[this.last] <= time) {
      const k = this.unread;
      const end = k < 0 ? Infinity : this.deadline - mirrored[k];
      this.unread -= 2;
      if (end <= steps[this.last]) continue;
      // Equal idle steps become one. A needless cut at an old deadline would fall before time 0 in the next mirror image.
      const free = k < 0 ? this.processors : mirrored[k + 1];
      if (free === 0 || steps[this.last - 1] !== free) this.last += 2;
      steps[this.last - 1] = free;
      steps[this.last] = end;
    }
  }

  /** The index of the step that holds a time, by exponential search from the end. */
  private stepAt(time: number): number {
    const { steps } = this;
    let k = this.last - 2;
    let stride = 2;
    for (; steps[k] > time; stride *= 2) k = Math.max(0, k - stride);
    for (stride >>= 2; stride >= 2; stride >>= 1) if (steps[k + stride] <= time) k += stride;
    return k;
  }

  /** Cuts the step before index `k` in two, and returns the index of the second half, which is `k`. */
  private split(k: number, time: number): number {
    const { steps, last } = this;
    if (last - k > 32) steps.copyWithin(k + 1, k - 1, last + 1);
    else for (let i = last; i >= k - 1; i--) steps[i + 2] = steps[i];
    steps[k] = time;
    this.last += 2;
    return k;
  }

  /** Makes the step at index `k` part of the one before. */
  private join(k: number): void {
    const { steps, last } = this;
    if (last - k > 32) steps.copyWithin(k, k + 2, last + 1);
    else for (let i = k + 2; i <= last; i++) steps[i - 2] = steps[i];
    this.last -= 2;
  }
}
