import type { Adb } from '@yume-chan/adb';
import { delay, onAbort } from '../async';
import type { MirrorStatus } from '../channel/contract';
import type { Injector } from '../input/injector';
import { explain, ProblemError, type Problem } from '../problems';
import type { VideoPacket } from './demuxer';
import { sweepServerFiles } from './server';
import { runSession } from './session';
import {
  attemptsFor,
  automaticSize,
  GUARD_START_MS,
  isChangingPhone,
  type MirrorSettings,
  type ServerSettings,
} from './settings';

/** Borrows the frame for the length of the call. */
export type Viewer = (frame: VideoFrame) => void;

/** How many pixels of the picture's longest side a viewer shows. It may change. */
export interface Demand {
  side: number;
}

export interface MirrorResources {
  loadServerJar(): Promise<Uint8Array>;
  /** If not, there are only packets for viewers, and no frames. */
  decodes: boolean;
  settings(): MirrorSettings;
}

/** Long enough to close and reopen DevTools without a restart of the server. */
const LINGER_MS = 30_000;
/** A server restores the phone's settings a moment after it ends. The next must not read them before. */
const RESTORE_MS = 1500;
/** A size that has worked is kept this long: Android's services may be restarting. */
const PATIENCE_MS = [250, 1000, 2000, 4000, 8000, 15_000];
/** A panel that is being dragged larger gets one restart, not several. */
const GROWTH_SETTLE_MS = 400;
const MAX_RESTARTS_IN_A_ROW = 3;
/** A session that lasted this long was sound, and earns back the restarts. */
const SOUND_SESSION_MS = 30_000;

/** One phone's screen: runs the scrcpy server while there are viewers, and keeps the last frame. */
export class Mirror {
  status: MirrorStatus = { type: 'off', value: {} };
  isInputDenied = false;
  /** Set while the server takes input. */
  injector: Injector | undefined;

  readonly decodes: boolean;

  readonly #loadJar: () => Promise<Uint8Array>;
  readonly #settings: () => MirrorSettings;
  readonly #onChange: () => void;
  readonly #viewers = new Map<Viewer, Demand>();
  readonly #packetViewers = new Set<(packet: VideoPacket) => void>();
  #adb: Adb | undefined;
  #swept: Promise<void> = Promise.resolve();
  #restored: Promise<unknown> = Promise.resolve();
  #run: AbortController | undefined;
  #started = Promise.withResolvers<undefined>();
  #lastFrame: VideoFrame | undefined;
  #askedSize = Infinity;
  #hasConfiguration = false;
  #growth: ReturnType<typeof setTimeout> | undefined;
  #linger: ReturnType<typeof setTimeout> | undefined;

  constructor({ loadServerJar, decodes, settings }: MirrorResources, onChange: () => void) {
    this.decodes = decodes;
    this.#settings = settings;
    this.#loadJar = loadServerJar;
    this.#onChange = onChange;
  }

  /** Viewers stay through a lost connection, so their picture comes back with it. */
  setAdb(adb: Adb | undefined): void {
    if (adb === this.#adb) return;
    this.#adb = adb;
    if (adb) this.#swept = sweepServerFiles(adb);
    this.restart();
  }

  /** Shows the viewer the last frame and every new one, until the signal aborts. */
  watch(viewer: Viewer, demand: Demand, signal: AbortSignal): void {
    clearTimeout(this.#linger);
    this.#viewers.set(viewer, demand);
    if (this.#lastFrame) viewer(this.#lastFrame);
    if (this.#run) this.followDemand();
    else this.restart();
    onAbort(signal, () => {
      this.#viewers.delete(viewer);
      if (this.#viewers.size === 0) this.#linger = setTimeout(() => this.restart(), LINGER_MS);
    });
  }

  /** For a viewer in another process, which frames cannot reach: it decodes for itself. */
  watchPackets(viewer: (packet: VideoPacket) => void, demand: Demand, signal: AbortSignal): void {
    this.#packetViewers.add(viewer);
    onAbort(signal, () => this.#packetViewers.delete(viewer));
    this.watch(() => undefined, demand, signal);
    // It needs a configuration and a key frame to start from. A reset before the first would crash the server.
    if (this.#wantedSize > this.#askedSize) this.restart();
    else if (this.#hasConfiguration) this.injector?.resetVideo();
  }

  /** To be called when a demand has changed. The video grows for it, and shrinks only at the next start. */
  followDemand(): void {
    clearTimeout(this.#growth);
    const isTooSmall = (): boolean => this.#run !== undefined && this.#wantedSize > this.#askedSize;
    if (isTooSmall())
      this.#growth = setTimeout(() => isTooSmall() && this.restart(), GROWTH_SETTLE_MS);
  }

  /** Gets the packets whenever the server runs, and is no reason for it to run. */
  overhear(listener: (packet: VideoPacket) => void): void {
    this.#packetViewers.add(listener);
  }

  /** Ends the server, and starts it anew if there is a viewer. */
  restart(): void {
    this.#run?.abort();
    this.#run = this.#adb && this.#viewers.size > 0 ? new AbortController() : undefined;
    this.isInputDenied = false;
    this.#enter({ type: this.#run ? 'starting' : 'off', value: {} });
    if (this.#adb && this.#run) void this.#keepRunning(this.#adb, this.#run.signal);
  }

  /** For what only the server can do: starts it if need be. */
  async withInjector<T>(use: (injector: Injector) => T | Promise<T>): Promise<T> {
    const lease = new AbortController();
    this.watch(() => undefined, { side: 0 }, lease.signal);
    try {
      while (this.status.type === 'starting') await this.#started.promise;
      if (this.status.type === 'failed') {
        throw new ProblemError(this.status.value.code, this.status.value.detail);
      }
      if (!this.injector) throw new ProblemError('noPhone');
      return await use(this.injector);
    } finally {
      lease.abort();
    }
  }

  get #wantedSize(): number {
    const { isSizeAutomatic, maxSize } = this.#settings();
    if (!isSizeAutomatic) return maxSize || Infinity;
    return automaticSize(Math.max(...[...this.#viewers.values()].map(({ side }) => side)));
  }

  async #keepRunning(adb: Adb, signal: AbortSignal): Promise<void> {
    this.#askedSize = this.#wantedSize;
    const maxSize = Number.isFinite(this.#askedSize) ? this.#askedSize : 0;
    const attempts = attemptsFor({ ...this.#settings(), maxSize });
    let firstProblem: Problem | undefined;
    let restarts = 0;
    let pauses: number[] = [];
    while (!signal.aborted) {
      const startTime = Date.now();
      const failure = await this.#runOnce(adb, attempts[0] as ServerSettings, signal).catch(
        explain,
      );
      if (signal.aborted) return;

      const wasLive = this.status.type === 'live';
      const pause = wasLive ? 0 : pauses.shift();
      if (pause === undefined) attempts.shift();
      if (wasLive) {
        pauses = [...PATIENCE_MS];
        restarts = Date.now() - startTime > SOUND_SESSION_MS ? 1 : restarts + 1;
      }
      const { problem } = failure;
      // The fall-backs' own failures would hide the cause.
      firstProblem = wasLive ? problem : (firstProblem ?? problem);
      if (
        problem.code !== 'mirrorFailed' ||
        attempts.length === 0 ||
        restarts > MAX_RESTARTS_IN_A_ROW
      ) {
        this.#run = undefined;
        return this.#enter({ type: 'failed', value: attempts.length > 0 ? problem : firstProblem });
      }
      this.#enter({ type: 'starting', value: {} });
      if (pause) await delay(pause);
    }
  }

  async #runOnce(adb: Adb, settings: ServerSettings, signal: AbortSignal): Promise<never> {
    const [jar] = await Promise.all([this.#loadJar(), this.#swept, this.#restored]);
    const session = runSession({
      adb,
      jar,
      decodes: this.decodes,
      settings,
      signal,
      onInjector: (injector) => (this.injector = injector),
      onPicture: (frame) => this.#show(frame),
      onPacket: (packet) => {
        this.#hasConfiguration = true;
        for (const viewer of this.#packetViewers) viewer(packet);
      },
      onInputDenied: () => {
        if (this.isInputDenied || signal.aborted) return;
        this.isInputDenied = true;
        this.#onChange();
      },
    });
    if (isChangingPhone(settings))
      this.#restored = Promise.allSettled([session, delay(GUARD_START_MS)]).then(() =>
        delay(RESTORE_MS),
      );
    return session;
  }

  #show(frame: VideoFrame | undefined): void {
    this.#lastFrame?.close();
    this.#lastFrame = frame;
    if (frame) for (const viewer of this.#viewers.keys()) viewer(frame);
    if (this.status.type !== 'live') this.#enter({ type: 'live', value: {} });
  }

  #enter(status: MirrorStatus): void {
    if (status.type !== 'live') {
      this.#lastFrame?.close();
      this.#lastFrame = undefined;
      this.injector = undefined;
      this.#hasConfiguration = false;
    }
    this.status = status;
    this.#started.resolve(undefined);
    this.#started = Promise.withResolvers();
    this.#onChange();
  }
}
