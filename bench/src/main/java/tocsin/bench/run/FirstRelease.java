package tocsin.bench.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Tocsin's first release, which whole runs are compared with. It is built from git's history. */
public final class FirstRelease {
  public static final String COMMIT = "449a6ce";

  private FirstRelease() {}

  /** Returns the release's {@code scripts/tocsin}, and builds it if that has not been done. */
  public static Path launcher() throws IOException, InterruptedException {
    Path folder = Path.of("bench", "target", "release-" + COMMIT);
    Path launcher = folder.resolve("scripts/tocsin");
    if (!Files.exists(launcher)) {
      Files.createDirectories(folder);
      run("git", "archive", "-o", folder + ".tar", COMMIT);
      run("tar", "-xf", folder + ".tar", "-C", folder.toString());
    }
    run(launcher.toString(), "--version");
    return launcher;
  }

  private static void run(String... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    if (process.waitFor() != 0) {
      throw new IOException(
          "cannot build release "
              + COMMIT
              + ": '"
              + String.join(" ", command)
              + "' failed;"
              + " this part needs a git clone with its whole history");
    }
  }
}
