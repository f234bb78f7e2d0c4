import org.jspecify.annotations.NullMarked;

/** What listens to the air: events, captures, the emulator feed and handsets. */
@NullMarked
@SuppressWarnings({"module", "requires-automatic"})
module tocsin.taps {
  requires transitive tocsin.engine;
  requires com.fasterxml.jackson.core;
}
