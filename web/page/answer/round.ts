// Showing a round, which is the best one or that of the user's own tree.
import { type Core, Stopped } from "../core";
import { byId } from "../dom";
import { Graph } from "../picture/graph";
import { Player } from "../picture/player";
import { Viewport } from "../picture/viewport";
import type { Answer, Item, Link, Nodes, Offers, Opened, Round, Tree } from "../protocol";
import { withUnit } from "../words";
import { Chooser, verdict } from "./chooser";
import { showReasons } from "./reasons";
import { Story } from "./story";
import { Timeline } from "./timeline";

const ZOOM_STEP = 1.3;
const MISFIT =
  "Your tree does not fit this network and these options, or the link had no room for it. This is the best tree.";

interface Hooks {
  /** Keeps the user's tree, and gives what that tree teaches if it is an example's. */
  onTree(tree: Tree): string | undefined;
  onCrash(error: unknown): void;
}

export class RoundView {
  private readonly graph = new Graph(byId("graph", SVGSVGElement), (item) => this.pick(item));
  private readonly viewport = new Viewport(byId("viewport"), this.graph);
  private readonly bestGraph = new Graph(byId("best-graph", SVGSVGElement));
  private readonly bestViewport = new Viewport(byId("best-viewport"), this.bestGraph);
  private readonly player = new Player((time) => this.showAt(time));
  private readonly story = new Story((time) => this.watchFrom(time));
  private readonly timeline = new Timeline();
  private readonly chooser = new Chooser({
    onChoose: (node) => this.choose(node),
    onMove: (parent) => this.move(parent),
  });

  private answer: Answer | undefined;
  /** The boxes that have just one node. */
  private nodes: Nodes[] = [];
  private tree: Tree = "";
  private opened: Opened = [];
  private chosen: number | undefined;
  private offers: Offers | undefined;
  /** Counts the user's requests, so that the reply to an earlier one is dropped. */
  private turn = 0;

  constructor(
    private readonly core: Core,
    private readonly hooks: Hooks,
  ) {
    byId("zoom-in").addEventListener("click", () => this.viewport.zoomBy(ZOOM_STEP));
    byId("zoom-out").addEventListener("click", () => this.viewport.zoomBy(1 / ZOOM_STEP));
    byId("fit").addEventListener("click", () => this.viewport.fit());
    byId("widen").addEventListener("click", () => {
      byId("widen").setAttribute("aria-pressed", String(document.body.classList.toggle("widened")));
    });
    byId("refold").addEventListener("click", () => this.redraw(this.tree, []));
    byId("own-reset").addEventListener("click", () => {
      this.redraw("", this.opened);
      byId("own-node").focus();
    });
  }

  show(answer: Answer, tree: Tree): void {
    this.answer = answer;
    this.chosen = undefined;
    this.present(answer.round, "", []);
    this.viewport.reset();
    if (tree !== "") this.redraw(tree, []);
  }

  /** The input has changed, so nothing more may be asked about the last answer. */
  suspend(): void {
    this.turn += 1;
    this.player.pause();
  }

  /** Does some work with the core, unless the user asks for something else meanwhile. */
  private async ask<Result>(work: Promise<Result>, then: (result: Result) => void): Promise<void> {
    const turn = ++this.turn;
    try {
      const result = await work;
      if (turn === this.turn) then(result);
    } catch (error) {
      if (!(error instanceof Stopped)) this.hooks.onCrash(error);
    }
  }

  private pick(item: Item): void {
    const node = item.kind === "nodes" ? item.node : undefined;
    const offer = this.offers?.offers.find((offer) => offer.node === node && !offer.isCurrent);

    if (item.opens.length > 0) this.redraw(this.tree, [...this.opened, ...item.opens]);
    else if (offer) this.move(offer.node);
    else this.choose(item.parent === null || node === this.chosen ? undefined : node);
  }

  private choose(node: number | undefined): void {
    this.turn += 1;
    this.chosen = node;
    this.chooser.showChosen(node);
    this.showChoice(undefined);
    if (node === undefined) return;

    this.viewport.follow([this.graph.frameOf(node)]);
    const drawn = this.nodes.map((item) => item.node);
    void this.ask(this.core.ask("offers", { tree: this.tree, node, drawn }), (offers) => {
      this.chooser.showOffers(offers, this.answer?.unit ?? null);
      this.showChoice(offers);
      byId("parents").scrollIntoView({ block: "nearest" });
    });
  }

  private showChoice(offers: Offers | undefined): void {
    const { chosen } = this;
    const all = this.answer?.links ?? [];
    const own = chosen === undefined ? [] : (offers?.linked ?? []).map((other): Link => [chosen, other]);
    const offered = new Set(offers?.offers.filter((offer) => !offer.isCurrent).map((offer) => offer.node));
    this.offers = offers;
    this.graph.showChoice({ chosen, offered, links: all.length > 0 ? all : own });
  }

  private move(parent: number): void {
    const { tree, chosen: node } = this;
    if (node === undefined) return;
    void this.ask(this.core.ask("withParent", { tree, node, parent }), (moved) => {
      this.chosen = undefined;
      this.redraw(moved, this.opened);
      byId("own-node").focus({ preventScroll: true });
    });
  }

  private redraw(tree: Tree, opened: Opened): void {
    void this.ask(this.core.ask("draw", { tree, opened }), (result) => {
      if (result.kind === "round") {
        const isSameRound = tree === this.tree;
        this.present(result, tree, opened, isSameRound ? this.player.time : undefined);
      } else {
        // The tree is kept, as it may fit again once an option is changed back.
        byId("own-verdict").textContent = MISFIT;
        byId("own-reset").hidden = false;
      }
    });
  }

  private present(round: Round, tree: Tree, opened: Opened, time?: number): void {
    const { answer } = this;
    if (!answer) return;
    const isOwn = tree !== "";
    const hasChanged = tree !== this.tree;
    this.tree = tree;
    this.opened = opened;
    this.nodes = round.items.filter((item): item is Nodes => item.kind === "nodes" && item.count === 1);

    this.compare(round, answer);
    this.graph.draw(round.items);
    this.viewport.resize();
    byId("refold").hidden = opened.length === 0;
    byId("legend").classList.toggle(
      "folded",
      round.items.some((item) => item.opens.length > 0),
    );

    const bestTitle = answer.isOptimal ? "Why none is quicker" : "Why it takes so long";
    showReasons(isOwn ? "Why your tree takes so long" : bestTitle, round.reasons);
    this.story.show(round.events, answer.unit);
    this.timeline.show(round.timeline, Number(round.time));
    this.player.load(round.events, answer.unit, time);

    this.chooser.showNodes(this.nodes);
    this.choose(this.nodes.find((item) => item.node === this.chosen)?.node);
    if (hasChanged)
      this.viewport.follow(this.nodes.filter((item) => item.isMoved).map((item) => this.graph.frameOf(item.node)));
  }

  /** Puts the best tree beside the user's own, if there is one. */
  private compare(round: Round, { round: best, unit }: Answer): void {
    const isOwn = this.tree !== "";
    byId("results").classList.toggle("own", isOwn);
    byId("own-reset").hidden = !isOwn;
    byId("own-verdict").textContent = isOwn ? verdict(round, best, unit) : "";
    // The first drawing of an answer is always the best tree, and must not erase the tree of a link.
    byId("lesson").textContent = round === best ? "" : (this.hooks.onTree(this.tree) ?? "");
    if (!isOwn) return;

    const where = round.clushTime === null ? "" : " in the model";
    byId("own-title").textContent = `Your tree: ${withUnit(round.time, unit)}${where}`;
    byId("best-title").textContent = `The best: ${withUnit(best.time, unit)}${where}`;
    this.bestGraph.draw(best.items);
    this.bestViewport.reset();
  }

  private showAt(time: number | undefined): void {
    this.graph.showAt(time);
    if (this.tree !== "") this.bestGraph.showAt(time);
    this.timeline.showAt(time);
    const events = this.story.showAt(time);
    this.viewport.follow(events.map(({ item }) => this.graph.layout.frames[item]));
  }

  private watchFrom(time: number): void {
    this.player.goTo(time);
    byId("viewport").scrollIntoView({ block: "nearest" });
  }
}
