import type { Edges } from "../../core/model/edges.js";
import type { Handles } from "../../core/model/handles.js";

/** One call of a kernel on tiles. It reads some tiles and updates one. */
export interface Call {
  /** The routine and the kernel, such as "potrf/gemm". */
  readonly kernel: string;
  readonly reads: readonly string[];
  readonly writes: string;
}

/** An application's kernel calls in submission order, and the tiles that they use. An edge's data are in tiles. */
export interface Tiling {
  readonly kernels: readonly string[];
  readonly edges: Required<Edges>;
  readonly handles: Omit<Handles, "sizes">;
}

type Routine = (blocks: number) => Generator<Call>;

const A = (row: number, column: number): string => `A${row},${column}`;
const B = (row: number): string => `B${row}`;
const call = (kernel: string, writes: string, ...reads: string[]): Call => ({ kernel, reads, writes });

/** LU factorisation without pivoting. */
function* getrf(blocks: number): Generator<Call> {
  for (let k = 0; k < blocks; k++) {
    yield call("getrf/getrf", A(k, k));
    for (let m = k + 1; m < blocks; m++) yield call("getrf/trsm", A(m, k), A(k, k));
    for (let n = k + 1; n < blocks; n++) {
      yield call("getrf/trsm", A(k, n), A(k, k));
      for (let m = k + 1; m < blocks; m++) yield call("getrf/gemm", A(m, n), A(m, k), A(k, n));
    }
  }
}

/** Cholesky factorisation. */
function* potrf(blocks: number): Generator<Call> {
  for (let k = 0; k < blocks; k++) {
    yield call("potrf/potrf", A(k, k));
    for (let m = k + 1; m < blocks; m++) yield call("potrf/trsm", A(m, k), A(k, k));
    for (let n = k + 1; n < blocks; n++) {
      yield call("potrf/syrk", A(n, n), A(n, k));
      for (let m = n + 1; m < blocks; m++) yield call("potrf/gemm", A(m, n), A(m, k), A(n, k));
    }
  }
}

/** Forward then backward substitution, on one column of tiles. */
function* potrs(blocks: number): Generator<Call> {
  for (let k = 0; k < blocks; k++) {
    yield call("potrs/trsm", B(k), A(k, k));
    for (let m = k + 1; m < blocks; m++) yield call("potrs/gemm", B(m), A(m, k), B(k));
  }
  for (let k = blocks - 1; k >= 0; k--) {
    yield call("potrs/trsm", B(k), A(k, k));
    for (let m = k - 1; m >= 0; m--) yield call("potrs/gemm", B(m), A(k, m), B(k));
  }
}

/** Inversion of a triangular matrix. */
function* trtri(blocks: number): Generator<Call> {
  for (let k = 0; k < blocks; k++) {
    for (let m = k + 1; m < blocks; m++) yield call("trtri/trsm", A(m, k), A(k, k));
    for (let m = k + 1; m < blocks; m++) {
      for (let n = 0; n < k; n++) yield call("trtri/gemm", A(m, n), A(m, k), A(k, n));
    }
    for (let n = 0; n < k; n++) yield call("trtri/trsm", A(k, n), A(k, k));
    yield call("trtri/trtri", A(k, k));
  }
}

/** The product of a triangular matrix and its transpose. */
function* lauum(blocks: number): Generator<Call> {
  for (let k = 0; k < blocks; k++) {
    for (let n = 0; n < k; n++) {
      yield call("lauum/syrk", A(n, n), A(k, n));
      for (let m = n + 1; m < k; m++) yield call("lauum/gemm", A(m, n), A(k, m), A(k, n));
    }
    for (let n = 0; n < k; n++) yield call("lauum/trmm", A(k, n), A(k, k));
    yield call("lauum/lauum", A(k, k));
  }
}

const triangle = (n: number): number => (n * (n + 1) * (n + 2)) / 6;

/** The paper's five Chameleon applications: the routines that each calls, and its number of tasks (Table 4). */
export const TILED = {
  getrf: { routines: [getrf], tasks: (n: number) => (n * (n + 1) * (2 * n + 1)) / 6 },
  posv: { routines: [potrf, potrs], tasks: (n: number) => triangle(n) + n * (n + 1) },
  potrf: { routines: [potrf], tasks: triangle },
  potri: { routines: [potrf, trtri, lauum], tasks: (n: number) => 3 * triangle(n) },
  potrs: { routines: [potrs], tasks: (n: number) => n * (n + 1) },
} satisfies Record<string, { routines: Routine[]; tasks: (blocks: number) => number }>;

export type TiledApplication = keyof typeof TILED;
export const TILED_APPLICATIONS = Object.keys(TILED) as TiledApplication[];

/**
 * Infers the edges as a runtime such as StarPU does: a read waits for the last write, and a write for the last write and
 * the reads since. Only those last writers hand over a tile. The others just have to be done with one.
 */
export function tilingOf(application: TiledApplication, blocks: number): Tiling {
  const size = TILED[application].tasks(blocks);
  const kernels: string[] = [];
  const [tails, heads, data, used]: number[][] = [[], [], [], []];
  const [offset, written] = [new Int32Array(size + 1), new Int32Array(size)];
  const tiles = new Map<string, { handle: number; writer?: number; readers: number[] }>();
  const waitFor = (task: number, tilesSent: number): void => {
    tails.push(task);
    heads.push(kernels.length);
    data.push(tilesSent);
  };
  for (const routine of TILED[application].routines) {
    for (const { kernel, reads, writes } of routine(blocks)) {
      const task = kernels.length;
      for (const id of [...reads, writes]) {
        const tile = tiles.get(id) ?? tiles.set(id, { handle: tiles.size, readers: [] }).get(id)!;
        used.push(tile.handle);
        if (tile.writer !== undefined) waitFor(tile.writer, 1);
        if (id !== writes) tile.readers.push(task);
      }
      const updated = tiles.get(writes)!;
      for (const reader of updated.readers.splice(0)) waitFor(reader, 0);
      updated.writer = task;
      written[task] = updated.handle;
      offset[kernels.push(kernel)] = used.length;
    }
  }
  const reads = { offset, others: Int32Array.from(used) };
  const writes = { offset: offset.map((_, task) => task), others: written };
  return { kernels, edges: { tails, heads, data }, handles: { ids: [...tiles.keys()], reads, writes } };
}
