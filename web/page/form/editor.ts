// A text box with line numbers, a mark for a fault, and an undo that also covers files and options.
import {
  defaultKeymap,
  history,
  historyField,
  historyKeymap,
  invertedEffects,
  isolateHistory,
  undo,
  undoDepth,
} from "@codemirror/commands";
import { EditorState, type Extension, StateEffect, StateField, type Transaction } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Fault } from "../protocol";

/** A change outside the text, which undo and redo repeat with the text's own. */
export interface SideEffect {
  apply(): void;
  revert(): void;
}

/** The text with its history, as plain data. */
export type EditorRecord = object;

interface Hooks {
  /** What else must change when the user edits the text, or replaces the whole of it. */
  sideEffectOfEdit(isWhole: boolean): SideEffect;
  onChange(): void;
}

const sideEffect = StateEffect.define<SideEffect>();
const markFault = StateEffect.define<DecorationSet>();

const sideEffectsOf = (transaction: Transaction): SideEffect[] =>
  transaction.effects.flatMap((effect) => (effect.is(sideEffect) ? [effect.value] : []));

const undoneSideEffects = invertedEffects.of((transaction) =>
  sideEffectsOf(transaction).map(({ apply, revert }) => sideEffect.of({ apply: revert, revert: apply })),
);

const faultMark = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, changes }) => effects.find((effect) => effect.is(markFault))?.value ?? marks.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** A browser takes minutes to insert thousands of lines that come as one input and not as a paste. */
const wholeInsertions = EditorView.domEventHandlers({
  beforeinput(event, view) {
    const [target] = event.getTargetRanges();
    if (event.inputType !== "insertText" || !event.data?.includes("\n") || !target) return false;

    // The editor learns of a new selection a moment later, so the event's own range counts.
    const from = view.posAtDOM(target.startContainer, target.startOffset);
    const to = view.posAtDOM(target.endContainer, target.endOffset);
    const insert = view.state.toText(event.data);
    view.dispatch({
      changes: { from, to, insert },
      selection: { anchor: from + insert.length },
      userEvent: "input.paste",
    });
    return true;
  },
});

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private fault: { from: number; to: number } | undefined;

  constructor(parent: HTMLElement, attributes: Record<string, string>, example: string, hooks: Hooks) {
    const withSideEffect = EditorState.transactionExtender.of((transaction) => {
      if (!transaction.docChanged || sideEffectsOf(transaction).length > 0) return null;
      let replaced = 0;
      transaction.changes.iterChangedRanges((from, to) => {
        replaced += to - from;
      });
      return { effects: sideEffect.of(hooks.sideEffectOfEdit(replaced === transaction.startState.doc.length)) };
    });
    const listener = EditorView.updateListener.of(({ transactions, docChanged }) => {
      const effects = transactions.flatMap(sideEffectsOf);
      for (const { apply } of effects) apply();
      if (docChanged || effects.length > 0) hooks.onChange();
    });

    this.extensions = [
      [history(), undoneSideEffects, withSideEffect, listener, faultMark, wholeInsertions],
      [lineNumbers(), placeholder(example), keymap.of([...defaultKeymap, ...historyKeymap])],
      EditorView.contentAttributes.of({ ...attributes, tabindex: "0" }),
    ];
    this.view = new EditorView({ parent, extensions: this.extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get canUndo(): boolean {
    return undoDepth(this.view.state) > 0;
  }

  get record(): EditorRecord {
    return this.view.state.toJSON({ history: historyField });
  }

  /** Starts afresh from a text, or from a record. Nothing before that can be undone. */
  start(from: string | EditorRecord): void {
    const { extensions } = this;
    this.view.setState(
      typeof from === "string"
        ? EditorState.create({ doc: from, extensions })
        : EditorState.fromJSON(from, { extensions }, { history: historyField }),
    );
  }

  /** One undo takes this back. */
  replace(text: string, effect: SideEffect): void {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      scrollIntoView: true,
      effects: sideEffect.of(effect),
      annotations: isolateHistory.of("full"),
    });
  }

  undo(): void {
    undo(this.view);
  }

  focus(): void {
    this.view.focus();
  }

  /** Marks the place of a fault, or takes the mark away. */
  mark(fault: Fault | null): void {
    const { doc } = this.view.state;
    let marks = Decoration.none;
    this.fault = undefined;

    if (fault && fault.line <= doc.lines) {
      const line = doc.line(fault.line);
      // The core counts characters, and the editor counts their halves.
      const before = [...line.text.slice(0, 2 * fault.column)].slice(0, fault.column - 1).join("");
      const from = line.from + before.length;
      const to = Math.min(line.to, from + fault.excerpt[1].length);
      const words = from < to ? [Decoration.mark({ tagName: "mark" }).range(from, to)] : [];
      marks = Decoration.set([Decoration.line({ class: "faulty" }).range(line.from), ...words], true);
      this.fault = { from, to };
    }
    this.view.dispatch({ effects: markFault.of(marks) });
  }

  goToFault(): void {
    if (!this.fault) return;
    const { from, to } = this.fault;
    this.view.dispatch({
      selection: { anchor: from, head: to },
      effects: EditorView.scrollIntoView(from, { y: "center" }),
    });
    this.view.focus();
  }
}
