import type { Adb } from '@yume-chan/adb';
import { delay } from '../../lib/async';
import { openHostPort } from '../../lib/browser/host-port';
import { HostClient } from '../../lib/channel/client';
import type {
  HostState,
  Input,
  Method,
  Params,
  PhoneState,
  Result,
} from '../../lib/channel/contract';
import { explain, ProblemError, type Problem } from '../../lib/problems';

export type Notice = { problem: Problem } | { success: string };

const MAX_ATTEMPTS = 4;
/** A link that ends sooner counts as a failed attempt. */
const SOUND_LINK_MS = 5000;
const RETRY_DELAY_MS = 500;

/** The host as a view sees it: reactive state over a channel that mends itself. */
export class Host {
  /** Absent until the host has answered. */
  state = $state.raw<HostState>();
  isUnavailable = $state(false);
  notice = $state.raw<Notice>();
  readonly phone: PhoneState | undefined = $derived(
    this.state?.phones.find(({ id }) => id === this.state?.current),
  );
  /** The current phone's id, while it is connected. */
  readonly connectedPhone: string | undefined = $derived(
    this.phone?.connection.type === 'connected' ? this.phone.id : undefined,
  );

  #attempts = 0;
  #client: Promise<HostClient> = this.#reconnect();
  #connected: HostClient | undefined;
  #watching: { phone: string; show(frame: VideoFrame): void } | undefined;

  async request<M extends Method>(method: M, params: Params<M>): Promise<Result<M>> {
    return (await this.#client).request(method, params);
  }

  /** Its sockets close when the signal aborts. */
  async adb(phone: string, signal: AbortSignal): Promise<Adb> {
    const { remoteAdb } = await import('../../lib/channel/remote-adb');
    return remoteAdb(await this.#client, phone, signal);
  }

  /** For a click: shows a failure as a notice. */
  act<M extends Method>(method: M, params: Params<M>): void {
    this.report(this.request(method, params));
  }

  report(work: Promise<unknown>): void {
    work.catch((error: unknown) => (this.notice = { problem: explain(error).problem }));
  }

  /** `show` takes ownership of each frame. Returns the function that stops watching. */
  watch(phone: string, show: (frame: VideoFrame) => void): () => void {
    const watching = (this.#watching = { phone, show });
    this.#connected?.watch(phone);
    return () => {
      if (this.#watching !== watching) return;
      this.#watching = undefined;
      this.#connected?.watch(undefined);
    };
  }

  sendInput(input: Input): void {
    this.#connected?.sendInput(input);
  }

  #reconnect(): Promise<HostClient> {
    const client = this.#connect();
    client.catch(() => (this.isUnavailable = true));
    return client;
  }

  async #connect(): Promise<HostClient> {
    while (++this.#attempts <= MAX_ATTEMPTS) {
      try {
        return await this.#open();
      } catch {
        await delay(RETRY_DELAY_MS * this.#attempts);
      }
    }
    throw new ProblemError('hostUnavailable');
  }

  async #open(): Promise<HostClient> {
    const client = await HostClient.connect(await openHostPort(), {
      onState: (state) => (this.state = state),
      onNotice: (problem) => (this.notice = { problem }),
      onFrame: (phone, frame) => {
        if (phone === this.#watching?.phone) this.#watching.show(frame);
        else frame.close();
      },
    });
    const openTime = Date.now();
    client.closed.addEventListener('abort', () => {
      this.state = this.#connected = undefined;
      if (Date.now() - openTime > SOUND_LINK_MS) this.#attempts = 0;
      this.#client = this.#reconnect();
    });
    if (this.#watching) client.watch(this.#watching.phone);
    return (this.#connected = client);
  }
}
