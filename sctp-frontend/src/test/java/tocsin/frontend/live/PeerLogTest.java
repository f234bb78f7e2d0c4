package tocsin.frontend.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PeerLogTest {
  private final List<String> lines = new ArrayList<>();
  private long nowMs = 1_000_000;
  private final PeerLog log = new PeerLog(lines::add, lines::add, () -> nowMs);

  @Test
  void newsThatGoesOnIsToldAtOnceAndThenTwiceAMinute() {
    for (int i = 0; i < 700; i++) {
      log.report("eNB " + i % 3, "refused");
      nowMs += 100;
      log.tick();
    }
    assertThat(lines)
        .containsExactly(
            "eNB 0 and 2 more (3 in all), 12 times: refused",
            "eNB 0 and 2 more (3 in all), 300 times, again: refused",
            "eNB 0 and 2 more (3 in all), 300 times, again: refused");
    log.close();
    assertThat(lines).hasSize(3);
  }

  @Test
  void aChangeIsToldPromptlyEachTime() {
    for (int i = 0; i < 2; i++) {
      log.change("eNB 1", "set up");
      nowMs += PeerLog.PAUSE_MS;
      log.tick();
    }
    assertThat(lines).containsExactly("eNB 1: set up", "eNB 1: set up");
  }

  @Test
  void aLineShowsAFewOfItsDetails() {
    for (int i = 0; i < 1000; i++) {
      log.report("eNB " + i, "refused", "TAC " + i);
    }
    log.close();
    assertThat(lines)
        .containsExactly(
            "eNB 0 and 999 more (1,000 in all): refused; TAC 0; TAC 1; TAC 2; and others");
  }

  @Test
  void aFloodOfDifferentTextsIsBoundedAndCounted() {
    for (int i = 0; i < 10_000; i++) {
      log.report("eNB 1", "fault " + i);
    }
    log.close();
    assertThat(lines).hasSize(PeerLog.MAX_TEXTS + 1).last().asString().contains("9,900 times");
  }

  @Test
  void onlyLikeEventsShareALine() {
    log.change("Kill 4371, serial 0x0001", "sent");
    log.change("Write-Replace 4371, serial 0x0002", "sent");
    log.change("eNB 1", "left");
    log.change("CBC 0 at 127.0.0.1:5", "left");
    log.change("eNB 2", "left");
    log.close();
    assertThat(lines)
        .containsExactly(
            "Kill 4371, serial 0x0001: sent",
            "Write-Replace 4371, serial 0x0002: sent",
            "eNB 1 and 1 more (2 in all): left",
            "CBC 0 at 127.0.0.1:5: left");
  }
}
