import { render, type VNode } from "preact";
import { font } from "./colours.js";

/** Waits for the typeface, since text on a canvas is not drawn again when one arrives. */
export async function mount(page: VNode): Promise<void> {
  await document.fonts.load(font(12)).catch(() => undefined);
  document.querySelector("#waiting")?.remove();
  render(page, document.body.appendChild(document.createElement("div")));
}
