// A whole system, ready for GMRES. Its inverse and its search spaces stay with it, and so serve every later solve.
import { factorsBytes } from "../backends/wasm/factors.js";
import { HEAP_BYTES } from "../backends/wasm/heap.js";
import { freeMemory } from "../base/memory.js";
import type { Control } from "../base/progress.js";
import { addScaled, type ComplexArray } from "../linalg/complex-array.js";
import type { Outlook, Product } from "../linalg/gmres.js";
import type { SearchSpace } from "../linalg/search-space.js";
import {
  blocksCost,
  denseProductCost,
  directCost,
  iterationCost,
  type ProductCost,
  type Use,
} from "./choice.js";
import { blocksBytes } from "./clusters.js";
import type { Inverse, Method, Operator, OperatorOptions, System, TermOperator } from "./operator.js";
import { wholeProduct } from "./parts.js";
import type { SparseStore } from "./sparse-store.js";
import { prolong, restrict, type Subspace } from "./subspace.js";

const SLOW_STEPS = 100;
/** Averaging more products than this would cost more than the solve. */
const MOST_COPIES = 100;

/** A way to make the terms of a system ready, and what a product with them will cost. */
export interface Recipe {
  product: ProductCost;
  build(control: Control): Promise<TermOperator>;
}

/** The memory of the inverse that a slow solve would take. */
export function inverseBytes(system: System, { vectors }: Use, threads: number, stored: boolean): number {
  const product = denseProductCost(system);
  const slow = iterationCost(system, product, { vectors, products: SLOW_STEPS }, threads);
  const isDirect = stored && directCost(system, product, vectors, threads) < slow;
  return isDirect ? factorsBytes(system.subspace?.size ?? system.rows) : blocksBytes(system);
}

/** The mean of the products with several multiples of each vector, which round differently. */
function averaged(apply: Product, copies: number): Product {
  return async (vectors) => {
    const means = vectors.map(({ length }) => new Float64Array(length));
    for (let copy = 0; copy < copies; copy++) {
      const factor = 2 ** ((copy + 0.5) / copies);
      const products = await apply(vectors.map((x) => x.map((part) => factor * part)));
      for (const [v, product] of products.entries()) addScaled(means[v], [1 / (factor * copies), 0], product);
    }
    return means;
  };
}

export class WholeOperator implements Operator {
  readonly subspace?: Subspace;
  readonly spaces: SearchSpace[] = [];
  private terms?: TermOperator;
  private product: ProductCost = { first: 0, more: 0 };
  private inverse?: Inverse;
  private readonly tried = new Set<"blocks" | "direct">();

  /** It takes over the `store` of the system's near parts. `fallback` gives a dense matrix's recipe, if one may serve. */
  constructor(
    private readonly system: System,
    private readonly store: SparseStore,
    private readonly options: OperatorOptions,
    private readonly fallback: () => Recipe | undefined,
  ) {
    this.subspace = system.subspace;
  }

  get method(): Method {
    return this.live().method;
  }

  get apply(): Product {
    return this.whole(this.live().apply);
  }

  /** A stored matrix sums in float64. Multipoles cannot, but the rounding of several products averages out. */
  async applyPrecisely(vectors: readonly ComplexArray[], gain: number): Promise<ComplexArray[] | undefined> {
    const { matrix, apply } = this.live();
    if (matrix) return this.whole((rests) => matrix.multiply(rests, true))(vectors);
    const copies = Math.ceil(2 * gain ** 2);
    return copies > MOST_COPIES ? undefined : this.whole(averaged(apply, copies))(vectors);
  }

  async follow({ product, build }: Recipe, control: Control): Promise<void> {
    this.terms = await build(control);
    this.product = product;
  }

  async preconditioner(outlook: Outlook, control: Control): Promise<Product | undefined> {
    const { system, options, tried } = this;
    if (tried.has("direct")) return this.inverse?.apply;
    const { matrix } = this.live();
    const simd = await options.backend.simd();
    const use = { vectors: outlook.vectors, products: outlook.steps };
    const iterating = iterationCost(system, this.product, use, simd.threads);
    const withBlocks = tried.has("blocks") ? Infinity : blocksCost(system, this.product, use, simd.threads);
    const direct = directCost(system, this.product, use.vectors, simd.threads);
    // A share is left for the search spaces.
    const room = (): number => 0.7 * (freeMemory(options.backend) + simd.idleBytes - (options.reserved ?? 0));
    if (
      matrix &&
      direct < Math.min(iterating, withBlocks) &&
      factorsBytes(this.subspace?.size ?? system.rows) < Math.min(HEAP_BYTES / 2, room())
    ) {
      tried.add("direct");
      this.dropInverse();
      this.inverse = await (await import("./direct.js")).directInverse(system, matrix, simd, control);
    } else if (outlook.paced && withBlocks < iterating && blocksBytes(system) < room()) {
      tried.add("blocks");
      const { nearFieldInverse } = await import("./preconditioner.js");
      this.inverse = await nearFieldInverse(system, { ...options, onProgress: undefined, ...control });
    }
    return this.inverse?.apply;
  }

  async makeDense(control: Control): Promise<boolean> {
    const recipe = this.method === "fmm" ? this.fallback() : undefined;
    if (!recipe) return false;
    this.terms?.dispose();
    this.terms = undefined;
    this.spaces.length = 0;
    await this.follow(recipe, control);
    return true;
  }

  dispose(): void {
    this.terms?.dispose();
    this.terms = undefined;
    this.spaces.length = 0;
    this.dropInverse();
    this.store.dispose();
  }

  private dropInverse(): void {
    this.inverse?.dispose();
    this.inverse = undefined;
  }

  private whole(ofTerms: Product): Product {
    const { subspace } = this;
    const apply = wholeProduct(this.system, ofTerms, (block, x, y) => this.store.addProduct(block, x, y));
    if (!subspace) return apply;
    return async (vectors) =>
      (await apply(vectors.map((y) => prolong(subspace, y)))).map((r) => restrict(subspace, r));
  }

  private live(): TermOperator {
    if (!this.terms) throw new Error("This operator has been disposed of.");
    return this.terms;
  }
}
