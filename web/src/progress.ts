import type { Content, Payment } from "./api.js";

export type Stage = "sent" | "confirming" | "fetching" | "archived" | "pinned";
/** `failure` is there once the payment can go no further than `stage`. */
export type Progress = { stage: Stage; failure?: { reason: string; message: string } };

/** How far one payment has come. Content that others have paid for does not make it `pinned`. */
export function progressOf(content?: Content, payment?: Payment): Progress {
  if (!content || !payment) return { stage: "sent" };
  if (payment.status === "refunded" || payment.refundOwed) {
    const message = payment.reason || "The payment was taken back before the content was pinned.";
    return { stage: "fetching", failure: { reason: payment.reasonCode ?? "REFUNDED", message } };
  }
  return payment.confirmed ? stateOf(content) : { stage: "confirming" };
}

/** The same for the content as a whole. */
export function stateOf(content: Content): Progress {
  const { state, reasonCode, reason } = content;
  if (content.upToDate === false || state === "confirming") return { stage: "confirming" };
  if (state === "pinned") return { stage: "pinned" };
  if (state === "staged") return { stage: "sent" };
  const stage = content.archived ? "archived" : "fetching";
  if (state === "fetching") return { stage };
  return { stage, failure: { reason: reasonCode ?? state, message: reason ?? state } };
}
