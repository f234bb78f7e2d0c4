package tocsin.stress;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.openjdk.jcstress.Main;
import org.openjdk.jcstress.infra.runners.TestList;
import tocsin.testkit.Child;
import tocsin.testkit.Prerequisites;
import tocsin.testkit.RunsAlone;

/** Runs every race for a moment. {@code -Dstress.ms=8000} gives each of them longer. */
@RunsAlone
class StressTest {
  @Test
  void noRaceHasAForbiddenOutcome() {
    Prerequisites.require(
        Runtime.getRuntime().availableProcessors() > 1, "a race needs two processors");
    String flags =
        "-v -f 1 -fsm 1 -iters 1 -sc false -af NONE -pth false -hs 256"
            + " -strideSize 32 -strideCount 8 -jvmArgs -XX:+UseParallelGC -time ";
    String command = Main.class.getName() + " " + flags + Integer.getInteger("stress.ms", 1000);
    Child.Result result = Child.run(Child.java(command.split(" ")));

    assertThat(result.status()).as(result.out() + result.err()).isZero();
    assertThat(TestList.tests())
        .isNotEmpty()
        .allSatisfy(race -> assertThat(result.out()).contains("[OK] " + race));
  }
}
