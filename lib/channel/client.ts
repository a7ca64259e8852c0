import type { AdbSocket } from '@yume-chan/adb';
import { onAbort, withTimeLimit } from '../async';
import { ProblemError, type Problem } from '../problems';
import {
  hostMessage,
  viewMessage,
  type HostMessage,
  type HostState,
  type Input,
  type Method,
  type Params,
  type Request,
  type Result,
  type ViewMessage,
} from './contract';
import { Link, type Payload } from './link';
import { RelayedSockets } from './relayed-sockets';

export interface ClientEvents {
  onState?(state: HostState): void;
  /** Takes ownership of the frame. The next one is sent only after this returns. */
  onFrame?(phone: string, frame: VideoFrame): void;
  onNotice?(problem: Problem): void;
}

const GREETING_TIME_LIMIT_MS = 10_000;

/** A view's end of the channel, for one life of the host. */
export class HostClient {
  readonly #link: Link<HostMessage, ViewMessage>;
  readonly #events: ClientEvents;
  readonly #sockets: RelayedSockets;
  readonly #pending = new Map<number, PromiseWithResolvers<unknown>>();
  readonly #greeted = Promise.withResolvers<undefined>();
  #nextId = 0;

  private constructor(link: Link<HostMessage, ViewMessage>, events: ClientEvents) {
    this.#link = link;
    this.#events = events;
    this.#sockets = new RelayedSockets(
      (value, bytes) => link.send({ type: 'socket', value }, bytes),
      link.closed,
    );
    onAbort(link.closed, () => {
      for (const { reject } of this.#pending.values()) reject(new ProblemError('hostUnavailable'));
      this.#pending.clear();
    });
  }

  /** Resolves once the host has sent its state. */
  static async connect(port: MessagePort, events: ClientEvents = {}): Promise<HostClient> {
    const link: Link<HostMessage, ViewMessage> = await Link.open({
      port,
      incoming: hostMessage,
      outgoing: viewMessage,
      onMessage: (message, payload) => client.#receive(message, payload),
    });
    const client = new HostClient(link, events);
    await withTimeLimit(client.#greeted.promise, GREETING_TIME_LIMIT_MS, () => {
      link.close();
      return new ProblemError('hostUnavailable');
    });
    return client;
  }

  get closed(): AbortSignal {
    return this.#link.closed;
  }

  async request<M extends Method>(method: M, params: Params<M>): Promise<Result<M>> {
    if (this.closed.aborted) throw new ProblemError('hostUnavailable');
    const id = this.#nextId++;
    const request = { type: method, value: params } as Request;
    this.#link.send({ type: 'request', value: { id, request } });
    const reply = Promise.withResolvers<unknown>();
    this.#pending.set(id, reply);
    return (await reply.promise) as Result<M>;
  }

  async openSocket(phone: string, service: string): Promise<AdbSocket> {
    const id = this.#nextId++;
    // It must exist before the reply, which the phone's first bytes may overtake.
    const socket = this.#sockets.create(id, service);
    await this.request('openSocket', { phone, id, service }).catch((error: unknown) => {
      void socket.close();
      throw error;
    });
    return socket;
  }

  watch(phone: string | undefined): void {
    this.#link.send({ type: 'watch', value: { phone } });
  }

  sendInput(input: Input): void {
    this.#link.send({ type: 'input', value: input });
  }

  close(): void {
    this.#link.close();
  }

  #receive({ type, value }: HostMessage, payload: Payload | undefined): void {
    switch (type) {
      case 'state':
        this.#events.onState?.(value);
        return this.#greeted.resolve(undefined);
      case 'reply':
        return this.#settle(value.id)?.resolve(value.reply.value);
      case 'failure':
        return this.#settle(value.id)?.reject(
          new ProblemError(value.problem.code, value.problem.detail),
        );
      case 'notice':
        return this.#events.onNotice?.(value);
      case 'socket':
        return this.#sockets.receive(value, payload as Uint8Array | undefined);
      case 'frame':
        if (payload instanceof VideoFrame) this.#events.onFrame?.(value.phone, payload);
        return this.#link.send({ type: 'frameDrawn', value: {} });
    }
  }

  #settle(id: number): PromiseWithResolvers<unknown> | undefined {
    const reply = this.#pending.get(id);
    this.#pending.delete(id);
    return reply;
  }
}
