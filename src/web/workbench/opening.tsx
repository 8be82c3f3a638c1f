// The ways in: files picked or dropped, and the examples.
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { EXAMPLES } from "../../generated/examples.js";

interface Opening {
  onFiles(files: File[]): void;
  onExample(file: string): void;
}

type FileButtonProps = Pick<Opening, "onFiles"> & { kind?: string; children: ComponentChildren };

/** Takes files that are dropped anywhere on the page. */
export function DropTarget({ onFiles }: Pick<Opening, "onFiles">) {
  const [over, setOver] = useState(false);
  useLayoutEffect(() => {
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      if (event.type !== "dragleave" || !event.relatedTarget) setOver(event.type === "dragover");
      if (event.type === "drop") onFiles([...event.dataTransfer.files]);
    };
    Object.assign(window, { ondragover: handle, ondragleave: handle, ondrop: handle });
  });
  return over ? <div class="veil">Drop a mesh, or a case with its files</div> : null;
}

export function FileButton({ onFiles, kind, children }: FileButtonProps) {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }) => {
          const files = [...(currentTarget.files ?? [])];
          // Or picking the same file again, once it is mended, would go unnoticed.
          currentTarget.value = "";
          if (files.length > 0) onFiles(files);
        }}
      />
      <button type="button" class={kind} onClick={() => picker.current?.click()}>
        {children}
      </button>
    </>
  );
}

export function Welcome({ onFiles, onExample }: Opening) {
  return (
    <div class="welcome">
      <FileButton kind="drop" onFiles={onFiles}>
        <strong>Drop a mesh here, or choose one</strong>
        <span>STL, OBJ, Gmsh, Nastran, VTK, glTF, 3MF and others; or a case with its files.</span>
        <span>It is solved in this browser, and nothing leaves your machine.</span>
      </FileButton>
      <h2>Or begin with an example</h2>
      <ul class="examples">
        {EXAMPLES.map(({ file, name, title }) => (
          <li key={file}>
            <button type="button" onClick={() => onExample(file)}>
              <strong>{name}</strong>
              <span>{title}</span>
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}
