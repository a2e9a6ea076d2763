import type { ReactElement } from 'react';
import { useFactory, useService, useView } from 'scopewell';
import { Card } from '../../../ui/card.tsx';
import { Field } from '../../../ui/field.tsx';
import { Icon } from '../../../ui/icon.tsx';
import { useFormats } from '../../locale/use-formats.ts';
import { isEditable } from '../../orders/order.ts';
import { gramsOf } from '../../shipping/shipping.ts';
import { EditorDialog, useEditor } from '../editor-dialog.tsx';
import { OrderViewModel } from '../order-view-model.ts';
import { AddressEditor } from './address-editor.ts';

export function ShippingTab(): ReactElement {
  return (
    <>
      <CarrierCard />
      <AddressCard />
    </>
  );
}

function CarrierCard(): ReactElement {
  const viewModel = useView(useService(OrderViewModel));
  const { order } = viewModel.state;
  const formats = useFormats();
  return (
    <Card title="Carrier" aside={<small>{formats.weight(gramsOf(order))} to ship</small>}>
      <fieldset className="card-body stack" aria-label="Carrier" disabled={!isEditable(order)}>
        {viewModel.quotes.map((quote) => {
          const { carrier, cents } = quote;
          return (
            <label key={carrier.id} className="option">
              <input
                type="radio"
                name="carrier"
                checked={carrier.id === order.carrierId}
                disabled={cents === undefined}
                onChange={() => void viewModel.chooseCarrier(quote)}
              />
              <span className="option-text">
                <strong>{carrier.name}</strong>
                <small>
                  {carrier.workingDays === 1 ? 'Next day' : `${carrier.workingDays} working days`}, at most{' '}
                  {formats.weight(carrier.maxKilograms * 1000)}
                </small>
              </span>
              <span className="numeric">{cents === undefined ? 'Too heavy' : formats.money(cents)}</span>
            </label>
          );
        })}
      </fieldset>
    </Card>
  );
}

function AddressCard(): ReactElement {
  const { order } = useView(useService(OrderViewModel)).state;
  const { editor, open, close } = useEditor(useFactory(AddressEditor));
  const { street, postcode, city } = order.address;
  const editButton = (
    <button className="button" onClick={() => open()}>
      <Icon name="pencil" /> Edit address
    </button>
  );
  return (
    <Card title="Deliver to" aside={isEditable(order) && editButton}>
      <p className="card-body user-text">{`${order.customer.name}\n${street}\n${postcode} ${city}`}</p>
      {editor && (
        <EditorDialog title="Edit address" editor={editor} onClose={close}>
          <Field form={editor} name="street" label="Street" />
          <div className="field-row">
            <Field form={editor} name="postcode" label="Postcode" />
            <Field form={editor} name="city" label="City" />
          </div>
        </EditorDialog>
      )}
    </Card>
  );
}
