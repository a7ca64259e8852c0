import { fit, isSameSize, type Size } from './size';

/** Draws frames on a canvas that has the picture's shape and one pixel for each of the display's. */
export class Painter {
  readonly #canvas: HTMLCanvasElement;
  #box: Size = { width: 0, height: 0 };
  #pixelRatio = 1;
  #frame: VideoFrame | undefined;

  constructor(canvas: HTMLCanvasElement) {
    this.#canvas = canvas;
  }

  /** The size of the picture on show, in the video's pixels. */
  get pictureSize(): Size | undefined {
    const frame = this.#frame;
    return frame && { width: frame.displayWidth, height: frame.displayHeight };
  }

  /** `box` is the room for the canvas, in CSS pixels. */
  setBox(box: Size, pixelRatio: number): void {
    this.#box = { width: box.width * pixelRatio, height: box.height * pixelRatio };
    this.#pixelRatio = pixelRatio;
    this.#paint();
  }

  /** Takes ownership of the frame, and keeps it to draw again at another size. */
  show(frame: VideoFrame): void {
    this.close();
    this.#frame = frame;
    this.#paint();
  }

  close(): void {
    this.#frame?.close();
    this.#frame = undefined;
  }

  #paint(): void {
    const canvas = this.#canvas;
    const context = canvas.getContext('2d', { alpha: false });
    const picture = this.pictureSize;
    if (!context || !this.#frame || !picture) return;

    const size = fit(picture, this.#box);
    if (!isSameSize(size, canvas)) Object.assign(canvas, size);
    canvas.style.width = `${size.width / this.#pixelRatio}px`;
    canvas.style.height = `${size.height / this.#pixelRatio}px`;
    // The default would skip most pixels of a picture that is shown at a quarter of its size.
    context.imageSmoothingQuality = 'high';
    context.drawImage(this.#frame, 0, 0, size.width, size.height);
  }
}
