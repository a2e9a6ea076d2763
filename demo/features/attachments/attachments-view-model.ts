import { SavingViewModel } from '../../common/saving-view-model.ts';
import { uniqueId } from '../../common/unique-id.ts';
import type { ActivityLog } from '../activity/activity-log.ts';
import type { OrderRepository } from '../orders/order-repository.ts';
import type { Attachment } from '../orders/order.ts';

const MAX_MEGABYTES = 2;

interface Services {
  readonly repository: OrderRepository;
  readonly activity: ActivityLog;
}

interface State {
  readonly files: readonly Attachment[];
  /** The files that were picked and are not stored, kept so that the user need not find them again. */
  readonly unsaved: readonly File[];
}

export class AttachmentsViewModel extends SavingViewModel<State> {
  readonly #orderId: number;
  readonly #services: Services;

  static async load(this: void, orderId: number, services: Services): Promise<AttachmentsViewModel> {
    const files = await services.repository.attachmentsOf(orderId);
    return new AttachmentsViewModel(orderId, byName(files), services);
  }

  constructor(orderId: number, files: readonly Attachment[], services: Services) {
    super({ files, unsaved: [] });
    this.#orderId = orderId;
    this.#services = services;
  }

  /** Gives the new attachment's id, if the file was stored. */
  async attach(file: File): Promise<string | undefined> {
    const refusal = refusalOf(file);
    if (refusal) {
      this.setState({ failure: refusal });
      return undefined;
    }
    if (!this.state.unsaved.includes(file)) this.setState(({ unsaved }) => ({ unsaved: [...unsaved, file] }));
    const id = uniqueId();
    const saved = await this.save(async () => {
      const bytes = new Uint8Array(await file.arrayBuffer());
      const attachment = { id, orderId: this.#orderId, name: file.name, type: file.type, bytes };
      await this.#services.repository.attach(attachment);
      this.setState(({ files }) => ({ files: byName([...files, attachment]) }));
      this.discard(file);
      this.#services.activity.record(`Order ${this.#orderId}: attached a file`);
    });
    return saved ? id : undefined;
  }

  /** Forgets an unsaved file. */
  discard(file: File): void {
    this.setState(({ unsaved }) => ({ unsaved: unsaved.filter((other) => other !== file), failure: undefined }));
  }
}

function refusalOf({ name, size }: File): string | undefined {
  if (size === 0) return `${name} is empty.`;
  return size > MAX_MEGABYTES * 1e6 ? `${name} is larger than ${MAX_MEGABYTES} MB.` : undefined;
}

function byName(files: readonly Attachment[]): Attachment[] {
  return files.toSorted((a, b) => a.name.localeCompare(b.name));
}
