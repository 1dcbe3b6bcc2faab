// One input: a text box, which may stand for files that were chosen or dropped.
import { byId, html } from "../dom";
import type { Refusal, Source } from "../protocol";

/** A text box is slow with more than this, so such an input is only named. */
const LONGEST_SHOWN = 256 << 10;

export interface Contents {
  text: string;
  files: Source[];
}

interface Hooks {
  decode(bytes: Uint8Array): Promise<string | undefined>;
  /** Whether files of that size may be read. */
  admits(bytes: number): boolean;
  beforeReplacing(): void;
  onChange(): void;
}

export class Field {
  /** Whether the text is the user's own work, and not an example or a file. */
  isEdited = false;
  private files: Source[] = [];
  private readonly box: HTMLTextAreaElement;
  private readonly marks: HTMLElement;
  private readonly caption: HTMLElement;

  constructor(
    private readonly id: string,
    private readonly hooks: Hooks,
  ) {
    this.box = byId(id, HTMLTextAreaElement);
    this.marks = byId(`${id}-marks`);
    this.caption = byId(`${id}-caption`);
    const picker = byId(`${id}-files`, HTMLInputElement);
    picker.addEventListener("change", async () => {
      await this.open([...(picker.files ?? [])]);
      picker.value = "";
    });
    this.box.addEventListener("input", () => {
      this.isEdited = true;
      if (this.files.length > 0) this.attach([]);
      hooks.onChange();
    });
    this.box.addEventListener("scroll", () => this.alignMarks());
    this.box.addEventListener("paste", (event) => {
      const text = event.clipboardData?.getData("text") ?? "";
      if (text.length <= LONGEST_SHOWN) return;
      event.preventDefault();
      void this.open([new File([text], "pasted.txt")]);
    });
  }

  get contents(): Contents {
    return { text: this.box.value, files: this.files };
  }

  set contents({ text, files }: Contents) {
    this.box.value = text;
    this.isEdited = false;
    this.attach(files);
  }

  /** A file goes to the core as its own bytes until its text is edited. */
  get sources(): Source[] {
    const typed = this.box.value;
    if (this.files.length > 0 || typed.trim() === "") return this.files;
    return [{ name: this.id, bytes: new TextEncoder().encode(typed), typed }];
  }

  async open(files: File[]): Promise<void> {
    if (files.length === 0 || !this.hooks.admits(files.reduce((sum, file) => sum + file.size, 0))) return;
    const read = async (file: File) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
    const sources = await Promise.all(files.map(read));
    const [first, second] = sources;
    const isShown = first && !second && first.bytes.length <= LONGEST_SHOWN;
    const text = isShown ? await this.hooks.decode(first.bytes) : undefined;
    this.hooks.beforeReplacing();
    this.contents = { text: text ?? "", files: sources };
    this.hooks.onChange();
  }

  /** Marks the place of the fault, if that is in this text. */
  mark(refusal: Refusal | undefined): void {
    const isHere = refusal?.file === (this.files[0]?.name ?? this.id) && this.box.value !== "";
    this.box.setAttribute("aria-invalid", String(isHere));
    this.marks.replaceChildren();
    if (!isHere || !refusal.place) return;
    const { line, column, excerpt } = refusal.place;
    const characters = [...(this.box.value.split("\n", line)[line - 1] ?? "")];
    const end = column - 1 + [...excerpt[1]].length;
    const mark = html("mark", {}, characters.slice(column - 1, end).join("") || " ");
    this.marks.append("\n".repeat(line - 1) + characters.slice(0, column - 1).join(""), mark);
    if (document.activeElement !== this.box) {
      this.box.scrollTo(mark.offsetLeft - this.box.clientWidth / 2, mark.offsetTop - this.box.clientHeight / 2);
    }
    this.alignMarks();
  }

  private alignMarks(): void {
    this.marks.style.translate = `${-this.box.scrollLeft}px ${-this.box.scrollTop}px`;
  }

  private attach(files: Source[]): void {
    this.files = files;
    const names = files.length > 3 ? `${files.length} files` : files.map((file) => file.name).join(", ");
    const hint = this.box.value === "" ? " Type here to use your own text instead." : "";
    this.caption.textContent = files.length > 0 ? `Using ${names}.${hint}` : "";
  }
}
