/** Every failure that the client can explain. `reason` is for programs, `message` for people. */
export class HoldfastError extends Error {
  override name = "HoldfastError";

  constructor(
    readonly reason: string,
    message: string,
    readonly status?: number,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }

  /** Whether the same call may succeed later. */
  get transient(): boolean {
    return this.reason === "UNREACHABLE" || this.status === 429 || (this.status ?? 0) >= 502;
  }
}

export function unreachable(cause: unknown): HoldfastError {
  const advice = "The service cannot be reached. Check your connection and try again.";
  return new HoldfastError("UNREACHABLE", advice, undefined, { cause });
}

/** Reads the API's error shape, which a proxy in front of it need not keep to. */
export function refusal(status: number, body: string): HoldfastError {
  try {
    const { reason, details } = JSON.parse(body).error;
    if (typeof reason === "string") return new HoldfastError(reason, details ?? reason, status);
  } catch {
    // Falls through to the status alone.
  }
  return new HoldfastError("HTTP_ERROR", `The service answered with status ${status}.`, status);
}
