import type { Adb } from '@yume-chan/adb';
import { h264ParseConfiguration } from '@yume-chan/scrcpy';
import { ExactReadableEndedError } from '@yume-chan/struct';
import { isInjectionDenial } from '../android/keys';
import { abortable, ignore, withTimeLimit } from '../async';
import { ControlSocket } from '../input/control-socket';
import { Injector } from '../input/injector';
import { messageOf, ProblemError } from '../problems';
import { Decoder } from './decoder';
import { Demuxer, type VideoPacket } from './demuxer';
import { startServer, type Server } from './server';
import { ServerLog } from './server-log';
import type { ServerSettings } from './settings';
import { touchSize, type Size } from './size';

const FIRST_FRAME_TIME_LIMIT_MS = 20_000;
const LAST_WORDS_TIME_LIMIT_MS = 500;
const MAX_DECODER_ERRORS_IN_A_ROW = 3;

export interface SessionRequest {
  adb: Adb;
  jar: Uint8Array;
  settings: ServerSettings;
  decodes: boolean;
  signal: AbortSignal;
  onInjector(injector: Injector): void;
  /** Takes ownership of the frame, which is there if the session decodes. */
  onPicture(frame: VideoFrame | undefined): void;
  onPacket(packet: VideoPacket): void;
  onInputDenied(): void;
}

function sizeIn(parameterSets: Uint8Array): Size {
  const { croppedWidth, croppedHeight } = h264ParseConfiguration(parameterSets);
  return { width: croppedWidth, height: croppedHeight };
}

async function pump(server: Server, request: SessionRequest, end: AbortController): Promise<never> {
  const control = new ControlSocket(server.control, (error) => end.abort(error));
  const injector = new Injector(control);
  const demuxer = new Demuxer(server.video);
  let announced: Size;
  let firstStreamed: Size | undefined;
  let errorsInARow = 0;
  let configured: Size | undefined;
  function onPicture(streamed: Size, frame?: VideoFrame): void {
    firstStreamed ??= streamed;
    injector.setScreen({ streamed, touch: touchSize(announced, firstStreamed, streamed) });
    errorsInARow = 0;
    request.onPicture(frame);
  }
  const decoder = new Decoder({
    onFrame: (frame) =>
      onPicture({ width: frame.displayWidth, height: frame.displayHeight }, frame),
    // Also when the browser reclaims a decoder that has been idle.
    onError(error) {
      if (++errorsInARow > MAX_DECODER_ERRORS_IN_A_ROW) end.abort(error);
      else injector.resetVideo();
    },
  });
  if (request.settings.isScreenOff) injector.turnScreenOff();
  request.onInjector(injector);
  try {
    announced = await abortable(demuxer.readAnnouncedSize(), request.signal);
    for (;;) {
      const packet = await abortable(demuxer.readPacket(), request.signal);
      request.onPacket(packet);
      if (request.decodes) await decoder.write(packet);
      else if (packet.kind === 'config') configured = sizeIn(packet.data);
      else if (configured) onPicture(configured);
    }
  } finally {
    decoder.close();
    demuxer.discard().catch(ignore);
  }
}

/** One life of the scrcpy server. Rejects with the reason for its end. */
export async function runSession(request: SessionRequest): Promise<never> {
  const end = new AbortController();
  const signal = AbortSignal.any([request.signal, end.signal]);
  const log = new ServerLog();
  const firstFrameTimer = setTimeout(
    () => end.abort(new Error('The phone sent no picture.')),
    FIRST_FRAME_TIME_LIMIT_MS,
  );
  const onPicture = (frame: VideoFrame | undefined): void => {
    clearTimeout(firstFrameTimer);
    if (signal.aborted) frame?.close();
    else request.onPicture(frame);
  };
  const onOutput = (text: string): void => {
    if (isInjectionDenial(text)) request.onInputDenied();
  };

  let server: Server | undefined;
  try {
    server = await abortable(startServer({ ...request, log, onOutput, signal }), signal);
    return await pump(server, { ...request, onPicture, signal }, end);
  } catch (error) {
    if (error instanceof ProblemError || request.signal.aborted) throw error;
    await withTimeLimit(server?.exited, LAST_WORDS_TIME_LIMIT_MS).catch(ignore);
    const isSocketEnd = error instanceof ExactReadableEndedError;
    throw new ProblemError('mirrorFailed', log.text + (isSocketEnd ? '' : messageOf(error)));
  } finally {
    clearTimeout(firstFrameTimer);
    end.abort();
  }
}
