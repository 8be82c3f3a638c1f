// These read a report as its user would: by the keys of its plots, and the colours of its pictures.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { helmbem, scratchFolder } from "../support/command.js";

export function reportFile(input) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "case.json"), JSON.stringify(input));
  expect(helmbem(["solve", "case.json", "--out", "out"], { cwd: folder })).toMatchObject({ status: 0 });
  return join(folder, "out", "report.html");
}

/** The pixel of a saved picture at a fraction of its width and height. */
export function pixelOf(page, { bytes }, [x, y]) {
  return page.evaluate(
    async ([base64, x, y]) => {
      const image = await createImageBitmap(
        new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]),
      );
      const pen = new OffscreenCanvas(1, 1).getContext("2d");
      pen.drawImage(image, -Math.round(x * image.width), -Math.round(y * image.height));
      return [...pen.getImageData(0, 0, 1, 1).data].slice(0, 3);
    },
    [bytes.toString("base64"), x, y],
  );
}

export const card = (page, name) => page.getByRole("region", { name, exact: true });

/** Returns the values in a plot's key, once its text holds `shown`. */
export async function keyOf(plot, shown) {
  await plot.getByText(shown).first().waitFor();
  return (await plot.locator(".key b").allInnerTexts()).map((text) =>
    Number.parseFloat(text.replace("−", "-")),
  );
}

/** Points at fractions of a map's width and height, from its lowest frequency and angle, and may click there. */
export async function pointAt(map, [across, up], action = "hover") {
  const canvas = map.locator("canvas");
  const { width, height } = await canvas.boundingBox();
  await canvas[action]({
    position: { x: 58 + across * (width - 120), y: height - 40 - up * (height - 66) },
    force: true,
  });
}
