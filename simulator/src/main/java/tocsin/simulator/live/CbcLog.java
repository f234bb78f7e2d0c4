package tocsin.simulator.live;

import tocsin.frontend.live.PeerLog;
import tocsin.signalling.cbc.CbcListener;
import tocsin.signalling.sbcap.SbcapMessage;

/**
 * Logs what goes wrong for the CBC inside {@code tocsin mme}, which sends its {@code via: cbc}
 * steps.
 */
final class CbcLog implements CbcListener {
  private static final String NAME = "the scenario's CBC";

  private final PeerLog log;

  CbcLog(PeerLog log) {
    this.log = log;
  }

  @Override
  public void onUnanswered(SbcapMessage.Request request, String reason, long nowMs) {
    onLog(SbcapFormatter.unanswered(request, reason).text());
  }

  @Override
  public void onLateResponse(
      SbcapMessage.Request request, SbcapMessage.Response response, long afterMs) {
    onLog(SbcapFormatter.lateResponse(request, response, afterMs).text());
  }

  @Override
  public void onLog(String text) {
    log.report(NAME, text);
  }
}
