// The report's pages with their marks. Only the pages near the view are loaded.

import { ask } from "./api.js";
import { byId, el, fill } from "./dom.js";
import { recall, remember } from "./memory.js";
import { drawSheet } from "./sheet.js";

const ZOOMS = [0.5, 0.67, 0.8, 1, 1.25, 1.5, 2, 3];
const LINE_HEIGHT_EM = 2;
// A page that is only scrolled past is not worth drawing.
const SETTLE_MS = 80;
const MARK_MARGIN = 1.2; // Points, unless the print is so small that this would reach the next row.
const MOST_MARGIN = 0.15; // Of the print's height.
const WIDEST_SPREAD = 0.8; // Of the view's height: inputs further off than this are not brought into it.

export class Viewer {
  /** `classesOf` gives a spot's look, and `onPick` hears of the spots under a click, the smallest first. */
  constructor(report, classesOf, onPick) {
    Object.assign(this, { report, classesOf, box: byId("pages"), loads: new Map(), timers: new Map() });
    this.spotsOn = report.pages.map(() => []);
    report.spots.forEach((spot, number) => this.spotsOn[spot.page - 1]?.push(number));
    this.pages = report.pages.map((page, index) => this.emptyPage(page, index + 1));
    fill(this.box, this.pages);
    this.box.onclick = (event) => onPick(event.target.closest(".mark")?.spots ?? []);
    this.box.onscroll = () => this.noteScroll();
    this.watcher = new IntersectionObserver((changes) => changes.forEach((each) => this.nearOrFar(each)), {
      root: this.box,
      rootMargin: "100% 0px",
    });
    this.pages.forEach((page) => this.watcher.observe(page));

    byId("paging").hidden = !report.isPdf;
    byId("as-read").hidden = report.isPdf;
    byId("page-count").textContent = byId("page-number").max = report.pages.length;
    byId("page-number").onchange = (event) => this.pages[event.target.value - 1]?.scrollIntoView();
    this.box.style.setProperty("--zoom", recall("zoom") ?? 1);
    this.box.scrollTop = recall(`${report.id} scroll`) ?? 0;
    this.showPageNumber();
  }

  close() {
    this.watcher.disconnect();
    this.timers.forEach(clearTimeout);
    this.box.onscroll = null;
    fill(this.box);
  }

  emptyPage({ width, height, lines, notice }, number) {
    const paper = el(this.report.isPdf ? "div.paper.picture" : "div.paper.sheet");
    if (this.report.isPdf) paper.style.aspectRatio = `${width} / ${height}`;
    else paper.style.minHeight = `${lines * LINE_HEIGHT_EM}em`;
    const caption = this.report.isPdf && el("p.caption", {}, `Page ${number}`, notice && el("b", {}, notice));
    return el("div.page", { number, paper }, caption, paper);
  }

  nearOrFar({ target: page, isIntersecting }) {
    clearTimeout(this.timers.get(page));
    if (isIntersecting) this.timers.set(page, setTimeout(() => this.load(page), SETTLE_MS));
    else if (this.report.isPdf && this.loads.delete(page)) fill(page.paper);
  }

  load(page) {
    if (!this.loads.has(page)) {
      const address = `reports/${this.report.id}/pages/${page.number}`;
      this.loads.set(page, this.report.isPdf ? this.loadPicture(page, address) : this.loadSheet(page, address));
    }
    return this.loads.get(page);
  }

  loadPicture(page, address) {
    const picture = el("img", { alt: `Page ${page.number}`, draggable: false });
    picture.onerror = () => picture.replaceWith(el("p.problem", {}, "This page could not be drawn."));
    picture.src = `${address}?width=${this.pixelsFor(page)}`;
    const boxed = this.spotsOn[page.number - 1].filter((number) => this.report.spots[number].box);
    // Large first, so that a figure within a marked phrase can still be clicked.
    boxed.sort((one, other) => this.area(other) - this.area(one));
    fill(page.paper, picture, boxed.map((number) => this.boxMark(number)));
    this.repaint(page);
  }

  pixelsFor(page) {
    // Small print is easier to read when drawn finer than the screen and scaled down.
    return Math.round(page.paper.clientWidth * Math.max(devicePixelRatio, 2));
  }

  area(number) {
    const [left, top, right, bottom] = this.report.spots[number].box;
    return (right - left) * (bottom - top);
  }

  boxMark(number) {
    const { page, box } = this.report.spots[number];
    const { width, height } = this.report.pages[page - 1];
    const [left, top, right, bottom] = box;
    const margin = Math.min(MARK_MARGIN, MOST_MARGIN * (bottom - top));
    const mark = el("span.mark", { spots: [number] });
    Object.assign(mark.style, {
      left: `${(100 * (left - margin)) / width}%`,
      top: `${(100 * (top - margin)) / height}%`,
      width: `${(100 * (right - left + 2 * margin)) / width}%`,
      height: `${(100 * (bottom - top + 2 * margin)) / height}%`,
    });
    return mark;
  }

  async loadSheet(page, address) {
    try {
      fill(page.paper, drawSheet(await ask("GET", address)));
      page.paper.style.minHeight = "";
      this.repaint(page);
    } catch (error) {
      this.loads.delete(page);
      fill(page.paper, el("p.problem", {}, error.message));
    }
  }

  repaint(within = this.box) {
    for (const mark of within.querySelectorAll(".mark")) {
      mark.className = ["mark", ...new Set(mark.spots.flatMap(this.classesOf))].join(" ");
    }
  }

  marksOf(numbers) {
    return [...this.box.querySelectorAll(".mark")].filter((mark) => mark.spots.some((n) => numbers.includes(n)));
  }

  /** Bring a spot into view, and with it as many of `others` as fit. */
  async reveal(number, others = []) {
    const page = this.pages[this.report.spots[number]?.page - 1];
    if (!page) return;
    const turn = (this.turn = {});
    // A sheet's height is only a guess until it loads, and the one above would push the spot out of view.
    const above = !this.report.isPdf && this.pages[page.number - 2];
    await Promise.all([this.load(page), above && this.load(above)]);
    if (turn !== this.turn) return;
    const [mark] = this.marksOf([number]);
    if (!mark) return page.scrollIntoView();
    const view = this.box.getBoundingClientRect();
    let { top, bottom } = mark.getBoundingClientRect();
    for (const other of this.marksOf(others).map((each) => each.getBoundingClientRect())) {
      const [from, to] = [Math.min(top, other.top), Math.max(bottom, other.bottom)];
      if (to - from < view.height * WIDEST_SPREAD) [top, bottom] = [from, to];
    }
    const edge = (view.height * (1 - WIDEST_SPREAD)) / 2;
    if (top < view.top + edge || bottom > view.bottom - edge) {
      this.box.scrollTop += (top + bottom - view.top - view.bottom) / 2;
    }
    mark.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  spotsInView() {
    const view = this.box.getBoundingClientRect();
    const isInView = ({ top, bottom }) => top >= view.top && bottom <= view.bottom;
    const marks = [...this.box.querySelectorAll(".mark")].filter((mark) => isInView(mark.getBoundingClientRect()));
    return new Set(marks.flatMap((mark) => mark.spots));
  }

  get currentPage() {
    const middle = this.box.scrollTop + this.box.clientHeight / 2;
    return this.pages.findLast((page) => page.offsetTop <= middle)?.number ?? 1;
  }

  noteScroll() {
    remember(`${this.report.id} scroll`, this.box.scrollTop);
    this.showPageNumber();
  }

  showPageNumber() {
    if (document.activeElement !== byId("page-number")) byId("page-number").value = this.currentPage;
  }

  zoom(step) {
    const zoom = ZOOMS[ZOOMS.indexOf(recall("zoom") ?? 1) + step];
    if (!zoom) return;
    const { box } = this;
    const down = (box.scrollTop + box.clientHeight / 2) / box.scrollHeight;
    const across = (box.scrollLeft + box.clientWidth / 2) / box.scrollWidth;
    const inView = this.spotsInView();
    const marks = [...box.querySelectorAll(".mark.pointed"), ...box.querySelectorAll(".mark.chosen")];
    const watched = marks.find((mark) => inView.has(mark.spots[0]));
    remember("zoom", zoom);
    box.style.setProperty("--zoom", zoom);
    box.scrollTo(across * box.scrollWidth - box.clientWidth / 2, down * box.scrollHeight - box.clientHeight / 2);
    watched?.scrollIntoView({ block: "center", inline: "center" });
    for (const page of this.pages) {
      const picture = page.paper.querySelector("img");
      if (picture) picture.src = picture.src.replace(/\d+$/, this.pixelsFor(page));
    }
  }

  scroll(views) {
    this.box.scrollBy(0, views * this.box.clientHeight);
  }
}
