package tocsin.signalling.cbc;

import tocsin.signalling.aper.PduFault;
import tocsin.signalling.sbcap.SbcapMessage;
import tocsin.signalling.sbcap.SbcapMessage.Request;
import tocsin.signalling.sbcap.SbcapMessage.Response;

/** Hears what a {@link Cbc} learns. It may be called before {@link Cbc#send} returns. */
public interface CbcListener {
  /** The MME accepted or refused a request. Each request ends here or in {@link #onUnanswered}. */
  default void onResponse(Request request, Response response, long nowMs) {}

  /** No response will come: there was a time-out, an Error Indication, a fault or a lost link. */
  default void onUnanswered(Request request, String reason, long nowMs) {}

  /** The response to a request came after its time-out, so long after the request. */
  default void onLateResponse(Request request, Response response, long afterMs) {}

  /** The MME sent a PDU that could not be used, and that is no response to an open request. */
  default void onFaulty(PduFault fault) {}

  /** The MME sent a Write-Replace, Stop, PWS Restart or PWS Failure Indication. */
  default void onIndication(SbcapMessage indication, long nowMs) {}

  /** The CBC is about to send a Write-Replace or a Stop of its own, to reload restarted cells. */
  default void onReload(Request request, long nowMs) {}

  /** A line for the log on something that the MME did wrong. */
  default void onLog(String text) {}
}
