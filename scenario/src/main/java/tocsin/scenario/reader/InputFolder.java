package tocsin.scenario.reader;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The folder that a scenario's paths are relative to. It remembers each file that is looked up, so
 * that no output overwrites one, and {@code tocsin merge} can compare them between slices.
 */
final class InputFolder {
  private final Path folder;
  private final Set<Path> files = new LinkedHashSet<>();

  InputFolder(Path folder) {
    this.folder = folder;
  }

  /** Returns the file that a path names, and remembers it. */
  Path resolve(String path) {
    // A scenario written on Windows may separate folders with backslashes.
    Path file = folder.resolve(path.replace('\\', '/'));
    files.add(file);
    return file;
  }

  /** Returns the files that were looked up, each once, in that order. */
  List<Path> files() {
    return List.copyOf(files);
  }
}
