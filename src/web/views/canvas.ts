// What every drawn view needs: a sharp canvas, its size, and a way to save it.
import type { RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

export type Pen = CanvasRenderingContext2D;
export type Point = [x: number, y: number];

export interface Size {
  width: number;
  height: number;
}

/** Pixels of the canvas to one of the page, when a picture is saved. */
export const SAVED_RATIO = 2;

/** Clears `canvas`, and gives a pen that works in the page's pixels. */
export function penOf(canvas: HTMLCanvasElement, { width, height }: Size, ratio = devicePixelRatio): Pen {
  Object.assign(canvas, { width: Math.round(width * ratio), height: Math.round(height * ratio) });
  const pen = canvas.getContext("2d") as Pen;
  pen.scale(ratio, ratio);
  pen.textBaseline = "middle";
  pen.lineJoin = "round";
  return pen;
}

export function stroke(pen: Pen, ...points: Point[]): void {
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
  pen.stroke();
}

export function circle(pen: Pen, [x, y]: Point, radius: number): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

export function useSize(element: RefObject<HTMLElement | null>): Size {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) }),
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return size;
}

export function download(name: string, content: Blob | string | Uint8Array): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function savePicture(canvas: HTMLCanvasElement, name: string): void {
  canvas.toBlob((blob) => blob && download(`${name.toLowerCase().replace(/[^a-z\d.]+/g, "-")}.png`, blob));
}
