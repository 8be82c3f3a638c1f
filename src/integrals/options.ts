export interface IntegrationOptions {
  /** The relative error allowed in each panel integral. */
  tolerance?: number;
  /**
   * "auto", the default, takes the analytic series near a panel and a Gauss rule away from it. "series" and
   * "quadrature" force one of them, for comparison, and the tolerance is then no promise.
   */
  integrator?: "auto" | "series" | "quadrature";
}
