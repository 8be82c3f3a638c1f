// The fast multipole method, on the SIMD back end. docs/fmm.md describes it.
import type { Threads } from "../../backends/backend.js";
import type { Term } from "../../backends/term.js";
import { type Control, checkpoint, portion } from "../../base/progress.js";
import type { IntegrationOptions } from "../../integrals/options.js";
import { FLOAT32, PanelQuadrature } from "../../integrals/panel-rules.js";
import { type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import type { ProductCost } from "../choice.js";
import type { OperatorCache, System, TermOperator } from "../operator.js";
import { passesOf } from "./channels.js";
import type { Work } from "./costs.js";
import { FarField } from "./far.js";
import { type Block, Strip, stripBytes, stripsOf } from "./near.js";
import { type Couple, planPass } from "./plan.js";
import { Trees } from "./trees.js";

const STRIP_BYTES = 2 ** 26;
/** Vectors go through a product together up to this number, and this many entries in all. */
const MOST_VECTORS = 16;
const MOST_ENTRIES = 2 ** 21;

export interface FmmOptions extends IntegrationOptions {
  backend: Threads;
  /** How many vectors a product will usually have. */
  vectors: number;
  /** How many products there will be. With more than one, the near field and the bases are kept. */
  products: number;
}

interface Part {
  work: Work;
  far: FarField;
  strips: { couple: Couple; term: Term; blocks: Block[] }[];
}

/** The terms of a system, taken apart for the method, before any of it is computed. It serves one `build` or one `applyOnce`. */
export class FmmPlan {
  private readonly parts: Part[];
  private readonly batch: number;

  constructor(
    readonly system: System,
    readonly options: FmmOptions,
    cache: Pick<OperatorCache, "trees"> = {},
  ) {
    const { backend, vectors, products } = options;
    const fitting = Math.floor(MOST_ENTRIES / Math.max(system.rows, system.columns));
    this.batch = Math.max(1, Math.min(vectors, MOST_VECTORS, fitting));
    const trees = cache.trees ?? new Trees();
    cache.trees = trees;
    this.parts = passesOf(system.terms).map((pass) => {
      const { tolerance } = new PanelQuadrature(pass.k, FLOAT32, options);
      const plan = planPass(pass, tolerance, { products, vectors }, trees);
      const strips = plan.couples.flatMap((couple) =>
        stripsOf(couple, STRIP_BYTES).flatMap((blocks) =>
          couple.terms.map((term) => ({ couple, term, blocks })),
        ),
      );
      return { work: plan.work, far: new FarField(plan, this.batch, backend.threads), strips };
    });
  }

  /** What an operator needs. */
  get bytes(): number {
    return this.sum(({ far, strips }) =>
      strips.reduce((sum, { blocks }) => sum + stripBytes(blocks, this.batch), far.bytes),
    );
  }

  /** What an operator uses besides, if it may, for products that are several times as fast. */
  get basisBytes(): number {
    return this.sum(({ far }) => far.basisBytes);
  }

  /** Nanoseconds of one thread, for all products and their preparation. */
  get cost(): number {
    return this.sum(({ work }) => work.total(this.options));
  }

  get product(): ProductCost {
    return {
      first: this.sum(({ work }) => work.product.first),
      more: this.sum(({ work }) => work.product.more),
    };
  }

  /** Keeps up to `basisBytes` of bases. */
  async build(basisBytes: number, control: Control): Promise<TermOperator> {
    const { system, batch, options } = this;
    const share = Math.min(1, basisBytes / Math.max(1, this.basisBytes));
    const pieces: (FarField | Strip)[] = [];
    const dispose = (): void => {
      for (const piece of pieces.splice(0)) piece.dispose();
    };
    try {
      const steps = this.steps(control);
      for (const { far, strips } of this.parts.splice(0)) {
        pieces.push(far);
        await far.build(options.backend, Math.ceil(share * far.basisBytes), await steps("assembling"));
        for (const { couple, term, blocks } of strips) {
          const step = await steps("assembling");
          const strip = new Strip(options.backend, couple, term, blocks, batch);
          pieces.push(strip);
          await strip.fill({ ...options, ...step });
        }
      }
    } catch (error) {
      dispose();
      throw error;
    }
    return {
      method: "fmm",
      async apply(vectors) {
        const products = vectors.map(() => complexArray(system.rows));
        for (const piece of pieces) await addProducts(piece, vectors, products, batch, control);
        return products;
      },
      dispose,
    };
  }

  /** The products with `vectors`, keeping no more of the near field than a strip. */
  async applyOnce(vectors: readonly ComplexArray[], control: Control): Promise<ComplexArray[]> {
    const { system, batch, options } = this;
    const products = vectors.map(() => complexArray(system.rows));
    const use = async (piece: FarField | Strip, prepared: Promise<void>): Promise<void> => {
      try {
        await prepared;
        await addProducts(piece, vectors, products, batch, control);
      } finally {
        piece.dispose();
      }
    };
    const steps = this.steps(control);
    for (const { far, strips } of this.parts.splice(0)) {
      await use(far, far.build(options.backend, 0, await steps("evaluating")));
      for (const { couple, term, blocks } of strips) {
        const { signal } = await steps("evaluating");
        const strip = new Strip(options.backend, couple, term, blocks, batch);
        await use(strip, strip.fill({ ...options, signal, onProgress: undefined }));
      }
    }
    return products;
  }

  private sum(of: (part: Part) => number): number {
    return this.parts.reduce((sum, part) => sum + of(part), 0);
  }

  /** Each call begins the next far field or strip, and returns its control. */
  private steps(control: Control): (stage: string) => Promise<Control> {
    const count = this.sum(({ strips }) => 1 + strips.length);
    let done = 0;
    return async (stage) => {
      await checkpoint(control, stage, done / count);
      return portion(control, done / count, ++done / count);
    };
  }
}

async function addProducts(
  piece: FarField | Strip,
  vectors: readonly ComplexArray[],
  products: ComplexArray[],
  batch: number,
  { signal }: Control,
): Promise<void> {
  for (let from = 0; from < vectors.length; from += batch)
    await piece.addProducts(vectors.slice(from, from + batch), products.slice(from, from + batch), {
      signal,
    });
}
