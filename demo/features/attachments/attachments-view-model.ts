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
  /** A file that could not be stored, kept so that the user need not find it again. */
  readonly unsaved: File | undefined;
}

export class AttachmentsViewModel extends SavingViewModel<State> {
  readonly #orderId: number;
  readonly #services: Services;

  static async load(this: void, orderId: number, services: Services): Promise<AttachmentsViewModel> {
    const files = await services.repository.attachmentsOf(orderId);
    return new AttachmentsViewModel(orderId, byName(files), services);
  }

  constructor(orderId: number, files: readonly Attachment[], services: Services) {
    super({ files, unsaved: undefined });
    this.#orderId = orderId;
    this.#services = services;
  }

  /** Gives the new attachment's id, if the file was stored. */
  async attach(file: File): Promise<string | undefined> {
    const id = uniqueId();
    const saved = await this.save(async () => {
      this.setState({ unsaved: undefined });
      if (file.size === 0) throw new Error(`${file.name} is empty.`);
      if (file.size > MAX_MEGABYTES * 1e6) throw new Error(`${file.name} is larger than ${MAX_MEGABYTES} MB.`);

      this.setState({ unsaved: file });
      const bytes = new Uint8Array(await file.arrayBuffer());
      const attachment = { id, orderId: this.#orderId, name: file.name, type: file.type, bytes };
      await this.#services.repository.attach(attachment);
      this.setState(({ files }) => ({ files: byName([...files, attachment]), unsaved: undefined }));
      this.#services.activity.record(`Order ${this.#orderId}: attached a file`);
    });
    return saved ? id : undefined;
  }
}

function byName(files: readonly Attachment[]): Attachment[] {
  return files.toSorted((a, b) => a.name.localeCompare(b.name));
}
