package tocsin.simulator.check.judge;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tocsin.simulator.summary.TransmissionCounts;

/**
 * All that a {@link Judge} found.
 *
 * @param verdicts one for each rule, in their order
 * @param moreStories whether there were warnings beyond those that have a story
 * @param ignoring set if no eNB responded to any request: the whole verdict, in one sentence
 * @param notices sentences about the input
 */
public record Judgement(
    List<Verdict> verdicts,
    List<Story> stories,
    boolean moreStories,
    @Nullable String ignoring,
    List<String> notices,
    int enbs,
    int cells,
    long durationMs,
    TransmissionCounts transmissions) {

  /** Returns the rules that came out one way. */
  public List<Rule> rules(Verdict.Result result) {
    return verdicts.stream().filter(each -> each.result() == result).map(Verdict::rule).toList();
  }

  /** Returns whether some rule could be judged, and none failed. */
  public boolean passed() {
    return rules(Verdict.Result.FAIL).isEmpty() && !rules(Verdict.Result.PASS).isEmpty();
  }
}
