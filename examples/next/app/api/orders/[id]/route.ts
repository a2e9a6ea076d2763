import { requestScope } from '../../../../server/request-scope';
import { OrdersApi } from '../../../../shared/orders';

export async function GET(_request: Request, { params }: { params: Promise<{ id: string }> }): Promise<Response> {
  const api = await requestScope().getAsync(OrdersApi);
  return Response.json({ order: await api.find((await params).id) });
}
