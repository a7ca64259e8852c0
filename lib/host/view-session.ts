import { onAbort } from '../async';
import {
  hostMessage,
  viewMessage,
  type HostMessage,
  type HostState,
  type Method,
  type Params,
  type Reply,
  type Request,
  type Result,
  type ViewMessage,
} from '../channel/contract';
import { Link, type Payload } from '../channel/link';
import { RelayedSockets } from '../channel/relayed-sockets';
import type { InputSource } from '../input/injector';
import { FrameSender } from '../mirror/frame-sender';
import { explain, ProblemError, type ProblemCode } from '../problems';
import type { Phone } from './phone';
import type { Phones } from './phones';
import type { RequestHandlers } from './requests';
import { openSocketFor } from './view-sockets';

/** What all views share. */
export interface Services {
  phones: Phones;
  /** Dispatches `change` whenever `state()` differs. */
  changes: EventTarget;
  state(): HostState;
  handlers: Omit<RequestHandlers, 'openSocket'>;
}

const MAX_OPEN_REQUESTS = 64;

/** The host's end of one view's channel. All that the view holds is released when it goes. */
export class ViewSession implements InputSource {
  readonly #link: Link<ViewMessage, HostMessage>;
  readonly #phones: Phones;
  readonly #sockets: RelayedSockets;
  readonly #handlers: RequestHandlers;
  #watching: { phone: Phone; frames: FrameSender; end: AbortController } | undefined;
  #openRequests = 0;

  private constructor(
    link: Link<ViewMessage, HostMessage>,
    { phones, changes, state, handlers }: Services,
  ) {
    this.#link = link;
    this.#phones = phones;
    this.#sockets = new RelayedSockets(
      (value, bytes) => link.send({ type: 'socket', value }, bytes),
      link.closed,
    );
    this.#handlers = {
      ...handlers,
      openSocket: (params) => openSocketFor(this.#sockets, phones, params),
    };
    const sendState = (): void => link.send({ type: 'state', value: state() });
    changes.addEventListener('change', sendState, { signal: link.closed });
    onAbort(link.closed, () => this.#watch(undefined));
    sendState();
  }

  static async serve(port: MessagePort, services: Services): Promise<void> {
    const link: Link<ViewMessage, HostMessage> = await Link.open({
      port,
      incoming: viewMessage,
      outgoing: hostMessage,
      onMessage: (message, payload) => session.#receive(message, payload),
    });
    const session = new ViewSession(link, services);
  }

  notify(code: ProblemCode): void {
    this.#link.send({ type: 'notice', value: { code, detail: '' } });
  }

  #receive({ type, value }: ViewMessage, payload: Payload | undefined): void {
    switch (type) {
      case 'input':
        return this.#watching?.phone.mirror.injector?.inject(this, value);
      case 'frameDrawn':
        return this.#watching?.frames.drawn();
      case 'watch':
        return this.#watch(value.phone === undefined ? undefined : this.#phones.find(value.phone));
      case 'socket':
        return this.#sockets.receive(value, payload as Uint8Array | undefined);
      case 'request':
        return void this.#answer(value.id, value.request);
    }
  }

  #watch(phone: Phone | undefined): void {
    if (this.#watching) {
      this.#watching.phone.mirror.injector?.release(this);
      this.#watching.frames.discard();
      this.#watching.end.abort();
      this.#watching = undefined;
    }
    if (!phone) return;
    const message = { type: 'frame', value: { phone: phone.route.id } } as const;
    const frames = new FrameSender((frame) => this.#link.send(message, frame));
    this.#watching = { phone, frames, end: new AbortController() };
    phone.mirror.watch((frame) => frames.offer(frame), this.#watching.end.signal);
  }

  async #answer(id: number, { type, value }: Request): Promise<void> {
    try {
      if (++this.#openRequests > MAX_OPEN_REQUESTS) throw new ProblemError('inputBacklog');
      const reply = { type, value: await this.#handle(type, value) } as Reply;
      this.#link.send({ type: 'reply', value: { id, reply } });
    } catch (error) {
      this.#link.send({ type: 'failure', value: { id, problem: explain(error).problem } });
    } finally {
      this.#openRequests--;
    }
  }

  #handle<M extends Method>(method: M, params: Params<M>): Promise<Result<M>> {
    return this.#handlers[method](params);
  }
}
