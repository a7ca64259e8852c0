import { h264ParseConfiguration } from '@yume-chan/scrcpy';
import {
  EncodedPacket,
  EncodedVideoPacketSource,
  Mp4OutputFormat,
  Output,
  StreamTarget,
} from 'mediabunny';
import { codecOf } from '../mirror/decoder';
import type { Sample } from './timeline';

const MIN_LAST_FRAME_MS = 16;

/** Writes the samples as they are. The last is shown until `endTime`, as on a still screen. */
export async function writeMp4(
  samples: AsyncIterable<Sample> | Iterable<Sample>,
  endTime: number,
  file: FileSystemWritableFileStream,
): Promise<void> {
  const output = new Output({
    // The index goes last, so that no picture has to wait in memory.
    format: new Mp4OutputFormat({ fastStart: false }),
    target: new StreamTarget(file, { chunked: true }),
  });
  const track = new EncodedVideoPacketSource('avc');
  output.addVideoTrack(track);
  await output.start();

  let first: Sample | undefined;
  async function add(sample: Sample, until: number): Promise<void> {
    const { isKey, time, data } = sample;
    first ??= sample;
    const packet = new EncodedPacket(
      data,
      isKey ? 'key' : 'delta',
      (time - first.time) / 1000,
      (until - time) / 1000,
    );
    if (sample !== first) return track.add(packet);
    // A rotation changes the size within the stream, where players follow it.
    const { croppedWidth: codedWidth, croppedHeight: codedHeight } = h264ParseConfiguration(data);
    await track.add(packet, { decoderConfig: { codec: codecOf(data), codedWidth, codedHeight } });
  }

  try {
    let last: Sample | undefined;
    for await (const sample of samples) {
      if (last) await add(last, sample.time);
      last = sample;
    }
    if (last) await add(last, Math.max(endTime, last.time + MIN_LAST_FRAME_MS));
    await output.finalize();
  } catch (error) {
    await output.cancel();
    throw error;
  }
}
