import {
  array,
  bool,
  enumeration,
  f32,
  optional,
  string,
  struct,
  u8,
  u16,
  u32,
  union,
  type Infer,
} from '../codec';
import { BUTTONS } from '../input/buttons';
import { ADVICE, type ProblemCode } from '../problems';

export const MAX_PHONES = 64;
export const MAX_FORWARDS = 32;
export const MAX_ALLOWED_ORIGINS = 64;
/** What fits in one of scrcpy's clipboard messages. */
export const MAX_TEXT_BYTES = 2 ** 18 - 14;

const nothing = struct({});
const text = string({ prefix: u16, max: 16_384 });
const phoneId = text;

const problem = struct({
  code: enumeration(u8, Object.keys(ADVICE) as ProblemCode[]),
  detail: text,
});

const connectionStatus = union(u8, {
  disconnected: nothing,
  connecting: nothing,
  /** The prompt is up. A phone never reports "Deny", so a long silence is all there is to go by. */
  authorizing: struct({ isOverdue: bool }),
  connected: nothing,
  failed: problem,
});

const mirrorStatus = union(u8, { off: nothing, starting: nothing, live: nothing, failed: problem });

const forwardState = struct({
  port: u16,
  /** From a page's traffic, not by the user's choice. */
  isFound: bool,
  status: union(u8, { waiting: nothing, active: nothing, failed: problem }),
});

const phoneState = struct({
  id: phoneId,
  name: text,
  /** "USB" or a host and port. */
  via: text,
  connection: connectionStatus,
  mirror: mirrorStatus,
  isInputDenied: bool,
  forwards: array(forwardState, { prefix: u8, max: MAX_FORWARDS }),
  /** The package that the user chose for "Open on phone". */
  browser: optional(text),
  /** Where "Open on phone" last put its page. */
  openedTab: optional(struct({ socket: text, id: text })),
});

const hostState = struct({
  phones: array(phoneState, { prefix: u8, max: MAX_PHONES }),
  /** The phone that views show and shortcuts act on. */
  current: optional(phoneId),
  /** The sites whose pages get `window.handset`. */
  allowedOrigins: array(text, { prefix: u8, max: MAX_ALLOWED_ORIGINS }),
});

/** In pixels of the picture that the user saw, whose size tells the host if it is out of date. */
const position = struct({ x: f32, y: f32, width: u16, height: u16 });

const input = union(u8, {
  touch: struct({
    phase: enumeration(u8, ['down', 'move', 'up', 'cancel']),
    pointer: u32,
    position,
    pressure: f32,
  }),
  /** In wheel notches; right and down are positive. */
  scroll: struct({ position, right: f32, down: f32 }),
  key: struct({ isDown: bool, isRepeat: bool, keyCode: u16, metaState: u32 }),
  text: struct({ text: string({ prefix: u32, max: MAX_TEXT_BYTES }), isPaste: bool }),
  releaseKeys: nothing,
});

const onePhone = struct({ phone: phoneId });

const requests = {
  addAddress: struct({ address: text }),
  addUsb: struct({ serial: text }),
  select: onePhone,
  connect: onePhone,
  disconnect: onePhone,
  forget: onePhone,
  restartMirror: onePhone,
  /** Without a phone, the current one. */
  press: struct({ phone: optional(phoneId), button: enumeration(u8, BUTTONS) }),
  screenshot: struct({ phone: optional(phoneId) }),
  open: struct({ phone: optional(phoneId), url: text }),
  chooseBrowser: struct({ phone: phoneId, browser: text }),
  /** Forwards what it takes to load the URL on the phone. */
  forward: struct({ phone: phoneId, url: text }),
  unforward: struct({ phone: phoneId, port: u16 }),
  allowOrigin: struct({ origin: text, isAllowed: bool }),
  describeAdb: onePhone,
  openSocket: struct({ phone: phoneId, id: u32, service: string({ prefix: u32, max: 2 ** 18 }) }),
};

const replies = {
  addAddress: onePhone,
  addUsb: onePhone,
  select: nothing,
  connect: nothing,
  disconnect: nothing,
  forget: nothing,
  restartMirror: nothing,
  press: nothing,
  /** A `blob:` URL, which any context of the extension can read or download for a minute. */
  screenshot: struct({ url: text, fileName: text }),
  open: nothing,
  chooseBrowser: nothing,
  forward: nothing,
  unforward: nothing,
  allowOrigin: nothing,
  describeAdb: struct({ maxPayloadSize: u32, features: array(text, { prefix: u8 }) }),
  openSocket: nothing,
} satisfies Record<keyof typeof requests, unknown>;

const socket = union(u8, {
  /** The bytes travel beside it. */
  data: struct({ id: u32 }),
  read: struct({ id: u32, size: u32 }),
  close: struct({ id: u32 }),
});

/** Each side's first frame: the Web Lock that it holds for as long as it lives. */
export const hello = struct({ lock: text });

export const viewMessage = union(u8, {
  request: struct({ id: u32, request: union(u8, requests) }),
  /** Asks for one phone's frames, or for none. Input goes to that phone. */
  watch: struct({ phone: optional(phoneId) }),
  frameDrawn: nothing,
  input,
  socket,
});

export const hostMessage = union(u8, {
  state: hostState,
  reply: struct({ id: u32, reply: union(u8, replies) }),
  failure: struct({ id: u32, problem }),
  /** The `VideoFrame` travels beside it. */
  frame: onePhone,
  /** Something went wrong with this view's input. */
  notice: problem,
  socket,
});

export type ViewMessage = Infer<typeof viewMessage>;
export type HostMessage = Infer<typeof hostMessage>;
export type HostState = Infer<typeof hostState>;
export type PhoneState = Infer<typeof phoneState>;
export type ConnectionStatus = Infer<typeof connectionStatus>;
export type MirrorStatus = Infer<typeof mirrorStatus>;
export type ForwardState = Infer<typeof forwardState>;
export type SocketMessage = Infer<typeof socket>;
export type Position = Infer<typeof position>;
export type Input = Infer<typeof input>;
export type InputOf<T extends Input['type']> = Extract<Input, { type: T }>['value'];

export type Method = keyof typeof requests;
export type Params<M extends Method> = Infer<(typeof requests)[M]>;
export type Result<M extends Method> = Infer<(typeof replies)[M]>;
export type Request = Extract<ViewMessage, { type: 'request' }>['value']['request'];
export type Reply = Extract<HostMessage, { type: 'reply' }>['value']['reply'];
