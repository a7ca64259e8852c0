import { BufferedReadableStream, type ReadableStream } from '@yume-chan/stream-extra';
import { decode, struct, u32, u64 } from '../codec';
import type { Size } from './size';

export interface VideoPacket {
  kind: 'config' | 'key' | 'delta';
  /** In microseconds. */
  timestamp: number;
  data: Uint8Array;
}

const DEVICE_NAME_BYTES = 64;
const HEADER_BYTES = 12;
const streamHeader = struct({ codec: u32, width: u32, height: u32 });
const packetHeader = struct({ flagsAndTime: u64, size: u32 });

const H264 = 0x68323634;
const CONFIG_FLAG = 1n << 63n;
const KEY_FLAG = 1n << 62n;
/** A key frame of a large display is under 2 MB. */
const MAX_PACKET_BYTES = 16 * 1024 * 1024;
const MAX_SIDE = 16_384;

/** Reads scrcpy's video socket. The library's reader would allocate any size that a phone claims. */
export class Demuxer {
  readonly #stream: BufferedReadableStream;

  constructor(socket: ReadableStream<Uint8Array>) {
    this.#stream = new BufferedReadableStream(socket);
  }

  async readAnnouncedSize(): Promise<Size> {
    await this.#stream.readExactly(DEVICE_NAME_BYTES);
    const { codec, width, height } = decode(
      streamHeader,
      await this.#stream.readExactly(HEADER_BYTES),
    );
    if (codec !== H264 || Math.min(width, height) < 1 || Math.max(width, height) > MAX_SIDE) {
      throw new Error(`The server announced codec 0x${codec.toString(16)} at ${width}×${height}.`);
    }
    return { width, height };
  }

  /** Rejects when the socket ends. */
  async readPacket(): Promise<VideoPacket> {
    const { flagsAndTime, size } = decode(
      packetHeader,
      await this.#stream.readExactly(HEADER_BYTES),
    );
    if (size === 0 || size > MAX_PACKET_BYTES)
      throw new Error(`A video packet claims ${size} bytes.`);
    return {
      kind: flagsAndTime & CONFIG_FLAG ? 'config' : flagsAndTime & KEY_FLAG ? 'key' : 'delta',
      timestamp: Number(flagsAndTime & (KEY_FLAG - 1n)),
      data: await this.#stream.readExactly(size),
    };
  }

  /** Unread bytes would hold back the acknowledgement that the phone is waiting for. */
  discard(): Promise<void> {
    return this.#stream.cancel();
  }
}
