import { formatNumber, type Result } from "@selinf/core";
import { byId } from "../dom.js";
import type { Field } from "../protocol.js";

/** A logarithmic slider around the lambda that a result used, for any method that takes one. */
export class LambdaSlider {
  private readonly input = byId<HTMLInputElement>("lambda-slider");
  private centre = 1;

  constructor(onSlide: (lambda: number) => void) {
    this.input.addEventListener("input", (): void => {
      const lambda = Number((this.centre * 10 ** this.input.valueAsNumber).toPrecision(3));
      this.label(lambda);
      onSlide(lambda);
    });
  }

  /** Centres the slider on a result's lambda, or hides it. */
  reset(fields: Field[], result?: Result): void {
    const { lambda } = (result?.details ?? {}) as { lambda?: unknown };
    const offered = fields.some(({ name, types }) => name === "lambda" && types.includes("number"));
    byId("slider").hidden = !(offered && typeof lambda === "number" && lambda > 0);
    if (typeof lambda !== "number") return;
    this.centre = lambda;
    this.input.value = "0";
    this.label(lambda);
  }

  private label(lambda: number): void {
    this.input.setAttribute("aria-valuetext", formatNumber(lambda, 3));
    (this.input.nextElementSibling as HTMLElement).textContent = formatNumber(lambda, 3);
  }
}
