import { REDIRECT_STATUSES } from '../router-throws.js';

/** A body that fits in this many bytes ends by itself, even if another middleware drops the response unread. */
const READ_AHEAD = 2 ** 16;

/** Gives the same response, and calls `onEnd` once its body is complete, has failed or is no longer wanted. */
export function untilStreamed(response: Response, request: Request, onEnd: () => void): Response {
  const { body } = response;
  // React Router drops the body of a redirect, and of the answer to a HEAD.
  if (!body || body.locked || request.method === 'HEAD' || REDIRECT_STATUSES.includes(response.status)) {
    onEnd();
    return response;
  }
  const reader = body.getReader();
  void reader.closed.then(onEnd, onEnd);
  const source: UnderlyingDefaultSource<Uint8Array> = {
    async pull(controller) {
      const { done, value } = await reader.read();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: (reason) => reader.cancel(reason),
  };
  const strategy = { highWaterMark: READ_AHEAD, size: (chunk: Uint8Array) => chunk.length ?? 1 };
  return new Response(new ReadableStream(source, strategy), response);
}
