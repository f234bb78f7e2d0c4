package tocsin.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A process that a test started. Its output goes to files, and closing it ends it. */
public final class Child implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(270);

  /** How a program ended. */
  public record Result(int status, String out, String err) {}

  private final Process process;
  private final Path out;
  private final Path err;

  private Child(List<String> command) throws IOException {
    out = Files.createTempFile("tocsin-test", ".out");
    err = Files.createTempFile("tocsin-test", ".err");
    process =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    process.getOutputStream().close();
  }

  /** Starts a command. */
  public static Child start(List<String> command) {
    try {
      return new Child(command);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs a command to its end. */
  public static Result run(List<String> command) {
    try (Child child = start(command)) {
      return child.await();
    }
  }

  /** Returns the command for a JVM on the tests' class path: options, a main class, arguments. */
  public static List<String> java(String... words) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(words));
    return command;
  }

  /** Returns the process, to signal it. */
  public Process process() {
    return process;
  }

  /** Waits until the text shows on standard output or standard error. */
  public void awaitOutput(String text) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    boolean ended = false;
    while (!read(out).contains(text) && !read(err).contains(text)) {
      if (ended || System.nanoTime() > deadline) {
        throw new AssertionError("never printed '" + text + "':\n" + read(out) + read(err));
      }
      ended = waitFor(Duration.ofMillis(25));
    }
  }

  /** Waits for the end. */
  public Result await() {
    if (!waitFor(PATIENCE)) {
      throw new AssertionError("did not end:\n" + read(out) + read(err));
    }
    return new Result(process.exitValue(), read(out), read(err));
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
    waitFor(PATIENCE);
    out.toFile().delete();
    err.toFile().delete();
  }

  private boolean waitFor(Duration time) {
    try {
      return process.waitFor(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError("interrupted:\n" + read(out) + read(err), e);
    }
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
