import { bool, struct, u8, u16, u32, type Infer } from '../codec';

export const mirrorSettings = struct({
  /** If so, the size follows what the views show. */
  isSizeAutomatic: bool,
  /** The video's longest side, or 0 for the display's own. */
  maxSize: u16,
  bitRate: u32,
  maxFrameRate: u8,
  isScreenOff: bool,
  staysAwake: bool,
  showsTouches: bool,
});

export type MirrorSettings = Infer<typeof mirrorSettings>;

export const DEFAULT_SETTINGS: MirrorSettings = {
  isSizeAutomatic: true,
  maxSize: 0,
  bitRate: 8_000_000,
  // A faster display would cost more to decode than a panel can show.
  maxFrameRate: 60,
  isScreenOff: false,
  staysAwake: false,
  showsTouches: false,
};

/** What the server is asked for, in one attempt. */
export interface ServerSettings extends MirrorSettings {
  /** Without one, the phone's default. */
  encoder?: string;
}

/** The server starts a process that undoes its changes. Until that is up, it must not be killed. */
export const GUARD_START_MS = 3000;

export function isChangingPhone({
  staysAwake,
  showsTouches,
  isScreenOff,
}: MirrorSettings): boolean {
  return staysAwake || showsTouches || isScreenOff;
}

/** Few, since each change restarts the server. The least keeps a replay legible. */
const AUTOMATIC_SIZES = [800, 1200, 1600, 2000];

/** The longest side to ask for, when views show this many pixels of it. */
export function automaticSize(shownSide: number): number {
  return AUTOMATIC_SIZES.find((size) => size >= shownSide) ?? Infinity;
}

const SMALLER_SIZES = [1920, 1280, 800];
/** Android's own, which work in software: from version 10, and before. */
const SOFTWARE_ENCODERS = ['c2.android.avc.encoder', 'OMX.google.h264.encoder'];
const SOFTWARE_SIZE = 1280;

/** What to try in turn while the server ends without a picture. */
export function attemptsFor(settings: MirrorSettings): ServerSettings[] {
  const limit = settings.maxSize || Infinity;
  return [
    settings,
    ...SMALLER_SIZES.filter((size) => size < limit).map((maxSize) => ({ ...settings, maxSize })),
    ...SOFTWARE_ENCODERS.map((encoder) => ({
      ...settings,
      encoder,
      maxSize: Math.min(limit, SOFTWARE_SIZE),
    })),
  ];
}
