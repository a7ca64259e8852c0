import { onAbort } from '../async';
import {
  hostMessage,
  viewMessage,
  type HostMessage,
  type Method,
  type Params,
  type Reply,
  type Request,
  type Result,
  type ViewMessage,
} from '../channel/contract';
import { Link } from '../channel/link';
import type { InputSource } from '../input/injector';
import { FrameSender } from '../mirror/frame-sender';
import { explain, ProblemError, type ProblemCode } from '../problems';
import type { Phone } from './phone';
import type { Phones } from './phones';
import type { RequestHandlers } from './requests';

const MAX_OPEN_REQUESTS = 64;

/** The host's end of one view's channel. All that the view holds is released when it goes. */
export class ViewSession implements InputSource {
  readonly #link: Link<ViewMessage, HostMessage>;
  readonly #phones: Phones;
  readonly #handlers: RequestHandlers;
  #watching: { phone: Phone; frames: FrameSender; end: AbortController } | undefined;
  #openRequests = 0;

  private constructor(
    link: Link<ViewMessage, HostMessage>,
    phones: Phones,
    handlers: RequestHandlers,
  ) {
    this.#link = link;
    this.#phones = phones;
    this.#handlers = handlers;
    const sendState = (): void => link.send({ type: 'state', value: phones.state });
    phones.addEventListener('change', sendState, { signal: link.closed });
    onAbort(link.closed, () => this.#watch(undefined));
    sendState();
  }

  static async serve(port: MessagePort, phones: Phones, handlers: RequestHandlers): Promise<void> {
    const link: Link<ViewMessage, HostMessage> = await Link.open({
      port,
      incoming: viewMessage,
      outgoing: hostMessage,
      onMessage: (message) => session.#receive(message),
    });
    const session = new ViewSession(link, phones, handlers);
  }

  notify(code: ProblemCode): void {
    this.#link.send({ type: 'notice', value: { code, detail: '' } });
  }

  #receive({ type, value }: ViewMessage): void {
    switch (type) {
      case 'input':
        return this.#watching?.phone.mirror.injector?.inject(this, value);
      case 'frameDrawn':
        return this.#watching?.frames.drawn();
      case 'watch':
        return this.#watch(value.phone === undefined ? undefined : this.#phones.find(value.phone));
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
