import { Suspense, type ChangeEvent, type ReactElement } from 'react';
import { Link, useNavigate, useSearchParams } from 'react-router';
import { useService, useStrategy, useView } from 'scopewell';
import { Card } from '../../ui/card.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { Icon } from '../../ui/icon.tsx';
import { Loading } from '../../ui/loading.tsx';
import { useFormats } from '../locale/use-formats.ts';
import { OrderId } from '../orders/order-id.ts';
import { orderPath } from '../orders/order-path.ts';
import type { Attachment } from '../orders/order.ts';
import { SaveFailure } from '../outage/save-failure.tsx';
import { useUnsaved } from '../unsaved/use-unsaved.ts';
import { AttachmentsViewModel } from './attachments-view-model.ts';
import { ViewerByFile } from './attachments.module.ts';
import { download } from './download.ts';
import { typeOf } from './viewers/viewer.ts';
import './attachments.css';

export function AttachmentsTab(): ReactElement {
  const attachments = useView(useService(AttachmentsViewModel));
  const { files, unsaved, saving, failure } = attachments.state;
  const path = orderPath(useService(OrderId), 'attachments');
  const [params] = useSearchParams();
  const navigate = useNavigate();
  const formats = useFormats();
  const shown = files.find(({ id }) => id === params.get('file')) ?? files[0];
  useUnsaved(unsaved.length > 0 && `Not attached yet: ${unsaved.map(({ name }) => name).join(', ')}.`);

  const attach = async (file: File): Promise<void> => {
    const id = await attachments.attach(file);
    // The user may have left while the file was being stored.
    if (id && location.pathname === path) await navigate(`${path}?file=${id}`, { preventScrollReset: true });
  };
  const pick = ({ target }: ChangeEvent<HTMLInputElement>): void => {
    const file = target.files?.[0];
    // Otherwise picking the same file again is no change.
    target.value = '';
    if (file) void attach(file);
  };
  const picker = (
    <label className="button" aria-disabled={saving}>
      <Icon name="plus" /> Attach file
      <input type="file" className="visually-hidden" onChange={pick} />
    </label>
  );

  return (
    <Card title="Attachments" aside={picker}>
      {!saving && (failure || unsaved.length > 0) && (
        <div className="card-body stack">
          <SaveFailure message={failure} />
          {unsaved.map((file, index) => (
            <div key={index} className="unsaved-file">
              <span className="user-text">{file.name} is not attached.</span>
              <button className="button" aria-label={`Discard ${file.name}`} onClick={() => attachments.discard(file)}>
                Discard
              </button>
              <button className="button" aria-label={`Try again with ${file.name}`} onClick={() => void attach(file)}>
                Try again
              </button>
            </div>
          ))}
        </div>
      )}
      {shown ? (
        <div className="attachments">
          <nav aria-label="Files">
            {files.map(({ id, name, bytes }) => (
              <Link key={id} to={`${path}?file=${id}`} aria-current={id === shown.id} preventScrollReset>
                <span>{name}</span> <small>{formats.fileSize(bytes.length)}</small>
              </Link>
            ))}
          </nav>
          <Suspense fallback={<Loading label="Loading the viewer" />}>
            <Preview file={shown} />
          </Suspense>
        </div>
      ) : (
        <EmptyState icon="file" title="No attachments">
          Images, tables and text files are shown here. Any other file can be downloaded.
        </EmptyState>
      )}
    </Card>
  );
}

function Preview({ file }: { file: Attachment }): ReactElement {
  const { label, View } = useStrategy(ViewerByFile, { type: typeOf(file), size: file.bytes.length });
  return (
    <section className="preview" aria-label="Preview">
      <header>
        <span className="eyebrow">{label}</span>
        <button className="icon-button" aria-label={`Download ${file.name}`} onClick={() => download(file)}>
          <Icon name="download" />
        </button>
      </header>
      <View key={file.id} file={file} />
    </section>
  );
}
