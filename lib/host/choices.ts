import { isDown } from '../connection/states';
import type { Phone } from './phone';

/** The phone of one DevTools window, or of the popup and the shortcuts. */
interface Choice {
  phone?: string;
  /** A phone that answered while the chosen one was away. It serves until that one is back. */
  standIn?: string;
  /** The user chose it among several, so it gets no stand-in. */
  isFirm?: boolean;
  showsAll?: boolean;
}

export interface SavedChoices {
  lastUsed: Choice;
  windows: [tab: number, choice: Choice][];
}

interface Listed {
  all: Phone[];
  find(id: string | undefined): Phone | undefined;
}

const MAX_WINDOWS = 256;

/** Which phone each view has. A DevTools window is known by the tab that it inspects. */
export class Choices {
  readonly #phones: Listed;
  readonly #onChange: () => void;
  #lastUsed: Choice = {};
  #windows = new Map<number, Choice>();

  constructor(phones: Listed, onChange: () => void) {
    this.#phones = phones;
    this.#onChange = onChange;
  }

  get saved(): SavedChoices {
    return { lastUsed: this.#lastUsed, windows: [...this.#windows] };
  }

  restore({ lastUsed, windows }: SavedChoices): void {
    this.#lastUsed = lastUsed;
    this.#windows = new Map(windows);
  }

  /** Without a tab, or for a tab whose DevTools has shown no phone: the one that was last used. */
  phoneOf(tab: number | undefined): Phone | undefined {
    const own = tab === undefined ? undefined : this.#windows.get(tab);
    return this.#resolve(own) ?? this.#resolve(this.#lastUsed) ?? this.#phones.all[0];
  }

  showsAll(tab: number | undefined): boolean {
    return tab !== undefined && this.#phones.all.length > 1 && !!this.#windows.get(tab)?.showsAll;
  }

  /** Keeps a window with the phone that it shows, whatever is used elsewhere. */
  pin(tab: number): void {
    const phone = this.phoneOf(tab);
    const isPinned = this.#resolve(this.#windows.get(tab));
    if (phone && !isPinned && !isDown(phone.connection.status)) this.#set(tab, { phone: phone.id });
  }

  /** The user has chosen the phone, or done something with it. */
  use(phone: Phone, tab: number | undefined): void {
    const isFirm = this.#phones.all.length > 1;
    const own = tab === undefined ? undefined : this.#windows.get(tab);
    const isSettled = (choice: Choice | undefined): boolean =>
      choice?.phone === phone.id && !choice.standIn;
    const isOwnSettled = tab === undefined || (isSettled(own) && !!own?.isFirm === isFirm);
    if (isSettled(this.#lastUsed) && isOwnSettled) return;
    this.#lastUsed = { phone: phone.id };
    if (tab !== undefined) this.#set(tab, { phone: phone.id, isFirm });
    this.#onChange();
  }

  setShowsAll(tab: number, showsAll: boolean): void {
    this.#set(tab, { ...this.#windows.get(tab), showsAll });
    this.#onChange();
  }

  /** A phone that has just answered is of more use than one that is not there. */
  offer(phone: Phone): void {
    for (const choice of [this.#lastUsed, ...this.#windows.values()]) {
      const shown = this.#resolve(choice);
      if (this.#phones.find(choice.phone) === phone) delete choice.standIn;
      else if (!choice.isFirm && (!shown || isDown(shown.connection.status)))
        choice.standIn = phone.id;
    }
  }

  #resolve(choice: Choice | undefined): Phone | undefined {
    return this.#phones.find(choice?.standIn) ?? this.#phones.find(choice?.phone);
  }

  #set(tab: number, choice: Choice): void {
    const showsAll = this.#windows.get(tab)?.showsAll;
    this.#windows.delete(tab);
    this.#windows.set(tab, { showsAll, ...choice });
    const [oldest = tab] = this.#windows.keys();
    if (this.#windows.size > MAX_WINDOWS) this.#windows.delete(oldest);
  }
}
