import { h264ParseConfiguration } from '@yume-chan/scrcpy';
import { concatBytes } from '../bytes';
import { ProblemError } from '../problems';
import type { VideoPacket } from './demuxer';

/** Enough to work through one slow paint. Past it, the socket is not read, and the phone skips frames. */
const MAX_QUEUED_PACKETS = 8;

export interface DecoderEvents {
  /** Takes ownership of the frame. */
  onFrame(frame: VideoFrame): void;
  /** Nothing more is decoded until the next configuration. */
  onError(error: Error): void;
}

/** As WebCodecs names it. */
export function codecOf(parameterSets: Uint8Array): string {
  const sps = h264ParseConfiguration(parameterSets);
  const profile = [sps.profileIndex, sps.constraintSet, sps.levelIndex];
  return `avc1.${profile.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}

async function supportedConfig(codec: string): Promise<VideoDecoderConfig> {
  // A hardware decoder may hold back the last frames of a screen that has gone still.
  for (const hardwareAcceleration of ['prefer-software', 'no-preference'] as const) {
    const config = { codec, hardwareAcceleration, optimizeForLatency: true };
    if ((await VideoDecoder.isConfigSupported(config)).supported) return config;
  }
  throw new ProblemError('noDecoder', codec);
}

/** Turns scrcpy's H.264 packets into frames with WebCodecs. */
export class Decoder {
  readonly #events: DecoderEvents;
  #decoder: VideoDecoder | undefined;
  #parameterSets: Uint8Array = new Uint8Array();
  #hasKeyFrame = false;
  #onRoom: (() => void) | undefined;

  constructor(events: DecoderEvents) {
    this.#events = events;
  }

  /** Resolves when there is room for another packet. */
  async write({ kind, timestamp, data }: VideoPacket): Promise<void> {
    if (kind === 'config') return this.#configure(data);
    const decoder = this.#decoder;
    this.#hasKeyFrame ||= kind === 'key';
    if (decoder?.state !== 'configured' || !this.#hasKeyFrame) return;

    // Without a `description`, WebCodecs wants the parameter sets in front of each key frame.
    const bytes = kind === 'key' ? concatBytes([this.#parameterSets, data]) : data;
    decoder.decode(new EncodedVideoChunk({ type: kind, timestamp, data: bytes }));
    while (decoder.state === 'configured' && decoder.decodeQueueSize >= MAX_QUEUED_PACKETS) {
      await new Promise<void>((resolve) => (this.#onRoom = resolve));
    }
  }

  close(): void {
    if (this.#decoder?.state === 'configured') this.#decoder.close();
    this.#onRoom?.();
  }

  async #configure(parameterSets: Uint8Array): Promise<void> {
    this.close();
    const config = await supportedConfig(codecOf(parameterSets));

    this.#parameterSets = parameterSets;
    this.#hasKeyFrame = false;
    this.#decoder = new VideoDecoder({
      output: (frame) => this.#events.onFrame(frame),
      error: (error) => {
        this.#onRoom?.();
        this.#events.onError(error);
      },
    });
    this.#decoder.ondequeue = () => this.#onRoom?.();
    this.#decoder.configure(config);
  }
}
