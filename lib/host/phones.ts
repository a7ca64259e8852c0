import { MAX_PHONES, type HostState } from '../channel/contract';
import type { Route } from '../connection/route';
import { ProblemError } from '../problems';
import { Phone, type PhoneResources } from './phone';

/** The phones that the host knows. */
export class Phones {
  readonly #changed: () => void;
  readonly #resources: PhoneResources;
  readonly #phones = new Map<string, Phone>();
  #current: Phone | undefined;

  constructor(resources: PhoneResources, onChange: () => void) {
    this.#changed = onChange;
    this.#resources = resources;
  }

  get all(): Phone[] {
    return [...this.#phones.values()];
  }

  get current(): Phone | undefined {
    return this.#current;
  }

  get state(): Pick<HostState, 'phones' | 'current'> {
    const phones = this.all.map((phone) => phone.state);
    return { phones, current: this.#current?.route.id };
  }

  find(id: string): Phone | undefined {
    return this.#phones.get(id);
  }

  /** Without an id, the current phone. */
  require(id: string | undefined): Phone {
    const phone = id === undefined ? this.#current : this.find(id);
    if (!phone) throw new ProblemError('noPhone');
    return phone;
  }

  /** Connects the route's phone, and lists it if it is new. */
  add(route: Route): Phone {
    const phone = this.find(route.id) ?? this.#create(route);
    this.#current ??= phone;
    phone.connection.connect();
    return phone;
  }

  select(phone: Phone): void {
    this.#current = phone;
    this.#changed();
  }

  async forget(phone: Phone): Promise<void> {
    await phone.connection.disconnect();
    await phone.route.forget();
    this.#phones.delete(phone.route.id);
    if (this.#current === phone) {
      const others = this.all;
      this.#current = others.find(({ connection }) => connection.adb) ?? others[0];
    }
    this.#changed();
  }

  #create(route: Route): Phone {
    if (this.#phones.size === MAX_PHONES) throw new ProblemError('tooManyPhones');
    let lastStatus: string | undefined;
    const phone: Phone = new Phone(route, this.#resources, () => {
      const { type } = phone.connection.status;
      // A phone that has just answered is of more use than one that is not there.
      const hasAnswered = type !== lastStatus && (type === 'connected' || type === 'authorizing');
      if (hasAnswered && !this.#current?.connection.adb) this.#current = phone;
      lastStatus = type;
      this.#changed();
    });
    this.#phones.set(route.id, phone);
    return phone;
  }
}
