package tocsin.frontend.live;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tocsin.engine.Tai;

/** How a fleet's S1 Setups have fared, which helps to explain a refusal. Thread-safe. */
final class SetupHistory {
  private record Accepted(String mmeName, Tai tai) {}

  private final Set<Accepted> accepted = ConcurrentHashMap.newKeySet();
  private volatile @Nullable String lastFailure;

  void accepted(String mmeName, List<Tai> tais) {
    tais.forEach(tai -> accepted.add(new Accepted(mmeName, tai)));
  }

  /** Returns whether an MME has accepted eNBs with each of these tracking areas. */
  boolean hasAccepted(String mmeName, List<Tai> tais) {
    return tais.stream().allMatch(tai -> accepted.contains(new Accepted(mmeName, tai)));
  }

  void failed(String why) {
    lastFailure = why;
  }

  /** Returns why the latest S1 Setup that reached an MME failed, or null if none has. */
  @Nullable String lastFailure() {
    return lastFailure;
  }
}
