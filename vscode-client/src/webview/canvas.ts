import { byId, onClick } from "./dom";

const MARGIN = 16;
const LARGEST_FIT = 1.8;
const SCALES = { smallest: 0.05, largest: 10 };
const ZOOM_STEP = 1.25;
const DRAG_THRESHOLD = 4;

/** The picture, with zoom and pan. It fits its frame until the user moves it. */
export class Canvas {
  private readonly frame = byId("canvas");
  private picture: SVGSVGElement | undefined;
  private markup = "";
  private marks: [Element, string][] = [];
  private camera = { x: 0, y: 0, scale: 1 };
  private fits = true;

  constructor(private readonly onPick: (id: string) => void) {
    new ResizeObserver(() => this.fits && this.fit()).observe(this.frame);
    this.frame.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    this.frame.addEventListener("pointerdown", (event) => this.drag(event));
    this.frame.addEventListener("dblclick", () => this.fit());
    onClick("zoom-in", () => this.zoom(1));
    onClick("zoom-out", () => this.zoom(-1));
    onClick("zoom-fit", () => this.fit());
  }

  /** Shows the picture with no marks on it. */
  draw(markup: string): void {
    for (const [element, name] of this.marks.splice(0)) {
      element.classList.remove(name);
    }
    if (markup === this.markup) {
      return;
    }
    this.markup = markup;
    const root = markup && new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
    this.picture = root instanceof SVGSVGElement ? root : undefined;
    this.frame.replaceChildren(...(this.picture ? [this.picture] : []));
    byId("zoom").hidden = !this.picture;
    if (this.fits) {
      this.fit();
    } else {
      this.aim();
    }
  }

  mark(ids: Iterable<string>, name: string): void {
    for (const id of ids) {
      this.markElement(this.picture?.getElementById(id), name);
    }
  }

  markAll(name: string): void {
    this.markElement(this.picture, name);
  }

  fit(): void {
    this.fits = true;
    if (this.picture) {
      const { width, height } = this.picture.viewBox.baseVal;
      const { clientWidth, clientHeight } = this.frame;
      const room = Math.min((clientWidth - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN) / height);
      const scale = Math.max(SCALES.smallest, Math.min(room, LARGEST_FIT));
      this.camera = { x: (clientWidth - width * scale) / 2, y: (clientHeight - height * scale) / 2, scale };
      this.aim();
    }
  }

  /** Zooms by a number of steps, keeping the given point of the frame still. */
  zoom(steps: number, x = this.frame.clientWidth / 2, y = this.frame.clientHeight / 2): void {
    const before = this.camera;
    const scale = Math.max(SCALES.smallest, Math.min(before.scale * ZOOM_STEP ** steps, SCALES.largest));
    const growth = scale / before.scale;
    this.moveTo(x - (x - before.x) * growth, y - (y - before.y) * growth, scale);
  }

  private markElement(element: Element | null | undefined, name: string): void {
    if (element) {
      element.classList.add(name);
      this.marks.push([element, name]);
    }
  }

  private moveTo(x: number, y: number, scale = this.camera.scale): void {
    this.fits = false;
    this.camera = { x, y, scale };
    this.aim();
  }

  private aim(): void {
    if (this.picture) {
      const { x, y, scale } = this.camera;
      const { width, height } = this.picture.viewBox.baseVal;
      Object.assign(this.picture.style, {
        left: `${x}px`,
        top: `${y}px`,
        width: `${width * scale}px`,
        height: `${height * scale}px`,
      });
    }
  }

  private wheel(event: WheelEvent): void {
    event.preventDefault();
    const { left, top } = this.frame.getBoundingClientRect();
    // A pinch arrives as small turns of the wheel with Ctrl held.
    const steps = -event.deltaY / (event.ctrlKey ? 25 : 100);
    this.zoom(Math.max(-1, Math.min(steps, 1)), event.clientX - left, event.clientY - top);
  }

  /** A press pans if it moves, and picks what is under it if it does not. */
  private drag(press: PointerEvent): void {
    if (press.button !== 0) {
      return;
    }
    const from = this.camera;
    const picked = (press.target as Element).closest(".linked")?.id;
    const gesture = new AbortController();
    let moved = false;
    const onMove = (event: PointerEvent) => {
      const [across, down] = [event.clientX - press.clientX, event.clientY - press.clientY];
      moved ||= Math.hypot(across, down) > DRAG_THRESHOLD;
      if (moved) {
        this.moveTo(from.x + across, from.y + down);
      }
    };
    const onEnd = (event: PointerEvent) => {
      gesture.abort();
      if (picked && !moved && event.type === "pointerup") {
        this.onPick(picked);
      }
    };
    this.frame.setPointerCapture(press.pointerId);
    this.frame.addEventListener("pointermove", onMove, { signal: gesture.signal });
    this.frame.addEventListener("pointerup", onEnd, { signal: gesture.signal });
    this.frame.addEventListener("pointercancel", onEnd, { signal: gesture.signal });
  }
}
