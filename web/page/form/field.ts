// One input: a text box, and the list of any files that stand in its place.
import { button, html } from "../dom";
import type { Refusal, Source } from "../protocol";
import { sizeRefusal } from "../words";
import { Editor, type EditorRecord, type SideEffect } from "./editor";
import type { Contents, OpenedFile, Role } from "./sheet";

/** A larger file is only listed, as nobody edits one by hand. */
const LONGEST_SHOWN = 256 << 10;
const NOTHING: SideEffect = { apply() {}, revert() {} };

export interface FieldKind {
  role: Role;
  label: string;
  hint: string;
  example: string;
  /** What one file is, if the field takes only one. */
  single?: string;
}

export interface FieldHooks {
  decode(bytes: Uint8Array): Promise<string | undefined>;
  /** Says why some files were not opened. */
  refuse(why: string): void;
  onChange(): void;
}

interface Hooks extends FieldHooks {
  /** What else a new input takes away. An input `isWhole` if nothing is left of the last one. */
  outdated(isWhole: boolean): SideEffect;
}

export class Field {
  readonly element = html("div", { class: "field" });
  files: OpenedFile[] = [];
  private readonly editor: Editor;
  private readonly list: HTMLElement;
  private readonly undo = button("Undo", () => this.editor.undo(), { class: "quiet" });
  private readonly adder = this.picker("Add a measurement", (files) => this.open(files, this.files));

  constructor(
    private readonly kind: FieldKind,
    private readonly hooks: Hooks,
  ) {
    const { role, label, hint, example, single } = kind;
    const box = html("div", { class: "editor" });
    const attributes = { id: role, "aria-label": label, "aria-describedby": `${role}-hint` };
    this.editor = new Editor(box, attributes, example, {
      sideEffectOfEdit: (isWhole) => this.attaching([], hooks.outdated(isWhole)),
      onChange: () => {
        this.showFiles();
        hooks.onChange();
      },
    });

    this.list = html("ul", { id: `${role}-files`, class: "files" });
    const opener = this.picker(single ? "Open a file" : "Open files", (files) => this.open(files));
    const head = html("div", { class: "field-head" }, html("strong", {}, label), this.undo, opener);
    this.element.append(head, box, this.list, this.adder, html("p", { id: `${role}-hint`, class: "hint" }, hint));
  }

  get contents(): Contents {
    return { text: this.editor.text, files: this.files };
  }

  get record(): EditorRecord {
    return this.editor.record;
  }

  /** A file goes to the core as its own bytes until its text is edited. */
  get sources(): Source[] {
    if (this.files.length > 0) return this.files.flatMap(({ name, bytes }) => (bytes ? [{ name, bytes }] : []));
    const typed = this.editor.text;
    return typed.trim() === "" ? [] : [{ name: this.kind.role, bytes: new TextEncoder().encode(typed), typed }];
  }

  start(text: string | EditorRecord, files: OpenedFile[]): void {
    this.editor.start(text);
    this.files = files;
    this.showFiles();
  }

  /** One undo takes this back, and the `alongside` with it. */
  replace({ text, files }: Contents, alongside = NOTHING): void {
    this.editor.replace(text, this.attaching(files, alongside));
  }

  /** The files take the place of all but the `kept` ones. */
  async open(files: File[], kept: OpenedFile[] = []): Promise<void> {
    if (files.length === 0) return;
    const { single } = this.kind;
    const bytes = files.reduce((sum, file) => sum + file.size, 0);
    const refusal =
      single && files.length > 1
        ? `expected one ${single}, found ${files.length} files. Open just one.`
        : sizeRefusal(bytes);
    if (refusal) return this.hooks.refuse(refusal);

    const read = async (file: File) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
    let opened: OpenedFile[];
    try {
      opened = await Promise.all(files.map(read));
    } catch {
      return this.hooks.refuse(
        "the browser could not read that file. If it is a folder, open the files that are in it.",
      );
    }

    // A file that the link lacked is no longer missing once it is opened.
    const isStillMissing = ({ name, bytes }: OpenedFile) => !bytes && !opened.some((file) => file.name === name);
    const isRefill = !single && this.files.some((file) => !file.bytes && !isStillMissing(file));
    const others = (isRefill ? this.files : kept).filter((file) => file.bytes || isStillMissing(file));
    await this.hold([...others, ...opened]);
  }

  focus(): void {
    this.editor.focus();
  }

  /** Marks the place of the fault if that is in this text, and then says how to go there. */
  mark(refusal: Refusal | undefined): (() => void) | undefined {
    const isHere = refusal?.file === (this.files[0]?.name ?? this.kind.role) && this.editor.text !== "";
    this.element.classList.toggle("invalid", isHere);
    this.editor.mark(isHere ? refusal.place : null);
    return isHere && refusal.place ? () => this.editor.goToFault() : undefined;
  }

  private async hold(files: OpenedFile[]): Promise<void> {
    const bytes = files.length === 1 ? files[0]?.bytes : undefined;
    const text = bytes && bytes.length <= LONGEST_SHOWN ? await this.hooks.decode(bytes) : undefined;
    const isWhole = !files.some((file) => this.files.includes(file));
    this.replace({ text: text ?? "", files }, this.hooks.outdated(isWhole));
  }

  private attaching(files: OpenedFile[], alongside: SideEffect): SideEffect {
    const before = this.files;
    return {
      apply: () => {
        this.files = files;
        alongside.apply();
      },
      revert: () => {
        this.files = before;
        alongside.revert();
      },
    };
  }

  private picker(label: string, onPick: (files: File[]) => Promise<void>): HTMLElement {
    const input = html("input", { type: "file", multiple: "" });
    input.addEventListener("change", async () => {
      await onPick([...(input.files ?? [])]);
      input.value = "";
    });
    return html("label", { class: "picker" }, label, input);
  }

  private showFiles(): void {
    const row = (file: OpenedFile): HTMLElement => {
      const remove = () => void this.hold(this.files.filter((other) => other !== file));
      const size = file.bytes ? `${Math.ceil(file.bytes.length / 1000).toLocaleString("en")} kB` : "missing";
      return html(
        "li",
        file.bytes ? {} : { class: "missing" },
        html("span", {}, file.name),
        html("small", {}, size),
        button("Remove", remove, { class: "quiet", "aria-label": `Remove ${file.name}` }),
      );
    };

    this.list.replaceChildren(...this.files.map(row));
    this.element.classList.toggle("unshown", this.files.length > 0 && this.editor.text === "");
    this.adder.hidden = this.files.length === 0 || this.kind.single !== undefined;
    this.undo.hidden = !this.editor.canUndo;
  }
}
