import { AdbPacketHeader, type AdbPacketData } from '@yume-chan/adb';
import { BufferedReadableStream, ReadableStream } from '@yume-chan/stream-extra';
import { ProblemError } from '../problems';

/** adbd's MAX_PAYLOAD. */
const MAX_PAYLOAD_BYTES = 1024 * 1024;

/** Cuts a byte stream into ADB packets, checking each header before its payload is awaited. */
export function readPackets(bytes: ReadableStream<Uint8Array>): ReadableStream<AdbPacketData> {
  const stream = new BufferedReadableStream(bytes);
  return new ReadableStream({
    async pull(controller) {
      const { command, arg0, arg1, payloadLength, magic } =
        await AdbPacketHeader.deserialize(stream);
      if (magic !== ~command || payloadLength > MAX_PAYLOAD_BYTES) throw new ProblemError('notAdb');
      const payload =
        payloadLength > 0 ? await stream.readExactly(payloadLength) : new Uint8Array();
      controller.enqueue({ command, arg0, arg1, payload });
    },
    cancel: () => stream.cancel(),
  });
}
