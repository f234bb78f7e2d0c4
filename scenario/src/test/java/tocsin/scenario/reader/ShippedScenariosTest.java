package tocsin.scenario.reader;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tocsin.scenario.model.Scenario;
import tocsin.scenario.model.Step;
import tocsin.testkit.Project;

class ShippedScenariosTest {
  static List<Path> scenarios() throws IOException {
    List<Path> all = new ArrayList<>();
    for (String folder : List.of("examples", "examples/cbc-tests", "src-test-vectors/cases")) {
      try (Stream<Path> files = Files.list(Project.path(folder))) {
        files.filter(file -> file.toString().endsWith(".yaml")).sorted().forEach(all::add);
      }
    }
    return all;
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void loads(Path file) {
    Scenario scenario = ScenarioReader.read(file);
    assertThat(scenario.requireNetwork().cellCount()).isPositive();
    assertThat(scenario.timeline()).extracting(Step::atMs).isNotEmpty().isSorted();
    assertThat(scenario.timeline()).allMatch(step -> step.atMs() < scenario.requireUntilMs());
  }
}
