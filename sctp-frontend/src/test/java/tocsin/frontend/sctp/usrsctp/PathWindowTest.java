package tocsin.frontend.sctp.usrsctp;

import static org.assertj.core.api.Assertions.assertThat;
import static tocsin.frontend.sctp.usrsctp.PathWindow.SENDERS;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PathWindowTest {
  private final PathWindow window = new PathWindow();
  private final List<Integer> resumed = new ArrayList<>();
  private final List<PathWindow.Sender> senders =
      IntStream.range(0, 3 * SENDERS)
          .mapToObj(i -> window.new Sender(() -> resumed.add(i)))
          .toList();

  private long admitAll() {
    return senders.stream().filter(PathWindow.Sender::admit).count();
  }

  @Test
  void anAcknowledgementMakesRoomForEveryEarlierSenderInTurn() {
    assertThat(admitAll()).isEqualTo(SENDERS);
    assertThat(admitAll()).as("a sender keeps its one place").isEqualTo(SENDERS);

    senders.get(2).acknowledged();
    senders.get(0).acknowledged();

    assertThat(resumed).containsExactly(SENDERS, SENDERS + 1, SENDERS + 2);
    assertThat(senders.get(SENDERS + 2).admit()).isTrue();
    assertThat(senders.get(0).admit()).as("it waits behind the others").isFalse();
  }

  @Test
  void aSilentPeerDelaysTheOthersButDoesNotStopThem() {
    admitAll();
    window.checkForStall();
    assertThat(resumed).isEmpty();
    window.checkForStall();
    assertThat(resumed).hasSize(PathWindow.SENDERS_PER_PROMPT_SACK);
  }

  @Test
  void endedAssociationsTakeNoRoom() {
    admitAll();
    senders.subList(0, senders.size() - 1).forEach(PathWindow.Sender::leave);
    senders.get(0).acknowledged();
    assertThat(resumed).containsExactly(senders.size() - 1);
  }

  @Test
  void onlyAFillingWindowAsksForPromptSacks() {
    long asked = senders.stream().filter(each -> each.admit() && each.needsPromptSack()).count();
    assertThat(asked).isEqualTo(SENDERS / 2 / PathWindow.SENDERS_PER_PROMPT_SACK);
  }
}
