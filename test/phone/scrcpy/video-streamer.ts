import type { Duplex } from 'node:stream';
import type { Device, Size } from '../android/device';
import type { VideoPacket } from '../screen/screen';
import type { Options } from './options';
import type { Log } from './server';

const FALLBACK_SIDES = [2560, 1920, 1600, 1280, 1024, 800];
const FLAGS = { config: 1n << 63n, key: 1n << 62n, delta: 0n };

/** After Size.limit and Size.round8. */
function videoSize({ width, height }: Size, maxSide: number): Size {
  const [major, minor] = [Math.max(width, height), Math.min(width, height)];
  const limited = Math.min(major, maxSide || major);
  const long = limited & ~7;
  const short = (Math.trunc((limited * minor) / major) + 4) & ~7;
  return height > width ? { width: short, height: long } : { width: long, height: short };
}

function scaledTo({ width, height }: Size, side: number): Size {
  const even = (length: number): number =>
    2 * Math.round((length * side) / Math.max(width, height) / 2);
  return { width: even(width), height: even(height) };
}

/** Writes the video socket, after scrcpy's SurfaceEncoder and Streamer. */
export class VideoStreamer {
  /** The size that positions must be meant for. */
  size: Size;
  #maxSide: number;
  #capture = new AbortController();

  constructor(
    readonly device: Device,
    readonly socket: Duplex,
    readonly options: Options,
    readonly log: Log,
  ) {
    this.#maxSide = options.max_size & ~7;
    this.size = videoSize(device.displaySize, this.#maxSide);
  }

  /** Resolves when `stop` aborts or the encoder fails for good. */
  async run(stop: AbortSignal): Promise<void> {
    const { device } = this;
    const { video_encoder: encoder } = this.options;
    const software =
      device.profile.sdk >= 29 ? 'c2.android.avc.encoder' : 'OMX.google.h264.encoder';
    if (encoder && encoder !== software)
      return this.log('ERROR', `Video encoder '${encoder}' for h264 not found`);
    // The header is written once: a later size shows only in the stream itself.
    const header = Buffer.from('h264\0\0\0\0\0\0\0\0');
    header.writeUInt32BE(this.size.width, 4);
    header.writeUInt32BE(this.size.height, 8);
    if (this.options.send_codec_meta) this.socket.write(header);

    const reset = (): void => this.reset();
    device.on('rotate', reset);
    while (!stop.aborted && this.#chooseSize()) {
      this.#capture = new AbortController();
      const { encoderScalesTo } = device.faults;
      await device.screen.record({
        size: encoderScalesTo ? scaledTo(this.size, encoderScalesTo) : this.size,
        bitRate: this.options.video_bit_rate,
        write: (packet) => this.#write(packet),
        signal: AbortSignal.any([stop, this.#capture.signal]),
      });
    }
    device.off('rotate', reset);
  }

  reset(): void {
    this.size = videoSize(this.device.displaySize, this.#maxSide);
    this.#capture.abort();
  }

  #chooseSize(): boolean {
    for (;;) {
      this.size = videoSize(this.device.displaySize, this.#maxSide);
      const side = Math.max(this.size.width, this.size.height);
      const { encoderMaxSide = Infinity, hardwareEncoderBroken } = this.device.faults;
      const isBroken = hardwareEncoderBroken && !this.options.video_encoder;
      if (side <= encoderMaxSide && !isBroken) return true;
      this.log('ERROR', 'Capture/encoding error: java.lang.IllegalArgumentException: null');
      const smaller = FALLBACK_SIDES.find((fallback) => fallback < side);
      if (!this.options.downsize_on_error || !smaller) return false;
      this.log('INFO', `Retrying with -m${smaller}...`);
      this.#maxSide = smaller;
    }
  }

  #write({ kind, data }: VideoPacket): Promise<void> {
    const header = Buffer.alloc(12);
    const microseconds = kind === 'config' ? 0n : process.hrtime.bigint() / 1000n;
    header.writeBigUInt64BE(FLAGS[kind] | microseconds);
    header.writeUInt32BE(data.length, 8);
    const bytes = this.options.send_frame_meta ? Buffer.concat([header, data]) : data;
    return new Promise((resolve) => this.socket.write(bytes, () => resolve()));
  }
}
